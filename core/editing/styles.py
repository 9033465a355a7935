"""Sets and clears bold, italic and the other styles."""

import unicodedata
from collections.abc import Iterable
from dataclasses import replace

from mirqam.core.arabic.alphabet import SHIFTED_DIGITS
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.text import replace_lines
from mirqam.core.page import SHIFTED, Char, Page, Style


def shared_styles(page: Page, spans: Iterable[Span]) -> Style:
    """The styles that all these characters have. Spaces count only if there is nothing else."""
    lines = list(page.lines)
    chars = [char for number, start, end in spans for char in lines[number].chars[start:end]]
    shared = ~Style(0) if chars else Style(0)
    for styles in {c.font.styles for c in [c for c in chars if c.text.strip()] or chars}:
        shared &= styles
    return shared


def switched(styles: Style, style: Style, on: bool) -> Style:
    """Turn one style on or off. Raised and lowered exclude each other."""
    if not on:
        return styles & ~style
    return styles & ~SHIFTED | style if style in SHIFTED else styles | style


def set_style(page: Page, spans: Iterable[Span], style: Style, on: bool) -> Page:
    """Turn a style on or off, as the user's choice. A vowel mark goes with its letter."""

    def styled(char: Char) -> Char:
        styles = switched(char.font.styles, style, on)
        if style in SHIFTED and char.text in SHIFTED_DIGITS:  # Or ⁶ would stay as it is.
            char = replace(char, text=str(unicodedata.digit(char.text)))
        return replace(char, font=char.font._replace(styles=styles, chosen=True))

    lines = dict(enumerate(page.lines))
    for number, start, end in spans:
        chars = list(lines[number].chars)
        while 0 < start < end and unicodedata.combining(chars[start].text):
            start -= 1
        while start < end < len(chars) and unicodedata.combining(chars[end].text):
            end += 1
        if start < end:
            chars[start:end] = map(styled, chars[start:end])
            lines[number] = replace(lines[number], chars=tuple(chars))
    return replace_lines(page, {number: [line] for number, line in lines.items()})


def styles_to_draw(char: Char) -> Style:
    """A character's styles, less the shift that a figure such as ⁶ has built in."""
    styles = char.font.styles
    built_in = styles and unicodedata.decomposition(char.text).startswith(("<super>", "<sub>"))
    return styles & ~SHIFTED if built_in else styles
