"""Tells Arabic from Persian, and both from other languages in their script.

Arabic and Persian share their shapes, and spell some of them with different characters.
"""

import re
from collections.abc import Sequence
from enum import StrEnum
from functools import lru_cache
from itertools import accumulate

from mirqam.core.arabic.alphabet import (
    ARABIC_DIGITS,
    LETTERS,
    NON_JOINER,
    PERSIAN_DIGITS,
    strip_marks,
)
from mirqam.core.arabic.lexicon import FOREIGN, load_lexicon

# Evidence is in log probability. One word gives only so much, so a name cannot turn a line.
MOST_EVIDENCE = 5.0
PERSIAN_ALONE = 7.0  # What a line must show to be taken for Persian with no page to go by.
FOREIGN_PASSAGE = 12.0  # What a run of lines must show to be taken for some other language.
# Added to each word's evidence, because the lexicon of other languages is small and shared.
FOREIGN_ALLOWANCE = 0.5


class Language(StrEnum):
    AUTOMATIC = "auto"
    ARABIC = "ar"
    PERSIAN = "fa"


_SPELLINGS = {
    Language.ARABIC: str.maketrans(f"یک{PERSIAN_DIGITS}{NON_JOINER}", f"يك{ARABIC_DIGITS} "),
    Language.PERSIAN: str.maketrans(f"يىك{ARABIC_DIGITS}", f"ییک{PERSIAN_DIGITS}"),
}


WORD = re.compile(f"[{LETTERS}یک]+")


def bare_words(text: str) -> list[str]:
    """The words in Arabic script, in Arabic spelling and without vowel marks."""
    return WORD.findall(strip_marks(spell(text, Language.ARABIC)))


def persian_evidence(text: str) -> float:
    """How much likelier the words are in Persian than in Arabic, in log probability."""
    arabic, persian = load_lexicon(Language.ARABIC), load_lexicon(Language.PERSIAN)
    words = bare_words(text)
    leads = (persian.log_probability(word) - arabic.log_probability(word) for word in words)
    return sum(
        min(max(lead, -MOST_EVIDENCE), MOST_EVIDENCE)
        for word, lead in zip(words, leads, strict=True)
        # Persian's letter model is the more lenient, so garbled Arabic would count for it.
        if lead < 0 or persian.count(word) or not set(word).isdisjoint("پچژگ")
    )


def foreign_lines(texts: Sequence[str]) -> list[bool]:
    """Whether each line is in a passage that is not Arabic or Persian.

    This is the likeliest labelling of the lines when each change of language has a fixed cost.
    """
    evidence, seen = list[float](), set[tuple[str, ...]]()
    for words in (tuple(bare_words(text)) for text in texts):
        # A line that comes again, as a unit does down a table's column, is no new evidence.
        evidence.append(0.0 if words in seen else sum(map(_foreign_evidence, words)))
        seen.add(words)
    before, after = _carried_over(evidence), _carried_over(evidence[::-1])[::-1]
    flags = [before[index] + own + after[index + 1] > 0 for index, own in enumerate(evidence)]
    # A short text that is foreign throughout, such as one line, need not pay to change back.
    return flags if any(flags) else [sum(evidence) > FOREIGN_PASSAGE / 2] * len(texts)


def _carried_over(evidence: list[float]) -> list[float]:
    """The evidence that reaches each line from those before it: at most the cost of a change."""
    cost = FOREIGN_PASSAGE / 2
    sums = accumulate(evidence, lambda lead, own: min(max(lead + own, -cost), cost), initial=-cost)
    return list(sums)


@lru_cache(maxsize=50_000)
def _foreign_evidence(word: str) -> float:
    """How much likelier a word is in some other language than in Arabic or Persian."""
    if len(word) < 2:  # Lone letters number lists and stand for units in any language.
        return 0.0
    foreign, known = load_lexicon(FOREIGN), map(load_lexicon, (Language.ARABIC, Language.PERSIAN))
    lead = foreign.log_probability(word) - max(lexicon.log_probability(word) for lexicon in known)
    # A word that no lexicon holds is as likely to be a name, or garbled Arabic.
    most = MOST_EVIDENCE if foreign.count(word) else 0
    return min(max(lead, -MOST_EVIDENCE), most) + FOREIGN_ALLOWANCE


def language_of(line: str) -> Language:
    return Language.PERSIAN if persian_evidence(line) > PERSIAN_ALONE else Language.ARABIC


def spell(text: str, language: Language) -> str:
    """Respell text with the characters that the language types, one character for one."""
    return text.translate(_SPELLINGS.get(language, {}))
