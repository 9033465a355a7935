"""Settles by the whole page whether each line is Arabic or Persian: a short line cannot tell."""

from dataclasses import replace

from mirqam.core.arabic.language import PERSIAN_ALONE, Language, persian_evidence
from mirqam.core.engines.protocol import Engine
from mirqam.core.engines.spelling import spelled
from mirqam.core.page import Line, Page, ZoneKind

# What a line must show to stand against its page, as a quotation in the other language does.
QUOTATION_EVIDENCE = 14.0


def with_language(page: Page, engine: Engine) -> Page:
    """Nothing changes if the engine was told the language, or reads only Arabic."""
    if getattr(engine, "language", None) is not Language.AUTOMATIC:
        return page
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
