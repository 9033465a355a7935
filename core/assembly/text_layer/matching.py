"""Pairs the words that were read with those of the layer that lie on the same ink."""

import heapq
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.alphabet import (
    ARABIC_DIGITS,
    PERSIAN_DIGITS,
    TATWEEL,
    WESTERN_DIGITS,
    is_arabic_letter,
)
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.assembly.text_layer.words import LEADER, UNMAPPED, LayerGlyph, LayerWord, is_mark
from mirqam.core.geometry import Box
from mirqam.core.page import SUSPECT_BELOW, Char

_OPENING, _CLOSING = "([{«﴿<", ")]}»﴾>"
_UNTURNED = str.maketrans(_CLOSING, _OPENING)  # Makers and readers of PDFs both mirror brackets.
_IN_NUMBER = re.compile(r"[\d.,:/%٪٫٬]+")
_SHIFTED = re.compile("[¹²³⁰⁴-⁹₀-₉]")
_SLACK, _SAME_SIGN = 0.1, 0.4  # In ems.
_LEAST_OVERLAP = 0.35  # Of the narrower word.


class Letter(NamedTuple):
    """A character with its vowel marks."""

    char: Char
    marks: tuple[Char, ...] = ()
    piece: LayerGlyph | None = None  # For one of the layer.


@dataclass(frozen=True)
class WordMatch:
    """What we read at one place, and what the layer has there, both in scan order.

    `ours` stands at `start` in its line, and may be empty.
    """

    start: int
    ours: list[Letter]
    theirs: list[Letter]
    is_whole: bool  # False if a glyph here is unseen or unmapped, or the layer lacks what we read.

    @cached_property
    def our_text(self) -> str:
        return folded(self.ours)

    @cached_property
    def their_text(self) -> str:
        return folded(self.theirs)

    @property
    def is_sure(self) -> bool:
        """Whether we doubt none of the letters and digits that we read."""
        solid = [letter.char for letter in self.ours if letter.char.text.isalnum()]
        return bool(solid) and all(char.confidence >= SUSPECT_BELOW for char in solid)


class _Span(NamedTuple):
    box: Box
    ours: tuple[int, int] | None = None
    theirs: LayerWord | None = None
    signs: tuple[Char, ...] = ()  # The brackets, stops and other signs of our word.


def folded(letters: Sequence[Letter]) -> str:
    """The text to compare: one character for each letter, with spaces and brackets made alike."""
    return re.sub(r"\s", " ", "".join(letter.char.text for letter in letters)).translate(_UNTURNED)


def likelihood(text: str) -> float:
    """The log probability of the text's Arabic words."""
    return sum(map(load_lexicon().log_probability, re.findall("[ء-غف-ي]+", text)))


def letters_of(chars: Sequence[Char]) -> list[Letter]:
    """Put each mark with the character before it."""
    letters: list[Letter] = []
    for char in chars:
        if letters and is_mark(char.text):
            letters[-1] = letters[-1]._replace(marks=(*letters[-1].marks, char))
        else:
            letters.append(Letter(char))
    return letters


def matches(ours: list[Letter], words: list[LayerWord], is_persian: bool) -> Iterator[WordMatch]:
    """Pair the words of one line with the layer's, from right to left."""
    end = 0
    unmapped = [piece.box for word in words for piece in word.pieces if UNMAPPED in piece.text]
    for group in _groups(_spans(ours, words)):
        places = [span.ours for span in group if span.ours]
        start, end = (places[0][0], places[-1][1]) if places else (end, end)
        if own := [span.theirs for span in group if span.theirs]:
            read = ours[start:end]
            theirs = _facing_inwards(_respelt(_untangled(own, read), read, is_persian))
            extent = Box.around(span.box for span in group)
            is_whole = not any(
                box.left < extent.right and extent.left < box.right for box in unmapped
            )
            if theirs:
                yield WordMatch(start, read, theirs, is_whole and _covers(own, read))


def _covers(words: list[LayerWord], ours: list[Letter]) -> bool:
    """Whether the layer has something wherever we are sure of a character."""
    boxes = [word.box.grown(round(_SLACK * word.pieces[0].em)) for word in words]
    chars = (letter.char for letter in ours if not letter.char.text.isspace())
    places = (char.box.centre[0] for char in chars if char.confidence >= SUSPECT_BELOW)
    return all(any(box.left <= x <= box.right for box in boxes) for x in places)


def _spans(ours: list[Letter], words: list[LayerWord]) -> list[_Span]:
    """Our words and the layer's together, from right to left."""
    pattern = rf"{LEADER.pattern}|(?:(?!{LEADER.pattern})\S)+"
    read = (_our_span(ours, *word.span()) for word in re.finditer(pattern, folded(ours)))
    claimed = (_Span(word.box, theirs=word) for word in words)
    return list(heapq.merge(read, claimed, key=lambda span: -span.box.centre[0]))


def _our_span(ours: list[Letter], start: int, end: int) -> _Span:
    chars = [letter.char for letter in ours[start:end]]
    signs = tuple(char for char in chars if not char.text.isalnum())
    return _Span(Box.around(char.box for char in chars), (start, end), signs=signs)


def _groups(spans: list[_Span]) -> list[list[_Span]]:
    """Group our words with those of the layer that overlap them."""
    groups: list[list[_Span]] = []
    for span in spans:
        crossed = (n for n, group in enumerate(groups) if any(_cross(span, old) for old in group))
        first = next(crossed, len(groups))
        groups[first:] = [[old for group in groups[first:] for old in group] + [span]]
    for number in reversed(range(1, len(groups))):  # Small signs may just miss each other.
        (one, *more), (other, *others) = groups[number - 1 : number + 1]
        near = one.box.left - other.box.right < max(one.box.height, other.box.height)
        if near and not (more or others) and bool(one.ours) != bool(other.ours):
            groups[number - 1 : number + 1] = [[one, other]]
    return groups


def _cross(one: _Span, other: _Span) -> bool:
    """Whether a word of ours and one of the layer share much of their width, or a sign."""
    overlap = min(one.box.right, other.box.right) - max(one.box.left, other.box.left)
    enough = overlap > _LEAST_OVERLAP * min(one.box.width, other.box.width)
    if bool(one.ours) == bool(other.ours):
        return False
    word = one.theirs or other.theirs
    return enough or any(
        piece.text.translate(_UNTURNED) == sign.text.translate(_UNTURNED)
        and abs(piece.box.centre[0] - sign.box.centre[0]) < _SAME_SIGN * piece.em
        for sign in one.signs + other.signs
        for piece in (word.pieces if word else ())
    )


def _untangled(words: list[LayerWord], ours: list[Letter]) -> list[Letter]:
    """The layer's letters, with what it leaves open settled by our reading.

    That is the order of a ligature's letters and of the whole, and whether a gap with no space in
    it, or a space with no gap, parts two words.
    """
    read = folded(ours)

    def cost(parts: list[list[Letter]]) -> tuple[int, float]:
        text = folded([letter for part in parts for letter in part])
        return Levenshtein.distance(read, text), -likelihood(text)

    parts: list[list[Letter]] = []
    open_spaces = set()
    for word in words:
        own = list(filter(None, map(_letters, word.pieces)))
        if parts and own:
            if not word.after_space and _may_join(parts[-1][-1], own[0][0], ours):
                open_spaces.add(len(parts))
            parts.append([Letter(Char(" ", parts[-1][-1].char.box))])
        open_spaces |= {n for n, part in enumerate(own, len(parts)) if part[0].char.text == " "}
        parts += own
    for number, part in enumerate(parts):
        if number in open_spaces or len(part) > 1:
            other = [] if number in open_spaces else part[::-1]
            parts = min(parts, [*parts[:number], other, *parts[number + 1 :]], key=cost)
    letters = [letter for part in parts for letter in part]
    is_reversed = folded(letters[::-1]) == read != folded(letters) and not re.search(r"\d", read)
    return letters[::-1] if is_reversed else letters


def _may_join(one: Letter, other: Letter, ours: list[Letter]) -> bool:
    """Whether a gap may lie inside a word that is stretched or spaced, or beside a narrow digit."""
    sides = one.char.text + other.char.text
    return sides.isalpha() or bool(ours and _IN_NUMBER.fullmatch(sides))


def _letters(piece: LayerGlyph) -> list[Letter]:
    """A glyph's letters, each with a share of its box."""
    text = piece.text.replace(UNMAPPED, "").replace(TATWEEL, "")
    text = text if any(map(is_arabic_letter, text)) else text[::-1]
    letters = []
    for number, base in enumerate(text):
        box, step = piece.box, piece.box.width / len(text)
        left, right = (round(box.right - step * edge) for edge in (number + 1, number))
        box = Box(left, box.top, max(right, left + 1), box.bottom)
        marked = unicodedata.normalize("NFC", base + piece.marks * (number == 0))
        char, *marks = (Char(one, box) for one in marked)
        letters.append(Letter(char, tuple(marks), piece))
    return letters


def _respelt(theirs: list[Letter], ours: list[Letter], is_persian: bool) -> list[Letter]:
    """Give the layer's yeh, kaf, heh, digits and separators the forms that are printed.

    One glyph may serve an Arabic and a Persian letter, and Word calls all its digits Western.
    """
    read, text = folded(ours), folded(theirs)
    for arabic, persian in ("يی", "كک"):
        if is_persian or persian in read:
            text = text if arabic in read and not is_persian else text.replace(arabic, persian)
        else:  # At a word's end, the Persian yeh has no dots.
            text = re.sub(r"ی\b", "ى", text).replace(persian, arabic)
    text = text if "ھ" in read else text.replace("ھ", "ه")
    families = (WESTERN_DIGITS, ARABIC_DIGITS, PERSIAN_DIGITS)
    counts = Counter({family: sum(map(read.count, family)) for family in families})
    ((family, count),) = counts.most_common(1)
    is_latin = re.search("[A-Za-z]", text)
    if family != WESTERN_DIGITS and not is_latin and 2 * count >= sum(map(str.isdecimal, text)):
        text = text.translate(str.maketrans("".join(families), family * len(families)))
    for western, arabic in (".٫", ",٬"):
        if arabic in read and western not in read:
            text = re.sub(rf"(?<=\d)[{western}](?=\d)", arabic, text)
    for edit in Levenshtein.editops(read, text) if _SHIFTED.search(read) else ():
        old, place = read[edit.src_pos :][:1], edit.dest_pos
        if edit.tag == "replace" and unicodedata.normalize("NFKC", old) == text[place]:
            text = text[:place] + old + text[place + 1 :]  # A power is a plain digit, set small.
    changes = zip(theirs, folded(theirs), text, strict=True)
    return [letter if new == old else with_text(letter, new) for letter, old, new in changes]


def _facing_inwards(letters: list[Letter]) -> list[Letter]:
    """Turn brackets so that one before a word opens, and one after it closes."""
    text, faced = folded(letters), list(letters)
    for bracket in re.finditer(f"[{re.escape(_OPENING[:-1])}]", text):
        place = bracket.start()
        before, after = text[:place].rpartition(" ")[2], text[place + 1 :].partition(" ")[0]
        ends, starts = (bool(re.search(r"\w", side)) for side in (before, after))
        if ends != starts:
            faces = _CLOSING if ends else _OPENING
            faced[place] = with_text(letters[place], faces[_OPENING.index(bracket[0])])
    return faced


def with_text(letter: Letter, text: str) -> Letter:
    return letter._replace(char=replace(letter.char, text=text))
