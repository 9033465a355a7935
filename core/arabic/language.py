"""Arabic and Persian share their shapes, and spell some of them with different characters."""

import re
from enum import StrEnum

from mirqam.core.arabic.alphabet import (
    ARABIC_DIGITS,
    LETTERS,
    NON_JOINER,
    PERSIAN_DIGITS,
    strip_marks,
)
from mirqam.core.arabic.lexicon import load_lexicon

# Evidence is in log probability. One word gives only so much, so a name cannot turn a line.
MOST_EVIDENCE = 5.0
PERSIAN_ALONE = 7.0  # What a line must show to be taken for Persian with no page to go by.


class Language(StrEnum):
    AUTOMATIC = "auto"
    ARABIC = "ar"
    PERSIAN = "fa"


_SPELLINGS = {
    Language.ARABIC: str.maketrans(f"یک{PERSIAN_DIGITS}{NON_JOINER}", f"يك{ARABIC_DIGITS} "),
    Language.PERSIAN: str.maketrans(f"يىك{ARABIC_DIGITS}", f"ییک{PERSIAN_DIGITS}"),
}


WORD = re.compile(f"[{LETTERS}یک]+")


def persian_evidence(text: str) -> float:
    """Above 0 where the words are likelier in Persian than in Arabic."""
    arabic, persian = load_lexicon(Language.ARABIC), load_lexicon(Language.PERSIAN)
    words = WORD.findall(strip_marks(spell(text, Language.ARABIC)))
    leads = (persian.log_probability(word) - arabic.log_probability(word) for word in words)
    return sum(
        min(max(lead, -MOST_EVIDENCE), MOST_EVIDENCE)
        for word, lead in zip(words, leads, strict=True)
        # Persian's letter model is the more lenient, so garbled Arabic would count for it.
        if lead < 0 or persian.count(word) or not set(word).isdisjoint("پچژگ")
    )


def language_of(line: str) -> Language:
    return Language.PERSIAN if persian_evidence(line) > PERSIAN_ALONE else Language.ARABIC


def spell(text: str, language: Language) -> str:
    """The same shapes as the language types them, one character for one."""
    return text.translate(_SPELLINGS.get(language, {}))
