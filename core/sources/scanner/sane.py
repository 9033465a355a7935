"""The calls to SANE's `scanimage`, and the reading of what it prints."""

import os
import re
import shutil
import sys

from mirqam.core.errors import ScannerError
from mirqam.core.sources.scanner.device import USUAL_DPI, Abilities, Colour, ScanSettings

_BREW_FOLDERS = ("/opt/homebrew/bin", "/usr/local/bin")  # Not on the path of a macOS app.
# Every driver has its own words. The first pattern that fits one of them wins.
_COLOURS = {
    Colour.GREY: ("^(true )?gr[ae]y(scale)?$", "gr[ae]y"),
    Colour.COLOUR: ("^colou?r$", "24.*colou?r", "colou?r"),
    Colour.BLACK_AND_WHITE: ("^lineart$|^binary$|black.*white",),
}
_GLASS = ("flatbed|document table|normal|platen",)
_FEEDER = ("^(?!.*(duplex|back)).*(adf|feeder)", "adf|feeder")
_AREA = ("--page-width", "--page-height", "-x", "-y")  # The first two limit the others.
_LEGAL_HEIGHT, _LEDGER_SHAPE = 356, 1.55  # In millimetres, and in widths.


def list_command() -> list[str]:
    return [_program(), "--formatted-device-list=%d\t%v %m%n"]


def describe_command(device: str, place: str | None = None) -> list[str]:
    """The command that lists a scanner's options, which differ between glass and feeder."""
    source = ["--source", place] if place else []
    return [_program(), f"--device-name={device}", *source, "--all-options"]


def environment() -> dict[str, str]:
    """The environment for `scanimage`, without a bundle's libraries, which break its drivers."""
    variables = dict(os.environ)
    if getattr(sys, "frozen", False):
        variables.pop("LD_LIBRARY_PATH", None)
        if original := variables.pop("LD_LIBRARY_PATH_ORIG", None):
            variables["LD_LIBRARY_PATH"] = original
    return variables


def parse_abilities(output: str) -> Abilities:
    modes, sources = _choices(output, "--mode"), _choices(output, "--source")
    named = {colour: _first(modes, patterns) for colour, patterns in _COLOURS.items()}
    return Abilities(
        _resolutions(_choices(output, "--resolution")),
        {colour: name for colour, name in named.items() if name},
        _first(sources, _GLASS),
        _first(sources, _FEEDER),
        _area(output),
    )


def scan_command(settings: ScanSettings, offered: Abilities) -> list[str]:
    """The command that scans. It writes 1.page, 2.page…, naming each only once it is whole."""
    command = [_program(), f"--device-name={settings.device}", "--format=pnm", "--batch=%d.page"]
    if source := offered.place(settings.feeder):
        command += ["--source", source]  # First, as it may reset the others.
    if mode := offered.colours.get(settings.colour):
        command += ["--mode", mode]
    if offered.resolutions:
        command += ["--resolution", str(settings.dpi)]
    for option, size in _whole_area(offered.area, settings.feeder).items():
        command += [option, f"{size:g}"]  # Many drivers start at Letter, and would cut off A4.
    return command if settings.feeder else [*command, "--batch-count=1"]


def _whole_area(area: dict[str, float], feeder: bool) -> dict[str, float]:
    """The options that scan the whole area.

    A feeder is held to the longest usual sheet, since some would pad each page to metres.
    """
    width = area.get("--page-width", area.get("-x", 0))
    height = area.get("--page-height", area.get("-y", 0))
    if feeder:
        height = min(height, max(_LEGAL_HEIGHT, _LEDGER_SHAPE * width))
    return {option: width if option in ("--page-width", "-x") else height for option in area}


def _program() -> str:
    folders = os.pathsep.join([os.environ.get("PATH", os.defpath), *_BREW_FOLDERS])
    if program := shutil.which("scanimage", path=folders):
        return program
    raise ScannerError(
        "Scanning needs SANE: install sane-utils on Debian or Ubuntu, "
        "or sane-backends on Fedora, Arch or Homebrew."
    )


def _choices(output: str, option: str) -> list[str]:
    """Parse an option's choices. They precede its value in brackets, and may hold brackets too."""
    match = re.search(rf"^\s+{option} (.+?) \[(.*)\]\s*$", output, re.MULTILINE)
    fixed = not match or {"inactive", "read-only"} & set(match[2].split("] ["))
    return match[1].split("|") if match and not fixed else []


def _area(output: str) -> dict[str, float]:
    """The greatest value of each option that sizes the scan, in the order in which to set them."""
    spans = {
        option: re.match(r"(?:auto\|)?[-\d.]+?\.\.([\d.]+)mm", "|".join(_choices(output, option)))
        for option in _AREA
    }
    return {option: float(span[1]) for option, span in spans.items() if span}


def _first(names: list[str], patterns: tuple[str, ...]) -> str | None:
    fits = (name for pattern in patterns for name in names if re.search(pattern, name, re.I))
    return next(fits, None)


def _resolutions(choices: list[str]) -> tuple[int, ...]:
    found: set[int] = set()
    for choice in choices:
        if span := re.match(r"(\d+(?:\.\d+)?)\.\.(\d+)", choice):
            found |= {dpi for dpi in USUAL_DPI if float(span[1]) <= dpi <= int(span[2])}
        elif single := re.match(r"\d+", choice):
            found.add(int(single[0]))
    return tuple(sorted(found))
