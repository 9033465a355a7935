import base64
import os
import sys

import pytest

from mirqam.core.errors import ScannerError
from mirqam.core.sources import scanner
from mirqam.core.sources.scanner import Colour, ScanSettings, sane, scanning, wia
from mirqam.core.sources.scanner.scanning import fault_in, unknown_fault
from tests.files import jam_after_two_pages, needs, use_test_scanner

needs_sane = needs("scanimage")


@pytest.fixture(autouse=True)
def simulator(monkeypatch, tmp_path):
    use_test_scanner(monkeypatch, tmp_path)


def scan(cancelled=lambda: False, **choices):
    return scanner.scan(
        ScanSettings("test:0", **choices), scanner.abilities("test:0"), 1, cancelled
    )


@needs_sane
def test_devices_and_their_abilities():
    assert [device.id for device in scanner.devices()] == ["test:0", "test:1"]
    offered = scanner.abilities("test:1")
    assert offered.resolutions == (150, 200, 300, 400, 600)
    assert offered.colours == {Colour.GREY: "Gray", Colour.COLOUR: "Color"}
    assert (offered.glass, offered.feeder) == ("Flatbed", "Automatic Document Feeder")


@needs_sane
def test_resolution_and_colour_are_obeyed():
    (coarse,), (fine,) = scan(dpi=150), scan(dpi=600, colour=Colour.COLOUR)
    assert coarse.image(0).ndim == 2
    assert fine.image(0).shape == pytest.approx((*(4 * n for n in coarse.image(0).shape), 3), abs=4)
    assert fine.dpi(0) == pytest.approx(600, abs=0.1)


@needs_sane
@pytest.mark.parametrize("feeder", [False, True])
def test_the_whole_area_is_scanned_whatever_the_driver_starts_at(feeder):
    page, *_ = scan(feeder=feeder)
    assert page.image(0).shape == pytest.approx((30 / 25.4 * 300,) * 2, abs=1)


def test_a_feeder_is_told_the_size_of_its_sheets_first(monkeypatch):
    monkeypatch.setattr(sane, "_program", lambda: "scanimage")
    offered = sane.parse_abilities(
        "    --source ADF Front|ADF Back [ADF Front]\n"
        "    -x 0..215.872mm (in steps of 0.0211639) [215.872]\n"
        "    -y 0..279.364mm (in steps of 0.0211639) [279.364]\n"
        "    --page-width 0..221.121mm (in steps of 0.0211639) [215.872]\n"
        "    --page-height 0..3012.81mm (in steps of 0.0211639) [279.364]\n"
    )
    command = sane.scan_command(ScanSettings("a", feeder=True), offered)
    assert " ".join(command[-8:]) == "--page-width 221.121 --page-height 356 -x 221.121 -y 356"


@pytest.mark.skipif(os.name != "posix", reason="runs a shell script")
@pytest.mark.parametrize("original", ["", "/opt/driver"])
def test_a_bundle_keeps_its_libraries_from_the_driver(monkeypatch, tmp_path, original):
    (program := tmp_path / "scanimage").write_text('#!/bin/sh\nprintf "a\\t[$LD_LIBRARY_PATH]"')
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("LD_LIBRARY_PATH", "/bundle")
    monkeypatch.setenv("LD_LIBRARY_PATH_ORIG", original)
    assert scanner.devices()[0].label == "[/bundle]"
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    assert scanner.devices()[0].label == f"[{original}]"


@needs_sane
def test_the_feeder_is_emptied():
    assert [page.name for page in scan(feeder=True)] == [f"scan-{n:04}.png" for n in range(1, 11)]


@needs_sane
@pytest.mark.parametrize(
    ("status", "message"),
    [
        ("JAMMED", "paper is jammed"),
        ("NO_DOCS", "feeder is empty"),
        ("COVER_OPEN", "cover is open"),
        ("DEVICE_BUSY", "is busy"),
        ("IO_ERROR", "does not answer"),
        ("NO_MEM", "failed .*Out of memory"),
    ],
)
def test_each_fault_has_its_message(monkeypatch, tmp_path, status, message):
    use_test_scanner(monkeypatch, tmp_path, f'read-status-code "SANE_STATUS_{status}"')
    with pytest.raises(ScannerError, match=message):
        next(scan(feeder=True))


def test_what_the_program_says_as_it_is_stopped_does_not_hide_the_cause():
    said = ["sane_read: Out of memory", "received signal 15", "trying to stop scanner", "aborting"]
    error = unknown_fault("\n".join(f"scanimage: {line}" for line in said))
    assert "Out of memory" in str(error)


@needs_sane
def test_pages_before_a_jam_are_kept(monkeypatch, tmp_path):
    jam_after_two_pages(monkeypatch, tmp_path)
    pages = []
    with pytest.raises(ScannerError, match="jammed"):
        pages.extend(scan(feeder=True))
    assert [page.image(0).min() for page in pages] == [0, 0]


@needs_sane
def test_stopping_is_no_fault(monkeypatch, tmp_path):
    use_test_scanner(monkeypatch, tmp_path, "read-delay true", "read-delay-duration 200000")
    pages = []
    for page in scan(lambda: bool(pages), feeder=True):
        pages.append(page)
    assert 1 <= len(pages) < 10


@needs_sane
def test_a_scanner_that_has_gone():
    with pytest.raises(ScannerError, match="does not answer"):
        scanner.abilities("test:7")


def test_without_sane_the_remedy_is_named(monkeypatch):
    monkeypatch.setattr(sane.shutil, "which", lambda *_, **__: None)
    with pytest.raises(ScannerError, match="sane-utils"):
        sane.list_command()


@pytest.mark.parametrize("mode", ["[True Gray]", "[24bit Color[Fast]]", "[24bit Color[Fast]] [x]"])
def test_other_drivers_words(mode):
    offered = sane.parse_abilities(
        f"    --mode Black & White|Gray[Error Diffusion]|True Gray|24bit Color[Fast] {mode}\n"
        "    --resolution auto||100|300|600dpi [100]\n"
        "    --source FlatBed|ADF Duplex|ADF Front [FlatBed] [advanced]\n"
    )
    assert list(offered.colours.values()) == ["True Gray", "24bit Color[Fast]", "Black & White"]
    assert (offered.glass, offered.feeder) == ("FlatBed", "ADF Front")
    assert (offered.resolutions, offered.nearest_dpi(200)) == ((100, 300, 600), 300)


def test_wia_is_given_the_choices_and_its_codes_are_understood():
    offered = wia.parse_abilities("handling 3\r\nrange 75 400\r\n")
    assert offered.resolutions == (150, 200, 300, 400)
    command = wia.scan_command(ScanSettings("{6B}\\0'1", 400, Colour.COLOUR, True), offered)
    script = base64.b64decode(command[-1]).decode("utf-16-le")
    assert "$handling = 1; $intent = 1; $dpi = 400" in script
    assert "0'1" not in script
    assert "jammed" in str(fault_in("0x80210002: Papierstau"))
    assert "empty" in str(fault_in("0x80210003: "))
    assert "cover" in str(fault_in("0x80210016: "))
    assert "cover" in str(fault_in("0x80210010: "))
    assert "Several sheets" in str(fault_in("0x80210020: "))


# In the place of WIA: a scanner that keeps to 200 dpi, whatever it is told.
STUBBORN = """
function Property($id) {
  [pscustomobject]@{ PropertyID = $id } |
    Add-Member -PassThru ScriptProperty Value { 200 } { throw 'refused' }
}
function New-Object {
  $image = [pscustomobject]@{} |
    Add-Member -PassThru ScriptMethod SaveFile { Set-Content $args[0] 'P2 2 1 255 0 128' }
  $item = [pscustomobject]@{ Properties = (Property 6147), (Property 6148); Image = $image } |
    Add-Member -PassThru ScriptMethod Transfer { $this.Image }
  $items = [pscustomobject]@{ One = $item } | Add-Member -PassThru ScriptMethod Item { $this.One }
  $info = [pscustomobject]@{ Type = 1; DeviceID = 'a'; Items = $items } |
    Add-Member -PassThru ScriptMethod Connect { $this }
  [pscustomobject]@{ DeviceInfos = @($info) }
}
"""


@needs("pwsh")
def test_wia_reports_a_refused_resolution_and_never_stamps_it(monkeypatch):
    command = wia._command
    monkeypatch.setattr(scanning, "driver", wia)
    monkeypatch.setattr(wia, "_FRAME", STUBBORN + wia._FRAME)
    monkeypatch.setattr(wia, "_command", lambda body: ["pwsh", *command(body)[1:]])
    monkeypatch.setenv("POWERSHELL_TELEMETRY_OPTOUT", "1")
    monkeypatch.setenv("POWERSHELL_UPDATECHECK", "Off")
    offered = wia.parse_abilities("range 75 400")
    with pytest.raises(ScannerError, match="refused 300 dpi, and kept to 200"):
        next(scanner.scan(ScanSettings("a", 300), offered))
    [page] = scanner.scan(ScanSettings("a", 200), offered)
    assert page.dpi(0) == pytest.approx(200, abs=0.1)
