"""Writes the words of the layer that are believed into the lines that were read."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.alphabet import NON_JOINER, is_arabic_letter
from mirqam.core.arabic.order import MIRRORED, Order, logical_order, scan_order
from mirqam.core.assembly.text_layer.judging import Judge, Verdict
from mirqam.core.assembly.text_layer.matching import Letter, WordMatch, letters_of, matches
from mirqam.core.assembly.text_layer.words import words_by_line
from mirqam.core.geometry import Box
from mirqam.core.image import Pixels
from mirqam.core.page import SUSPECT_BELOW, Char, Line, Page
from mirqam.core.sources import PdfGlyph

ENGINE = "text-layer"  # So that no refresh reads such a line again.
_DOUBTFUL = 0.6
_VOWELS = frozenset("\u064b\u064c\u064d\u064e\u064f\u0650\u0652")  # A letter has one at most.
_PERSIAN_SHARE = 0.01  # Of a Persian page's letters, at least this many are پ, چ, ژ or گ.


def merge(page: Page, glyphs: Sequence[PdfGlyph], image: Pixels | None) -> Page:
    lines, is_persian = list(page.lines), _is_persian(glyphs)
    scanned = [letters_of(_ordered(line.chars, scan_order(line.text))) for line in lines]
    pairs = zip(scanned, words_by_line(glyphs, page, image), strict=True)
    matched = [list(matches(ours, theirs, is_persian)) for ours, theirs in pairs]
    judge = Judge(match for line in matched for match in line)
    merged = (_merged_line(*each, judge) for each in zip(lines, scanned, matched, strict=True))
    zones = (replace(zone, lines=tuple(next(merged) for _ in zone.lines)) for zone in page.zones)
    return replace(page, zones=tuple(zones))


def _is_persian(glyphs: Sequence[PdfGlyph]) -> bool:
    letters = [char for glyph in glyphs for char in glyph.text if is_arabic_letter(char)]
    return "ی" in letters and sum(map(letters.count, "پچژگ")) > _PERSIAN_SHARE * len(letters)


def _merged_line(line: Line, ours: list[Letter], matched: list[WordMatch], judge: Judge) -> Line:
    letters = list(ours)
    for match in reversed(matched):
        letters[match.start : match.start + len(match.ours)] = _settled(match, judge)
    if letters == ours:
        return line
    chars, before = _chars(letters), _chars(ours)
    if [char.text for char in chars] == [char.text for char in before]:
        own = scan_order(line.text)
        order = [(place, own[place][1]) for place in sorted(range(len(own)), key=own.__getitem__)]
    else:
        order = logical_order("".join(_stand_in(char.text) for char in chars))
    chars = _ordered(chars, order)
    box = Box.around([line.box, *(char.box for char in chars)])
    text = "".join(char.text for char in chars)
    return replace(line, box=box, chars=tuple(chars), read=text, engine=ENGINE)


def _settled(match: WordMatch, judge: Judge) -> list[Letter]:
    if (verdict := judge.verdict(match)) is Verdict.OURS:
        return match.ours
    if verdict is Verdict.OURS_CONFIRMED:
        return [_trusted(letter, 1)._replace(marks=letter.marks) for letter in match.ours]
    if verdict is Verdict.OURS_IN_DOUBT:
        return [_trusted(letter, _DOUBTFUL) for letter in match.ours]
    letters = _taken(match, judge)
    return letters if match.ours else _spaced(letters, first=match.start == 0)


def _taken(match: WordMatch, judge: Judge) -> list[Letter]:
    """Where the letters agree, ours are kept for their boxes and the way their brackets face."""
    letters = list(match.theirs)
    for place, ours in _agreeing(match):
        marks = _better_marks(match, ours, letters[place], judge)
        if NON_JOINER not in (mark.text for mark in marks):  # It has no glyph.
            marks += tuple(mark for mark in ours.marks if mark.text == NON_JOINER)
        letters[place] = Letter(_trusted(ours, 1).char, marks)
    return letters


def _agreeing(match: WordMatch) -> Iterator[tuple[int, Letter]]:
    """Each of our letters that the layer has too, with its place there."""
    for block in Levenshtein.opcodes(match.our_text, match.their_text).as_matching_blocks():
        yield from enumerate(match.ours[block.a : block.a + block.size], block.b)


def _better_marks(match: WordMatch, ours: Letter, theirs: Letter, judge: Judge) -> tuple[Char, ...]:
    if _marks(match.ours) == _marks(match.theirs):  # Found by its place, one may be a letter out.
        return _trusted(ours, 1).marks
    if not _marks(match.theirs):
        sure = tuple(mark for mark in ours.marks if mark.confidence >= SUSPECT_BELOW)
        return sure if sure and judge.lacks_marks(match) else ()
    crowded = any(len(_VOWELS.intersection(_marks([letter]))) > 1 for letter in match.theirs)
    if crowded or (theirs.piece and theirs.piece.marks and len(theirs.piece.text) > 1):
        return ours.marks  # Where letters are stacked or joined, a mark's place tells nothing.
    return tuple(replace(mark, box=ours.char.box) for mark in theirs.marks)


def _spaced(word: list[Letter], first: bool) -> list[Letter]:
    """A word that we did not read at all follows the word before it, or opens the line."""
    space = Letter(Char(" ", word[-1 if first else 0].char.box))
    return [*word, space] if first else [space, *word]


def _marks(letters: Sequence[Letter]) -> list[str]:
    return sorted(mark.text for letter in letters for mark in letter.marks)


def _trusted(letter: Letter, confidence: float) -> Letter:
    char, *marks = (replace(one, confidence=confidence) for one in (letter.char, *letter.marks))
    return Letter(char, tuple(marks))


def _chars(letters: Sequence[Letter]) -> list[Char]:
    return [char for letter in letters for char in (letter.char, *letter.marks)]


def _ordered(chars: Sequence[Char], order: Order) -> list[Char]:
    return [
        replace(chars[index], text=chars[index].text.translate(MIRRORED))
        if turned
        else chars[index]
        for index, turned in order
    ]


def _stand_in(char: str) -> str:
    """Most other scripts run as Latin does."""
    return "a" if char.isalpha() and unicodedata.bidirectional(char) == "L" else char
