"""Writes the words of the layer that are believed into the lines that were read."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.alphabet import NON_JOINER, is_arabic_letter
from mirqam.core.arabic.order import DIRECTION_MARKS, MIRRORED, Order, logical_order, scan_order
from mirqam.core.assembly.text_layer.judging import Judge, Verdict
from mirqam.core.assembly.text_layer.matching import Letter, WordMatch, letters_of, matches
from mirqam.core.assembly.text_layer.words import words_by_line
from mirqam.core.engines.numbers import doubted, with_numbers_whole
from mirqam.core.geometry import Box
from mirqam.core.image import Pixels
from mirqam.core.page import SUSPECT_BELOW, Char, Line, Page
from mirqam.core.sources import PdfGlyph

ENGINE = "text-layer"  # So that no refresh reads such a line again.
_DOUBTFUL = 0.6
_VOWELS = frozenset("\u064b\u064c\u064d\u064e\u064f\u0650\u0652")  # A letter has one at most.
_GLYPHLESS = NON_JOINER + DIRECTION_MARKS
_PERSIAN_SHARE = 0.01  # Of a Persian page's letters, at least this many are پ, چ, ژ or گ.


def merge(page: Page, glyphs: Sequence[PdfGlyph], image: Pixels | None) -> Page:
    """The page, with each word that was read confirmed, corrected or left as it is."""
    lines, is_persian = list(page.lines), _is_persian(glyphs)
    scanned = [letters_of(_scanned(line)[1]) for line in lines]
    pairs = zip(scanned, words_by_line(glyphs, page, image), strict=True)
    matched = [list(matches(ours, theirs, is_persian)) for ours, theirs in pairs]
    judge = Judge(match for line in matched for match in line)
    merged = (_merged_line(*each, judge) for each in zip(lines, scanned, matched, strict=True))
    zones = (replace(zone, lines=tuple(next(merged) for _ in zone.lines)) for zone in page.zones)
    return replace(page, zones=tuple(zones))


def _is_persian(glyphs: Sequence[PdfGlyph]) -> bool:
    letters = [char for glyph in glyphs for char in glyph.text if is_arabic_letter(char)]
    return "ی" in letters and sum(map(letters.count, "پچژگ")) > _PERSIAN_SHARE * len(letters)


def _scanned(line: Line) -> tuple[list[Char], list[Char]]:
    """A line in scan order: the direction marks that open it, and the rest."""
    chars = _ordered(line.chars, scan_order(line.text))
    opening = list(takewhile(lambda char: char.text in DIRECTION_MARKS, chars))
    return opening, chars[len(opening) :]


def _merged_line(line: Line, ours: list[Letter], matched: list[WordMatch], judge: Judge) -> Line:
    letters = list(ours)
    for match in reversed(matched):
        letters[match.start : match.start + len(match.ours)] = _settled(match, judge)
    if letters == ours:
        return line
    opening, before = _scanned(line)
    chars = opening + _with_groups_in_doubt(_chars(letters), before)
    if _text(chars) == _text(opening + before):
        own = scan_order(line.text)
        order = [(place, own[place][1]) for place in sorted(range(len(own)), key=own.__getitem__)]
        chars = _ordered(chars, order)
    else:
        order = logical_order("".join(map(_stand_in, _text(chars))))
        chars = with_numbers_whole(_ordered(chars, order))
    box = Box.around([line.box, *(char.box for char in chars)])
    return replace(line, box=box, chars=tuple(chars), read=_text(chars), engine=ENGINE)


def _with_groups_in_doubt(chars: list[Char], before: list[Char]) -> list[Char]:
    """Keep the highlight on groups that may be separate numbers: the layer cannot tell."""
    drawn = [char for char in before if char.text not in _GLYPHLESS]
    joints = (joint.start() for joint in re.finditer(r"(?<=\d)[\s-](?=\d)", _text(drawn)))
    boxes = {char.box for at in joints if drawn[at].is_suspect() for char in drawn[at - 1 : at + 2]}
    return [doubted(char) if char.box in boxes else char for char in chars]


def _settled(match: WordMatch, judge: Judge) -> list[Letter]:
    """The letters that stand in the place of ours."""
    if (verdict := judge.verdict(match)) is Verdict.OURS:
        return match.ours
    if verdict is Verdict.OURS_CONFIRMED:
        return [_trusted(letter, 1)._replace(marks=letter.marks) for letter in match.ours]
    if verdict is Verdict.OURS_IN_DOUBT:
        return [_trusted(letter, _DOUBTFUL) for letter in match.ours]
    letters = _taken(match, judge)
    return letters if match.ours else _spaced(letters, first=match.start == 0)


def _taken(match: WordMatch, judge: Judge) -> list[Letter]:
    """The layer's word. Where our letters agree they stay, for their boxes and their brackets."""
    letters = list(match.theirs)
    for place, ours in _agreeing(match):
        marks = _better_marks(match, ours, letters[place], judge)
        lost = set(_GLYPHLESS) - set(_text(marks))
        marks += tuple(mark for mark in ours.marks if mark.text in lost)
        letters[place] = Letter(_trusted(ours, 1).char, marks)
    return letters


def _agreeing(match: WordMatch) -> Iterator[tuple[int, Letter]]:
    """Each of our letters that the layer has too, with its place there."""
    for block in Levenshtein.opcodes(match.our_text, match.their_text).as_matching_blocks():
        yield from enumerate(match.ours[block.a : block.a + block.size], block.b)


def _better_marks(match: WordMatch, ours: Letter, theirs: Letter, judge: Judge) -> tuple[Char, ...]:
    """The vowel marks for a letter on which we and the layer agree."""
    if len(match.ours) == len(match.theirs) and _marks(match.ours) == _marks(match.theirs):
        return _trusted(ours, 1).marks  # The layer's are found by place, and may be a letter out.
    if not _marks(match.theirs):
        sure = tuple(mark for mark in ours.marks if mark.confidence >= SUSPECT_BELOW)
        return sure if sure and judge.lacks_marks(match) else ()
    crowded = any(len(_VOWELS.intersection(_marks([letter]))) > 1 for letter in match.theirs)
    if crowded or (theirs.piece and theirs.piece.marks and len(theirs.piece.text) > 1):
        return ours.marks  # Where letters are stacked or joined, a mark's place tells nothing.
    read = (mark.text for mark in ours.marks if mark.confidence >= SUSPECT_BELOW)
    vowels, claimed = _VOWELS.intersection(read), _VOWELS.intersection(_marks([theirs]))
    if vowels and claimed and vowels != claimed:  # Some fonts give two vowels one meaning.
        return _trusted(ours, _DOUBTFUL).marks
    return tuple(replace(mark, box=ours.char.box) for mark in theirs.marks)


def _spaced(word: list[Letter], first: bool) -> list[Letter]:
    """Add the space that parts a word which we did not read from its neighbour."""
    space = Letter(Char(" ", word[-1 if first else 0].char.box))
    return [*word, space] if first else [space, *word]


def _marks(letters: Sequence[Letter]) -> list[str]:
    return sorted(mark.text for letter in letters for mark in letter.marks)


def _trusted(letter: Letter, confidence: float) -> Letter:
    char, *marks = (replace(one, confidence=confidence) for one in (letter.char, *letter.marks))
    return Letter(char, tuple(marks))


def _chars(letters: Sequence[Letter]) -> list[Char]:
    return [char for letter in letters for char in (letter.char, *letter.marks)]


def _text(chars: Sequence[Char]) -> str:
    return "".join(char.text for char in chars)


def _ordered(chars: Sequence[Char], order: Order) -> list[Char]:
    return [
        replace(chars[index], text=chars[index].text.translate(MIRRORED))
        if turned
        else chars[index]
        for index, turned in order
    ]


def _stand_in(char: str) -> str:
    """A Latin letter for any that runs from the left, which is all that ordering needs."""
    return "a" if char.isalpha() and unicodedata.bidirectional(char) == "L" else char
