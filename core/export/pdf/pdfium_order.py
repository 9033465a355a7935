"""What pdfium must be told, for a line to come out of it in logical order.

It does not apply the Unicode bidi algorithm. It cuts a line into stretches of one kind of
character, and in an Arabic line reverses their order: `Visual Studio` becomes `Studio Visual`.
A line is Arabic to it if more of its stretches are Arabic than Latin.
"""

import re
import unicodedata
from itertools import groupby

from mirqam.core.arabic.order import MIRRORED, is_left_to_right

_LEFT, _RIGHT, _WEAK, _NEUTRAL = range(4)
_INVISIBLE_STRETCH = "\u200f\x93"  # A direction mark, and a control that pdfium does not copy.
_UNTURNED = str.maketrans(")]}»>", "([{«<")
_KINDS = {"L": _LEFT, "R": _RIGHT, "AL": _RIGHT}
_KINDS |= dict.fromkeys(("AN", "EN", "NSM", "CS", "ES", "ET", "BN"), _WEAK)


def told_to_pdfium(logical: str, shown: str) -> list[str]:
    """For each character shown, from the left: what pdfium must take it for, or nothing.

    Only runs of Latin are mended. Its versions differ on Arabic in a replacement text, and pdf.js
    loses the spaces beside one, which is too much to pay for every comma after a number.
    """
    needed, told = _needed(logical), [""] * len(shown)
    for run in re.finditer("[^\u0600-\u06ff]+", shown):
        start, end = run.span()
        start += shown[start] == " " == needed[start]
        while end > start and shown[end - 1] == needed[end - 1] and _kind(shown[end - 1]) != _LEFT:
            end -= 1
        own, seen = needed[start:end], shown[start:end]
        same = sorted(own.translate(_UNTURNED)) == sorted(seen.translate(_UNTURNED))
        if own != seen and same and _LEFT in map(_kind, own):
            told[start:end] = own
    return told


def padding(logical: str) -> str:
    """Invisible stretches, enough for an Arabic line that is full of Latin to count as Arabic."""
    kinds = [kind for kind, _ in groupby(logical, _kind)]
    is_arabic = _RIGHT in kinds and not is_left_to_right(logical)
    return _INVISIBLE_STRETCH * (kinds.count(_LEFT) - kinds.count(_RIGHT) + 1) * is_arabic


def _needed(logical: str) -> str:
    """The characters from left to right that pdfium would turn into this text."""
    stretches = [(kind, "".join(chars)) for kind, chars in groupby(logical, _kind)]
    kinds = [kind for kind, _ in stretches]
    is_arabic = kinds.count(_RIGHT) > kinds.count(_LEFT) or bool(padding(logical))
    parts, turned = [], is_arabic
    for kind, text in stretches:
        turned = kind == _RIGHT or (turned and kind != _LEFT)
        parts.append(text[::-1].translate(MIRRORED) if turned and kind != _WEAK else text)
    return "".join(reversed(parts) if is_arabic else parts)


def _kind(char: str) -> int:
    return _KINDS.get(unicodedata.bidirectional(char), _NEUTRAL)
