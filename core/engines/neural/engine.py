"""The neural engine: the network, what the user has taught it, decoding, and boxes."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Protocol

import numpy as np

from mirqam.core.arabic.alphabet import (
    LETTERS,
    MARKS,
    NON_JOINER,
    PAUSES,
    TATWEEL,
    has_quranic_sign,
)
from mirqam.core.arabic.language import Language, language_of
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.arabic.order import MIRRORED, logical_order
from mirqam.core.detection.cutting import LineImage
from mirqam.core.engines.neural.boxes import Gaps, find_boxes
from mirqam.core.engines.neural.classes import CLASS_OF, CLASSES
from mirqam.core.engines.neural.confidence import confidences, mark_confidence
from mirqam.core.engines.neural.decode import Symbol, decode
from mirqam.core.engines.neural.model import LineModel, NetworkOutput, shipped_model
from mirqam.core.engines.neural.search import FRAMINGS, Stretch, look_again, stretches_of
from mirqam.core.engines.neural.strip import HEIGHT, with_high_signs
from mirqam.core.engines.neural.traits import fonts_of, with_shifted_forms, with_shifts_parted
from mirqam.core.engines.numbers import with_numbers_whole
from mirqam.core.engines.protocol import Recogniser
from mirqam.core.engines.spelling import as_typed, spelled, with_persian_spaces
from mirqam.core.geometry import Body
from mirqam.core.image import Floats, Grey
from mirqam.core.page import Alternative, Char

LEXICON_LEEWAY = 0.4  # The most that the lexicon may add to the network's probability for a word.
STYLE_IN_DOUBT = 0.6  # The most confidence in what may be struck out, or a power.
FATHATAN = "\u064b"
_STROKE = re.compile(f"(?P<word>[{LETTERS}{MARKS}]*)(?P<stroke>{TATWEEL}+)")
_SHORT_FORM = re.compile(
    f"(?<!{TATWEEL})(?:[{LETTERS}][{MARKS}]*){{1,4}}{TATWEEL}++(?![{LETTERS}])"
)

# For the Quran's pause signs.
LEAST_RISE = 3  # In rows of the strip. A sign that stands less far out of it was seen well enough.
PRINTED_FROM = 0.5  # A probability.
REACH = 10  # In frames, from a word's end.
_WORD = re.compile(f"[{LETTERS}][{LETTERS}{MARKS}]*")
_PAUSE_CLASSES = [CLASS_OF[sign] for sign in PAUSES]


class Knowledge(Protocol):
    """What is known beyond the network's weights."""

    classes: Sequence[str]  # The model's classes, then any further signs.

    def revise(self, frames: NetworkOutput) -> Floats:
        """The probability of each of `classes` at each frame."""

    def log_probability(self, word: str, language: Language) -> float: ...


class GeneralKnowledge:
    """The shipped lexicons, and nothing about any one book."""

    classes: Sequence[str] = CLASSES

    def revise(self, frames: NetworkOutput) -> Floats:
        return frames.probabilities

    def log_probability(self, word: str, language: Language) -> float:
        return load_lexicon(language).log_probability(word)


class NeuralEngine(Recogniser):
    """Reads whole lines with the recognition network."""

    def __init__(
        self,
        model: LineModel | None = None,
        knowledge: Knowledge | None = None,
        language: Language = Language.AUTOMATIC,
    ) -> None:
        self.model = model or shipped_model()
        self.knowledge = knowledge or GeneralKnowledge()
        self.language = language

    def read(self, line: LineImage) -> tuple[Char, ...]:
        """Read a line as it was cut. The network has learnt to pass over its neighbours' ink."""
        return self.read_line(line.image, line.body)

    def read_line(self, image: Grey, body: Body | None = None) -> tuple[Char, ...]:
        """Read a line in logical order. Without `body`, its place and size come from its ink."""
        frames = self.model.run(image, body=body)
        if not frames:
            return ()
        language = self._language_of(frames)
        if not (symbols := self.read_symbols(frames, language)):
            return ()
        if has_quranic_sign(frames.plain_reading):
            symbols = with_high_pauses(self.model, frames, symbols)
        scanned = [spelled(char, language) for char in self._chars_of(symbols, frames, language)]
        order = logical_order("".join(char.text for char in scanned))
        chars = [_left_to_right(scanned[i]) if ltr else scanned[i] for i, ltr in order]
        chars = with_shifted_forms(with_numbers_whole(chars))
        return as_typed(with_persian_spaces(chars) if language is Language.PERSIAN else chars)

    def read_symbols(self, frames: NetworkOutput, language: Language | None = None) -> list[Symbol]:
        """Decode the network's output, running it again on the stretches that are in doubt."""
        known, language = self.knowledge, language or self._language_of(frames)
        words = partial(known.log_probability, language=language)
        doubtful, gaps = stretches_of(known.revise(frames)), Gaps(frames, language)
        read = {part: decode(part, known.classes, words, gaps) for part in doubtful}
        for framing in FRAMINGS:
            if doubtful := [
                part for part in doubtful if _sureness(part, read[part]) < framing.sure
            ]:
                look_again(self.model, frames, known.revise, doubtful, framing)
                read |= {part: decode(part, known.classes, words, gaps) for part in doubtful}
        return _tidy(_without_stretching([s for symbols in read.values() for s in symbols]))

    def _chars_of(
        self, symbols: list[Symbol], frames: NetworkOutput, language: Language
    ) -> list[Char]:
        """Give each symbol its box, its font and its confidences, still in scan order."""
        texts, peaks = [symbol.text for symbol in symbols], [symbol.frame for symbol in symbols]
        traits = frames.traits.take(peaks, axis=0, mode="clip")
        fonts, doubtful = fonts_of("".join(text[0] for text in texts), traits)
        chances = confidences(symbols, load_lexicon(language).count)
        for place in doubtful:
            chances[place] = min(chances[place], STYLE_IN_DOUBT)
        parts = zip(symbols, find_boxes(frames, texts, peaks), chances, fonts, strict=True)
        return with_shifts_parted([
            Char(text, box, chance, s.alternatives, font=font, mark_confidence=mark_confidence(s))
            for s, box, chance, font in parts
            for text in s.text
        ])  # fmt: skip

    def _language_of(self, frames: NetworkOutput) -> Language:
        chosen = self.language is not Language.AUTOMATIC
        return self.language if chosen else language_of(frames.plain_reading)


def _sureness(stretch: Stretch, symbols: list[Symbol]) -> float:
    """How sure a reading is, for choosing what to read again. The lexicon may add a little."""
    if not symbols:
        return 0.0
    word = symbols[0].word
    return min(word.share, word.printed + LEXICON_LEEWAY, stretch.sureness_of_marks())


def with_high_pauses(
    model: LineModel, frames: NetworkOutput, symbols: list[Symbol]
) -> list[Symbol]:
    """Add the pause signs that a taller window shows. Its letters are smaller, so are not used."""
    usual, taller = frames.window, with_high_signs(frames.ink, frames.window)
    rise = (usual.top - taller.top) * HEIGHT / (usual.bottom - usual.top)
    ends = _word_ends(symbols)
    if not ends or (rise < LEAST_RISE and taller.left == usual.left):
        return symbols
    taller = taller.with_room_for(len(symbols))
    chances = model.look(frames.ink, taller).probabilities[:, _PAUSE_CLASSES]
    places = np.array([taller.frame_at(usual.x_at(symbols[end].frame)) for end in ends])
    distances = np.abs(np.arange(len(chances))[:, None] - places)
    owners = np.where(distances.min(axis=1) < REACH, distances.argmin(axis=1), -1)
    found = list(symbols)
    for number, end in reversed(list(enumerate(ends))):
        present = 1 - (1 - chances[owners == number]).prod(axis=0)
        if present.max() > PRINTED_FROM and symbols[end].text not in PAUSES:
            sign, share = PAUSES[present.argmax()], float(present.max())
            found.insert(end + 1, symbols[end]._replace(text=sign, share=share, alternatives=()))
    return found


def _word_ends(symbols: list[Symbol]) -> list[int]:
    """The place of each word's last letter or mark."""
    text = "".join(symbol.text[0] for symbol in symbols)
    return [word.end() - 1 for word in _WORD.finditer(text)]


def _without_stretching(symbols: list[Symbol]) -> list[Symbol]:
    """Keep a tatweel only where it ends a short word, as in هـ. By itself it is a dash."""
    text, kept = "".join(symbol.text[0] for symbol in symbols), list(symbols)
    for stroke in reversed(list(_STROKE.finditer(text))) if TATWEEL in text else ():
        start, end = stroke.span("stroke")
        first = kept[start] if stroke["word"] else kept[start]._replace(text="-")
        stretches = stroke["word"] and not _SHORT_FORM.match(text, stroke.start())
        kept[start:end] = [] if stretches else [first]
    return kept


def _tidy(symbols: list[Symbol]) -> list[Symbol]:
    """Drop spaces that part nothing, and marks that sit on no letter or come twice."""
    kept: list[Symbol] = []
    for symbol in symbols:
        if symbol.text.isalnum():  # Most of them.
            kept.append(symbol)
            continue
        previous = kept[-1].text[-1] if kept else " "
        if symbol.text == " " and previous == NON_JOINER:
            kept.pop()
        if unicodedata.combining(symbol.text[0]) or symbol.text == NON_JOINER:
            on_letter = unicodedata.category(previous) in ("Lo", "Lm", "Mn")
            stray = symbol.text == previous or not (on_letter or (kept and symbol.text in PAUSES))
        else:
            stray = symbol.text == previous == " "
        if symbol.text == FATHATAN and [s.text for s in kept[-2:]] == [FATHATAN, "ا"]:
            # Printed once, between a letter and its alef, it may be read on both.
            stray = kept[-2].share > symbol.share
            kept[-2:] = kept[-2:] if stray else kept[-1:]
        if not stray:
            kept.append(symbol)
    return kept[:-1] if kept and kept[-1].text in (" ", NON_JOINER) else kept


def _left_to_right(char: Char) -> Char:
    """A character of a left-to-right run, as it is typed."""
    others = (Alternative(text[::-1].translate(MIRRORED), p) for text, p in char.alternatives)
    return replace(char, text=char.text.translate(MIRRORED), alternatives=tuple(others))
