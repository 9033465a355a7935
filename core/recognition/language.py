"""Decides each line's language by its whole page, because a short line cannot tell."""

import unicodedata
from dataclasses import replace

from mirqam.core.arabic.language import (
    PERSIAN_ALONE,
    Language,
    bare_words,
    foreign_lines,
    persian_evidence,
)
from mirqam.core.engines.spelling import spelled
from mirqam.core.page import Char, Line, Page, ZoneKind

# What a line must show to stand against its page, as a quotation in the other language does.
QUOTATION_EVIDENCE = 14.0
FOREIGN_CONFIDENCE = 0.25  # The most for a foreign letter: a suspect at any sensitivity.


def with_language(page: Page, chosen: Language) -> Page:
    """Spell each line as Arabic or Persian, and highlight what is in neither language.

    The spelling stays if a language was `chosen`.
    """
    if chosen is Language.AUTOMATIC:
        page = _respelled(page)
    return with_foreign_marked(page)


def with_foreign_marked(page: Page) -> Page:
    """Make suspects of passages that are not Arabic or Persian, and flag a page that is mostly so.

    The recogniser reads a letter that it lacks as the nearest one that it has, and is sure of it.
    So no word of such a passage can be trusted.
    """
    lines = [
        line for zone in page.zones if zone.kind is not ZoneKind.LETTERS for line in zone.lines
    ]
    texts = [line.read for line in lines]
    passages = [line for line, flag in zip(lines, foreign_lines(texts), strict=True) if flag]
    if not passages:
        return replace(page, foreign=False)
    foreign_words = sum(len(bare_words(line.read)) for line in passages)
    is_foreign = 2 * foreign_words > sum(len(bare_words(text)) for text in texts)
    doubted = {id(line) for line in (lines if is_foreign else passages) if not line.touched}

    def marked(line: Line) -> Line:
        return (
            replace(line, chars=tuple(map(_doubted, line.chars))) if id(line) in doubted else line
        )

    zones = (replace(zone, lines=tuple(map(marked, zone.lines))) for zone in page.zones)
    return replace(page, zones=tuple(zones), foreign=is_foreign)


def _doubted(char: Char) -> Char:
    """Make a suspect of an Arabic letter or digit. Urdu and Sindhi shape some digits otherwise."""
    if not (char.text.isalnum() and "ARABIC" in unicodedata.name(char.text, "")):
        return char
    return replace(char, confidence=min(char.confidence, FOREIGN_CONFIDENCE))


def _respelled(page: Page) -> Page:
    # Separate handwritten letters are Arabic, and make no words to judge by.
    printed = [zone for zone in page.zones if zone.kind is not ZoneKind.LETTERS]
    evidence = {line.text: persian_evidence(line.text) for zone in printed for line in zone.lines}
    lean = QUOTATION_EVIDENCE if sum(evidence.values()) > PERSIAN_ALONE else -QUOTATION_EVIDENCE

    def settled(line: Line) -> Line:
        shown = evidence[line.text]
        if line.touched or max(shown + lean, shown) <= 0:
            return line
        language = Language.PERSIAN if shown + lean > 0 else Language.ARABIC
        chars = tuple(spelled(char, language) for char in line.chars)
        return replace(line, chars=chars, read="".join(char.text for char in chars))

    zones = (
        zone
        if zone.kind is ZoneKind.LETTERS
        else replace(zone, lines=tuple(map(settled, zone.lines)))
        for zone in page.zones
    )
    return replace(page, zones=tuple(zones))
