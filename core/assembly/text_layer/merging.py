"""Decides which words of a PDF's text layer to believe, and writes them into the lines that were
read.

A PDF gives each glyph of each font a meaning, so its faults repeat: a glyph that agrees with our
reading in one word is right in all, and a font that seldom agrees is garbled.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from itertools import takewhile

from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.alphabet import NON_JOINER, is_arabic_letter
from mirqam.core.arabic.language import Language
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.arabic.order import DIRECTION_MARKS, MIRRORED, Order, logical_order, scan_order
from mirqam.core.assembly.text_layer.matching import (
    Letter,
    WordMatch,
    letters_of,
    likelihood,
    matches,
)
from mirqam.core.assembly.text_layer.words import words_by_line
from mirqam.core.engines.numbers import doubted, with_numbers_whole
from mirqam.core.geometry import Box
from mirqam.core.image import Pixels
from mirqam.core.page import SUSPECT_BELOW, Char, Line, Page, with_fonts_of
from mirqam.core.sources import PdfGlyph

_SOUND = 0.6  # The share of a font's words that must agree.
_ENOUGH = 4  # Words, to call a font sound.
_ALIKE = 0.5
_VOWELLED = 0.1  # Of a font's words. Fewer may be slips of the engine.
_LONGEST_LIGATURE = 4  # Letters, as in الله.
_FAR_LIKELIER = 5  # In log probability.
_TELLING = 3  # Characters. Shorter words agree by chance.

ENGINE = "text-layer"  # So that no refresh reads such a line again.
_DOUBTFUL = 0.6
_VOWELS = frozenset("\u064b\u064c\u064d\u064e\u064f\u0650\u0652")  # A letter has one at most.
_GLYPHLESS = NON_JOINER + DIRECTION_MARKS
_PERSIAN_SHARE = 0.01  # Of a Persian page's letters, at least this many are پ, چ, ژ or گ.


class Verdict(Enum):
    """Whose word to keep: the one that we read, or the layer's."""

    OURS = auto()
    OURS_IN_DOUBT = auto()
    OURS_CONFIRMED = auto()
    THEIRS = auto()


class Judge:
    """Learns from all of a page's matches which fonts and glyphs are sound, then judges each."""

    def __init__(self, matches: Iterable[WordMatch]) -> None:
        self._proven: set[object] = set()
        self._words: Counter[tuple[object, bool]] = Counter()  # By font, and whether they agree.
        self._marks: dict[object, list[tuple[bool, bool]]] = {}  # For each word: ours, theirs.
        for match in matches:
            marked = _has_marks(match.ours), _has_marks(match.theirs)
            self._marks.setdefault(_font(match), []).append(marked)
            if _agrees(match) and match.is_whole:
                self._proven.update(_glyphs(match.theirs))
            if _is_telling(match):
                self._words[_font(match), _agrees(match)] += 1

    def verdict(self, match: WordMatch) -> Verdict:
        if not match.is_whole or _lacks_box(match):
            return Verdict.OURS
        soundness = self._soundness(match)
        is_garbled = soundness is not None and soundness < _SOUND
        if match.our_text == match.their_text:
            return Verdict.OURS_CONFIRMED if is_garbled else Verdict.THEIRS
        if _is_scrambled(match) or _is_misspaced(match) or _says_more(match):
            return Verdict.OURS
        if is_garbled and (_is_arabic(match) or not self._is_proven(match.theirs)):
            return Verdict.OURS
        if _is_clear(match) and not _are_alike(match):
            return Verdict.OURS
        if self._is_proven(match.theirs):
            return Verdict.THEIRS
        if soundness is None and not _is_plausible(match) and not self._has_sound_arabic(match):
            return Verdict.OURS
        disputed = list(self._disputed(match))
        if any(ours.isdecimal() and theirs.isdecimal() for ours, theirs in disputed):
            return Verdict.OURS_IN_DOUBT  # Some programs map only the digits wrongly.
        if _is_worse(match) or _drops_a_letter(match):
            return Verdict.OURS
        claims = "".join(theirs for ours, theirs in disputed if is_arabic_letter(ours))
        if claims and not claims.isalpha() and _is_known(match.our_text):
            return Verdict.OURS
        if any(map(is_arabic_letter, claims)) and not _is_commoner(match):
            return Verdict.OURS_IN_DOUBT  # Word gives some glyphs the wrong letter: حصب for حسب.
        return Verdict.THEIRS

    def lacks_marks(self, match: WordMatch) -> bool:
        """Whether the word's font gives no text to vowel marks, so that ours should be kept."""
        words = self._marks[_font(match)]
        ours, theirs = map(sum, zip(*words, strict=True))
        return ours >= max(2, _VOWELLED * len(words), 2 * theirs)

    def _soundness(self, match: WordMatch) -> float | None:
        """How often the other words in this font agree; None if too few do to tell."""
        right, wrong = (self._words[_font(match), agrees] for agrees in (True, False))
        wrong -= _is_telling(match) and not _agrees(match)
        return right / (right + wrong) if wrong > right or right + wrong >= _ENOUGH else None

    def _has_sound_arabic(self, match: WordMatch) -> bool:
        """Whether we doubt the word, and its font has its Arabic right."""
        right, wrong = (self._words[(_font(match)[0], True), agrees] for agrees in (True, False))
        return not match.is_sure and right >= max(_ENOUGH, _SOUND * (right + wrong))

    def _is_proven(self, letters: Sequence[Letter]) -> bool:
        """Whether each glyph agreed with our reading in some other word."""
        return self._proven.issuperset(_glyphs(letters))

    def _disputed(self, match: WordMatch) -> Iterator[tuple[str, str]]:
        """Each character that we are sure of, with the other that an unproven glyph claims."""
        for edit in Levenshtein.editops(match.our_text, match.their_text):
            if edit.tag == "replace":
                ours, theirs = match.ours[edit.src_pos].char, match.theirs[edit.dest_pos]
                if ours.confidence >= SUSPECT_BELOW and not self._is_proven([theirs]):
                    yield ours.text, theirs.char.text


def _has_marks(letters: Sequence[Letter]) -> bool:
    return any(map(_sure_marks, letters))


def _sure_marks(letter: Letter) -> tuple[Char, ...]:
    return tuple(m for m in letter.marks if not m.has_doubtful_mark())


def _glyphs(letters: Sequence[Letter]) -> list[object]:
    glyphs = (letter.piece.glyph for letter in letters if letter.piece)
    return [(glyph.font, glyph.text, glyph.shape) for glyph in glyphs]


def _font(match: WordMatch) -> tuple[int, bool]:
    """The word's font and whether it is Arabic: a font may garble only its Arabic."""
    fonts = Counter(letter.piece.glyph.font for letter in match.theirs if letter.piece)
    return fonts.most_common(1)[0][0], _is_arabic(match)


def _is_arabic(match: WordMatch) -> bool:
    return any(map(is_arabic_letter, match.our_text + match.their_text))


def _is_plausible(match: WordMatch) -> bool:
    """Whether the layer's word is likely by itself, where its font has no record."""
    if any(map(is_arabic_letter, match.their_text)):
        return _are_alike(match) and _is_known(match.their_text)
    return _are_alike(match) or _is_foreign(match.their_text)


def _agrees(match: WordMatch) -> bool:
    return match.our_text.replace(" ", "") == match.their_text.replace(" ", "")


def _is_telling(match: WordMatch) -> bool:
    """Whether a word counts in its font's record: not if only signs differ, or it is foreign."""
    ours, theirs = (re.sub(r"[\W_]", "", text) for text in (match.our_text, match.their_text))
    unreadable = _is_foreign(match.their_text) and not any(map(is_arabic_letter, ours))
    blamed = match.is_sure and ours != theirs and not unreadable
    return len(ours) >= _TELLING and (blamed or _agrees(match))


def _are_alike(match: WordMatch) -> bool:
    return Levenshtein.normalized_similarity(match.our_text, match.their_text) >= _ALIKE


def _is_clear(match: WordMatch) -> bool:
    """Whether we are sure of a word, and it is not one that is easily taken for another."""
    is_long = len(match.our_text) >= _TELLING and not _is_foreign(match.their_text)
    return match.is_sure and (is_long or _is_known(match.our_text))


def _says_more(match: WordMatch) -> bool:
    """Whether glyphs claim text that their shapes cannot hold.

    That is one glyph for a whole word or number, or one shape, such as a star, for each character
    of a masked one.
    """
    edits = Levenshtein.editops(match.our_text, match.their_text)
    unread = (match.theirs[edit.dest_pos].piece for edit in edits if edit.tag != "delete")
    pieces = [piece for piece in unread if piece and not piece.text.isspace()]
    if any(len(p.text) > _LONGEST_LIGATURE or re.search(r"\d.|.\d", p.text) for p in pieces):
        return True
    shapes, meanings = {p.glyph.shape for p in pieces}, {p.text for p in pieces}
    return len(pieces) >= _TELLING and len(shapes) == 1 and len(meanings) > 1


def _is_worse(match: WordMatch) -> bool:
    return _is_known(match.our_text) and not _is_known(match.their_text)


def _is_scrambled(match: WordMatch) -> bool:
    """Whether the layer has only moved or dropped letters, and so spoilt a word."""
    ours, theirs = (Counter(text.replace(" ", "")) for text in (match.our_text, match.their_text))
    return (theirs == ours or (theirs < ours and match.is_sure)) and _is_worse(match)


def _drops_a_letter(match: WordMatch) -> bool:
    """Whether the layer lacks a letter or digit that we are sure of. Word may call لا a ل."""
    edits = Levenshtein.editops(match.our_text, match.their_text)
    dropped = (match.ours[edit.src_pos].char for edit in edits if edit.tag == "delete")
    return any(char.text.isalnum() and char.confidence >= SUSPECT_BELOW for char in dropped)


def _lacks_box(match: WordMatch) -> bool:
    """Whether we read a ticked box, of which the layer has only the tick."""
    return bool(re.search("[☑☒]", match.our_text)) and not re.search("[☐☑☒]", match.their_text)


def _is_misspaced(match: WordMatch) -> bool:
    """Whether the layer only moves a space, or parts or joins words into far rarer ones."""
    is_moved = len(match.our_text) == len(match.their_text)
    is_rarer = likelihood(match.our_text) > likelihood(match.their_text) + _FAR_LIKELIER
    return _agrees(match) and (is_moved or is_rarer)


def _is_commoner(match: WordMatch) -> bool:
    return _count(match.their_text) > _count(match.our_text)


def _is_known(text: str) -> bool:
    """Whether it is Arabic or Persian, and the lexicon has all its words."""
    return _count(text) > 0


def _count(text: str) -> float:
    """The lexicon's count of its rarest word. Lone letters do not make a text known."""
    words = re.findall(r"[^\W\d_]+", text)
    lexicon = load_lexicon(Language.PERSIAN if re.search("[یکپچژگ]", text) else Language.ARABIC)
    return min(map(lexicon.count, words)) if any(len(word) > 1 for word in words) else 0


def _is_foreign(text: str) -> bool:
    """Whether it is a symbol, or a word in one script that is neither Arabic nor Latin."""
    scripts = {unicodedata.name(char, "").partition(" ")[0] for char in text if char.isalpha()}
    if not scripts:
        return any(char == "•" or unicodedata.category(char) in ("So", "Sc") for char in text)
    return len(scripts) == 1 and not scripts & {"ARABIC", "LATIN"}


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
    styled = with_fonts_of(line.chars, chars)
    return replace(line, box=box, chars=styled, read=_text(chars), engine=ENGINE)


def _with_groups_in_doubt(chars: list[Char], before: list[Char]) -> list[Char]:
    """Keep the highlight on groups that may be separate numbers: the layer cannot tell."""
    drawn = [char for char in before if char.text not in _GLYPHLESS]
    joints = (joint.start() for joint in re.finditer(r"(?<=\d)[\s-](?=\d)", _text(drawn)))
    doubtful = (at for at in joints if drawn[at].confidence < SUSPECT_BELOW)
    boxes = {char.box for at in doubtful for char in drawn[at - 1 : at + 2]}
    return [doubted(char) if char.box in boxes else char for char in chars]


def _settled(match: WordMatch, judge: Judge) -> list[Letter]:
    """The letters that stand in the place of ours."""
    if (verdict := judge.verdict(match)) is Verdict.OURS:
        return match.ours
    if verdict is Verdict.OURS_CONFIRMED:
        return [letter._replace(char=replace(letter.char, confidence=1)) for letter in match.ours]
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
        sure = _sure_marks(ours)
        return sure if sure and judge.lacks_marks(match) else ()
    crowded = any(len(_VOWELS.intersection(_marks([letter]))) > 1 for letter in match.theirs)
    if crowded or (theirs.piece and theirs.piece.marks and len(theirs.piece.text) > 1):
        return ours.marks  # Where letters are stacked or joined, a mark's place tells nothing.
    read = _text(_sure_marks(ours))
    vowels, claimed = _VOWELS.intersection(read), _VOWELS.intersection(_marks([theirs]))
    if vowels and claimed and vowels != claimed:  # Some fonts give two vowels one meaning.
        return tuple(replace(mark, mark_confidence=_DOUBTFUL) for mark in ours.marks)
    return tuple(replace(mark, box=ours.char.box) for mark in theirs.marks)


def _spaced(word: list[Letter], first: bool) -> list[Letter]:
    """Add the space that parts a word which we did not read from its neighbour."""
    space = Letter(Char(" ", word[-1 if first else 0].char.box))
    return [*word, space] if first else [space, *word]


def _marks(letters: Sequence[Letter]) -> list[str]:
    return sorted(mark.text for letter in letters for mark in letter.marks)


def _trusted(letter: Letter, confidence: float) -> Letter:
    own = letter.char, *letter.marks
    char, *marks = (replace(one, confidence=confidence, mark_confidence=1.0) for one in own)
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
