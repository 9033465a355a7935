"""Error rates of a text against its truth."""

from dataclasses import dataclass

from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.alphabet import (
    TYPED_TWINS,
    normalise,
    respell,
    strip_marks,
    tidy_spaces,
)

_TWINS = str.maketrans(TYPED_TWINS | {"ى": "ي", "ٱ": "ا"})


@dataclass(frozen=True)
class Errors:
    """Counts that add up over lines and pages."""

    characters: int = 0
    wrong_characters: int = 0
    words: int = 0
    wrong_words: int = 0

    def __add__(self, other: "Errors") -> "Errors":
        return Errors(
            self.characters + other.characters,
            self.wrong_characters + other.wrong_characters,
            self.words + other.words,
            self.wrong_words + other.wrong_words,
        )

    @property
    def character_rate(self) -> float:
        """Insertions, deletions and substitutions for each 100 characters of the truth."""
        return 100 * self.wrong_characters / max(self.characters, 1)

    @property
    def word_rate(self) -> float:
        return 100 * self.wrong_words / max(self.words, 1)


def count_errors(truth: str, text: str, strict: bool = False) -> Errors:
    """Count wrong characters and words, after `comparable` has prepared both texts."""
    truth, text = comparable(truth, strict), comparable(text, strict)
    words, words_read = truth.split(), text.split()
    return Errors(
        len(truth),
        Levenshtein.distance(truth, text),
        len(words),
        Levenshtein.distance(words, words_read),
    )


def comparable(text: str, strict: bool = False) -> str:
    """Prepare a text for counting errors.

    Unless `strict`, vowel marks, the digit family, look-alike signs and the dots of a final ya
    make no difference.
    """
    text = normalise(text)
    return tidy_spaces(text if strict else strip_marks(respell(text)).translate(_TWINS))
