"""The calls to SANE's `scanimage`, and the reading of what it prints."""

import os
import re
import shutil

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


def list_command() -> list[str]:
    return [_program(), "--formatted-device-list=%d\t%v %m%n"]


def describe_command(device: str) -> list[str]:
    return [_program(), f"--device-name={device}", "--all-options"]


def parse_abilities(output: str) -> Abilities:
    modes, sources = _choices(output, "mode"), _choices(output, "source")
    named = {colour: _first(modes, patterns) for colour, patterns in _COLOURS.items()}
    return Abilities(
        _resolutions(_choices(output, "resolution")),
        {colour: name for colour, name in named.items() if name},
        _first(sources, _GLASS),
        _first(sources, _FEEDER),
    )


def scan_command(settings: ScanSettings, offered: Abilities) -> list[str]:
    """It leaves 1.page, 2.page… in its working folder, each named only when it is whole."""
    command = [_program(), f"--device-name={settings.device}", "--format=pnm", "--batch=%d.page"]
    if source := offered.feeder if settings.feeder else offered.glass:
        command += ["--source", source]  # First, as it may reset the others.
    if mode := offered.colours.get(settings.colour):
        command += ["--mode", mode]
    if offered.resolutions:
        command += ["--resolution", str(settings.dpi)]
    return command if settings.feeder else [*command, "--batch-count=1"]


def _program() -> str:
    folders = os.pathsep.join([os.environ.get("PATH", os.defpath), *_BREW_FOLDERS])
    if program := shutil.which("scanimage", path=folders):
        return program
    raise ScannerError(
        "Scanning needs SANE: install sane-utils on Debian or Ubuntu, "
        "or sane-backends on Fedora, Arch or Homebrew."
    )


def _choices(output: str, option: str) -> list[str]:
    match = re.search(rf"^\s+--{option} (.+?) \[([^\[\]]*)\](?: \[\w+\])?$", output, re.MULTILINE)
    return match[1].split("|") if match and match[2] != "inactive" else []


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
