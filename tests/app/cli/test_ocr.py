import errno
import io
import json
import os
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import openpyxl
import pikepdf
import pytest
from PIL import Image
from rapidfuzz.distance import Levenshtein

from mirqam.app.cli import main
from mirqam.app.log import log_path
from mirqam.core.batch import reading
from mirqam.core.document import write_document
from mirqam.core.export import FORMATS
from mirqam.core.geometry import Box
from tests.files import (
    SAMPLE,
    SLOW,
    ShadeEngine,
    book_pages,
    encoded,
    jam_after_two_pages,
    needs,
    page,
    pdf_of,
    shade,
    sheet,
    use_test_scanner,
    write_shades,
    zone,
)
from tests.invoices import FIELDS, TEMPLATE, write_pile

ROOT = Path(__file__).parents[3]
# A run of its own, in which the workers read shades.
SCRIPT = """
import sys
from mirqam.app.cli import main, ocr
from mirqam.core import batch
from tests.files import ShadeEngine
Reading = batch.Reading
batch.Reading = lambda _, *rest: Reading(ShadeEngine, *rest)
sys.exit(main())
"""


@pytest.fixture
def ocr(capfd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        try:
            status = main(["ocr", *map(str, arguments)])
        except SystemExit as stop:
            status = stop.code
        return status, *capfd.readouterr()

    return run


@pytest.fixture
def shades(monkeypatch):
    monkeypatch.setattr(reading, "open_engine", lambda *_: ShadeEngine())


def test_a_real_page_goes_to_every_format_and_back(ocr, tmp_path):
    Image.open(SAMPLE).crop((0, 0, 1600, 750)).save("صفحة أولى.png")
    assert ocr("صفحة أولى.png", "-o", "out", "-f", ",".join(FORMATS)) == (0, "", "")
    names = {f"صفحة أولى{kind.suffix}" for kind in FORMATS.values()}
    assert {path.name for path in (tmp_path / "out").iterdir()} == names
    text = (tmp_path / "out" / "صفحة أولى.txt").read_text("utf-8")
    truth = SAMPLE.with_suffix(".gt.txt").read_text("utf-8")
    assert Levenshtein.distance(text[:150], truth[:150]) < 10
    assert ocr("out/صفحة أولى.mirqam") == (0, text, "")


def test_json_of_a_line_from_a_pipe(ocr, shades, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(encoded(shade(42)))))
    status, out, _ = ocr("-", "--lines", "-f", "json", "--digits", "arabic")
    assert (status, json.loads(out)["pages"][0]["zones"][0]["lines"][0]["text"]) == (0, "٤٢")


def test_a_blank_page_says_so(ocr, tmp_path):
    write_shades(tmp_path / "blank.png", 255)
    assert ocr("blank.png") == (0, "", "mirqam: Found no text in blank.png.\n")


@pytest.mark.parametrize(
    "data", [None, b"", b"words", SAMPLE.read_bytes()[:9000], b"%PDF-1.7"], ids=range(5)
)
def test_a_bad_file_gets_one_sentence(ocr, tmp_path, data):
    if data is not None:
        (tmp_path / "bad.png").write_bytes(data)
    status, out, err = ocr("bad.png")
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert err.startswith("mirqam: bad.png ")


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        ("-f rtf", "choose from txt"),
        ("-f docx", "add -o DIR"),
        ("-f txt,json", "add -o DIR"),
        ("--skip-existing", "add -o DIR"),
        ("--scan", "add -o DIR"),
        ("--feeder", "add --scan"),
        ("--scan a.png -o out", "put files before --scan"),
        ("-o a.png", "takes a folder"),
        ("-o out --overwrite --skip-existing", "leave one out"),
        ("--jobs 0", "1 or more"),
        ("--pages x", "like 1-3"),
        ("--engine none", "neural"),
        ("--profile none", "no profile none"),
        ("--template none", "no template called none"),
    ],
)
def test_a_wrong_call_names_its_remedy(ocr, tmp_path, arguments, remedy):
    write_shades(tmp_path / "a.png", 1)
    status, out, err = ocr("a.png", *arguments.split())
    assert (status, out) == (2, "")
    assert remedy in err


def test_wildcards_that_the_shell_left_alone(ocr, tmp_path):
    for name, number in (("p10.png", 10), ("p2.png", 2), ("other.png", 3)):
        write_shades(tmp_path / "[1]" / name, number)
    status, out, err = ocr("[1]/p*.png", "--lines", "-j1")  # Each is named, as having no text.
    assert (status, out) == (0, "\f")
    assert err.index("p2.png") < err.index("p10.png") and "other.png" not in err
    assert "q*.png does not exist" in ocr("q*.png")[2]


def test_subfolders_are_named_or_read(ocr, shades, tmp_path):
    write_shades(tmp_path / "in" / "v1" / "a.png", 1)
    status, _, err = ocr("in", "--lines")
    assert (status, "1 subfolder of in (v1): add --recursive" in err) == (1, True)
    assert ocr("in", "--lines", "--recursive", "-o", "out") == (0, "", "")
    assert (tmp_path / "out" / "v1" / "a.txt").read_text() == "1\n"


def test_the_users_file_is_kept_and_the_way_to_replace_it_is_named(ocr, shades, tmp_path):
    write_shades(tmp_path / "notes.png", 1)
    (notes := tmp_path / "notes.txt").write_text("mine")
    status, _, err = ocr("notes.png", "--lines", "-o", ".")
    assert (status, notes.read_text()) == (0, "mine")
    assert "notes.ocr.txt; --overwrite" in err
    assert ocr("notes.png", "--lines", "-o", ".", "--overwrite") == (0, "", "")
    assert notes.read_text() == "1\n"


def test_ink_that_was_not_read_is_named(ocr, tmp_path):
    missed = replace(page(zone(0, "نص")), unread=(Box(0, 99, 99, 140),))
    write_document(tmp_path / "a.mirqam", [sheet(page(zone(0, "نص"))), sheet(missed)])
    status, _, err = ocr("a.mirqam")
    assert (status, "not read at 1 place in page 2 of a.mirqam" in err) == (0, True)
    assert err.endswith("1 page may have text that was not read.\n")


def test_a_book_is_one_text(ocr, tmp_path):
    write_document(tmp_path / "a.mirqam", map(sheet, book_pages()))
    joined = "الوادي الذي <span"
    assert joined in ocr("a.mirqam", "-f", "html", "--book")[1]
    assert joined not in ocr("a.mirqam", "-f", "html")[1]
    assert "الوادي الذي وصفه" in ocr("a.mirqam", "-f", "md", "--no-running-heads")[1]


def test_without_a_console_messages_go_to_the_log(ocr, shades, tmp_path, monkeypatch):
    write_shades(tmp_path / "a.png", 1)
    with monkeypatch.context() as patch:
        for stream in ("stdin", "stdout", "stderr"):
            patch.setattr(sys, stream, None)
        status = ocr("a.png", "مفقود.png", "--lines", "-o", "out")[0]
        sys.stderr.close()
    assert (status, (tmp_path / "out" / "a.txt").read_text()) == (1, "1\n")
    assert "مفقود.png does not exist" in log_path().read_text("utf-8")


def test_a_file_name_given_for_a_stem_or_a_folder(ocr, shades, tmp_path):
    write_shades(tmp_path / "a.png", 1)
    status, _, err = ocr("a.png", "--lines", "-o", "out.txt", "--merge", "book.TXT")
    assert (status, "goes inside out.txt" in err) == (0, True)
    assert [path.name for path in (tmp_path / "out.txt").iterdir()] == ["book.txt"]


@pytest.mark.parametrize("stream", ["stdin", "stdout"])
def test_a_closed_stream_is_a_wrong_call(ocr, monkeypatch, stream):
    with monkeypatch.context() as patch:
        patch.setattr(sys, stream, None)
        assert ocr("-")[0] == 2


@pytest.mark.parametrize("name", ["txt", "json"])
def test_a_full_disk_behind_standard_output(ocr, shades, tmp_path, monkeypatch, name):
    class Full(io.BytesIO):
        def write(self, _):
            raise OSError(errno.ENOSPC, "No space left on device")

    write_shades(tmp_path / "a.png", 1)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", io.TextIOWrapper(io.BufferedWriter(Full())))
        status, _, err = ocr("a.png", "--lines", "-f", name)
    assert (status, err.count("\n"), "No space left" in err) == (1, 1, True)


def test_password_and_pages(ocr, shades, tmp_path):
    lock = pikepdf.Encryption(owner="x", user="سر")
    (tmp_path / "a.pdf").write_bytes(pdf_of(shade(1), shade(2), encryption=lock))
    status, _, err = ocr("a.pdf")
    assert (status, "--password" in err) == (1, True)
    assert ocr("a.pdf", "--password", "سر", "--pages", "2", "--lines") == (0, "2\n", "")


@needs("scanimage")
def test_scans_are_kept_and_read_after_a_jam(ocr, tmp_path, monkeypatch):
    use_test_scanner(monkeypatch, tmp_path / "sane")
    assert ocr("--list-scanners")[1].startswith("test:0\t")
    assert ocr("--scan", "-o", "out")[0] == 0
    jam_after_two_pages(monkeypatch, tmp_path / "sane")
    status, _, err = ocr("--scan", "test:1", "--feeder", "-o", "out", "-j", "1")
    assert (status, "jammed" in err) == (1, True)
    names = {f"scan-000{n}.{kind}" for n in (1, 2, 3) for kind in ("png", "txt")}
    assert {path.name for path in (tmp_path / "out").iterdir()} == names


def start(folder, *more):
    command = [sys.executable, "-c", SCRIPT, "ocr", folder, "-o", folder / "out", "--lines", "-j2"]
    return subprocess.Popen(
        [*command, *more],
        cwd=ROOT,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # Tests that run in the background ignore Ctrl-C, and a child would inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
@pytest.mark.parametrize("killed", [False, True])
def test_an_interrupted_run_is_picked_up(tmp_path, killed):
    for name, number in (("a", 1), ("b", SLOW), ("c", 3)):
        write_shades(tmp_path / f"{name}.png", number)
    with start(tmp_path) as process:
        while not (tmp_path / "out" / "a.txt").exists() and process.poll() is None:
            time.sleep(0.02)
        if killed:
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGINT)  # As Ctrl-C does.
        _, err = process.communicate(timeout=30)  # The pipe stays open while any worker lives.
    assert (process.returncode, "Traceback" in err) == (-9 if killed else 130, False)
    write_shades(tmp_path / "b.png", 2)
    (tmp_path / "d.png").touch()
    with start(tmp_path, "--skip-existing") as process:
        _, err = process.communicate()
    assert {p.name: p.read_text() for p in (tmp_path / "out").iterdir()} == {
        f"{name}.txt": f"{number}\n" for number, name in enumerate("abc", start=1)
    }
    assert process.returncode == 1
    assert "Skipped 1 file" in err
    assert err.index("Least confident") < err.index("b.png") < err.index("c.png")
    assert err.endswith(f"1 file failed:\n  {tmp_path / 'd.png'}\n")


def test_named_zones_give_one_spreadsheet_for_a_folder_of_forms(tmp_path, capsys):
    folder, out = write_pile(tmp_path / "march"), tmp_path / "out"
    call = ["ocr", folder, "--template", TEMPLATE, "-o", out, "-f", "xlsx,txt", "-j", 1]
    assert main(list(map(str, call))) == 0
    assert {path.name for path in out.iterdir()} == {"march.xlsx", "1.txt", "2.txt", "3.txt"}
    [sheet] = openpyxl.load_workbook(out / "march.xlsx")
    assert [row[:4] for row in sheet.values] == [
        ("الملف", *FIELDS),
        ("1.png", "سمير خالد", "4071", 345),
        ("2.png", "عبد الرحمن يوسف", "0098", 12650),
        ("3.png", None, None, None),
    ]
    assert f"another kind of page than {folder / '3.png'}" in capsys.readouterr().err
