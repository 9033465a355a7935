"""Settles, once a page is read, what its shapes alone left open."""

import re
from dataclasses import replace
from statistics import fmean

from mirqam.core.arabic.alphabet import DIGITS, LATIN, MARKS, SIGNS
from mirqam.core.geometry import Box
from mirqam.core.layout.blobs import overlap
from mirqam.core.layout.figures import gather_pictures, zone_with
from mirqam.core.layout.latin import in_script_order
from mirqam.core.layout.line_reading import LEADER
from mirqam.core.layout.page_types import Expect, Habits
from mirqam.core.layout.rhymes import join_rhymes
from mirqam.core.layout.survey import Survey
from mirqam.core.page import Char, Line, Role, Zone, ZoneKind

LONG = 12  # Characters.
_WORD = re.compile(f"(?:[ء-يپچڤگ][{MARKS}]*){{3,}}|[{LATIN}]{{3,}}|[{DIGITS}]{{2,}}")


def settle(survey: Survey, zones: list[Zone], habits: Habits) -> list[Zone]:
    """Drop what was read from dirt and ornaments, and correct roles by the words."""
    lines = (line for zone in zones for line in zone.lines)
    long = sorted(_sureness(line.chars) for line in lines if _is_prose(line.chars))
    # Engines differ in how sure they ever are, so a line is judged beside the page's better ones.
    usual = long[len(long) * 3 // 4] if len(long) >= 3 else 1.0
    usual *= 1.15 if habits.clutter or not long else 1
    kept = [found for zone in zones if (found := _sifted(survey, zone, usual))]
    kept = gather_pictures(survey, kept)
    kept = [_with_true_role(zone, index < len(kept) / 2) for index, zone in enumerate(kept)]
    return in_script_order(kept if habits.verse is Expect.NEVER else join_rhymes(kept))


def _sifted(survey: Survey, zone: Zone, usual: float) -> Zone | None:
    if zone.kind is ZoneKind.TABLE:
        good = (line for line in zone.lines if not _is_blot(line.chars, usual))
        table = replace(zone, lines=tuple(good))
        legible = sum(not _is_junk(line.chars, usual) for line in table.lines)
        return table if legible > 0.3 * len(zone.lines) else Zone(ZoneKind.PICTURE, zone.box)
    if zone.kind is not ZoneKind.TEXT:
        return zone
    if zone.role in (Role.PAGE_NUMBER, Role.MARGIN) and any(map(str.isdigit, _text(zone))):
        usual *= 0.6
    tidy = [_trimmed(line, usual) for line in zone.lines]
    lines = [line for line in tidy if not _is_junk(line.chars, usual * _doubt(survey, line))]
    prose = [line.box for line in tidy if _is_prose(line.chars)]
    if len(prose) >= 3:
        lines = [line for line in tidy if line in lines or _is_set_with(line, prose, survey.size)]
    if lines:
        return zone_with(zone, lines)
    large = len(zone.lines) < 3 and min(zone.box.width, zone.box.height) > 2.5 * survey.size
    alone = not any(overlap(zone.box, picture) > 0.2 for picture in survey.pictures)
    figure = large and alone and zone.role in (Role.BODY, Role.HEADING)
    return Zone(ZoneKind.PICTURE, zone.box) if figure else None


def _is_set_with(line: Line, prose: list[Box], size: float) -> bool:
    """Amid print, a line that starts where the others do is print, however poorly it reads."""
    flush = sum(abs(box.right - line.box.right) < 1.5 * size for box in prose) >= 2
    lettered = len(line.chars) >= 2 and any(char.text.isalnum() for char in line.chars)
    return _is_prose(line.chars) or (flush and lettered and line.box.height > 0.7 * size)


def _text(zone: Zone) -> str:
    return "".join(line.text for line in zone.lines)


def _doubt(survey: Survey, line: Line) -> float:
    """A scrap on a picture needs more to pass for text."""
    near = (picture.grown(round(survey.size / 2)) for picture in survey.pictures)
    return 1.3 if any(overlap(line.box, picture) > 0.5 for picture in near) else 1


def _trimmed(line: Line, usual: float) -> Line:
    """Without a blot that stands far off at either end."""
    for pick in (min, max):
        tabs = [index for index, char in enumerate(line.chars) if char.text == "\t"]
        if not tabs:
            break
        index = pick(tabs)
        head, tail = line.chars[:index], line.chars[index + 1 :]
        end, rest = (head, tail) if pick is min else (tail, head)
        if len(end) < 5 and rest and _is_junk(end, 0.9 * usual):
            tab = line.chars[index].box
            side = {"right": tab.left} if rest[0].box.left < tab.left else {"left": tab.right}
            text = "".join(char.text for char in rest)
            line = replace(line, box=line.box._replace(**side), chars=rest, read=text)
    return line


def _is_junk(chars: tuple[Char, ...], usual: float) -> bool:
    """The less a reading is made of words and numbers, the surer it has to be."""
    text = "".join(char.text for char in chars)
    if set(text.split()) == {SIGNS}:  # A logo or a dense blot looks more like it than like words.
        return True
    if not any(map(str.isalnum, text)):
        return len(text) < 3 or _sureness(chars) < 0.92 * usual
    if LEADER.strip() in text and any(word[0].isalpha() for word in _WORD.findall(text)):
        return False
    return _sureness(chars) < usual * (0.55 if _word_share(text) > 0.5 else 0.8)


def _is_blot(chars: tuple[Char, ...], usual: float) -> bool:
    """In a cell a lone figure or dash is ordinary, so only a very unsure one is dropped."""
    return len(chars) < 4 and _sureness(chars) < 0.65 * usual


def _is_prose(chars: tuple[Char, ...]) -> bool:
    return len(chars) >= LONG and _word_share("".join(char.text for char in chars)) > 0.6


def _word_share(text: str) -> float:
    return len("".join(_WORD.findall(text))) / max(len(re.sub(r"[\s.]", "", text)), 1)


def _sureness(chars: tuple[Char, ...]) -> float:
    values = [char.confidence for char in chars if char.text not in " \t."]
    return fmean(values) if values else 0.0


def _with_true_role(zone: Zone, at_head: bool) -> Zone:
    """A short word where a page number might stand is a heading, or the end of the text."""
    text = _text(zone)
    wordy = sum(map(str.isalpha, text)) >= 3 and not any(map(str.isdigit, text))
    if zone.role is Role.PAGE_NUMBER and wordy:
        return replace(zone, role=Role.HEADING if at_head else Role.BODY)
    return zone
