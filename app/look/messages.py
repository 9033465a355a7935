"""Translates text that is made already, such as the library's error messages."""

import re
from functools import cache
from xml.etree import ElementTree

from PySide6.QtCore import QCoreApplication

from mirqam.app.look.language import FOLDER, isolated, language

_CONTEXT = "Errors"


def translated(message: str) -> str:
    """The message itself, if there is no translation."""
    if not message or language() == "en":
        return message
    for template, pattern in _templates():
        if found := pattern.fullmatch(message):
            parts = (
                isolated(translated(part) if part != message else part) for part in found.groups()
            )
            return QCoreApplication.translate(_CONTEXT, template).format(*parts)
    return message


def retranslated(text: str) -> str:
    """A string of the interface, from whichever language it is in to today's."""
    english, arabic = _in_both_languages().get(text, (text, text))
    return english if language() == "en" else arabic


@cache
def _in_both_languages() -> dict[str, tuple[str, str]]:
    pairs = [
        (message.findtext("source", ""), message.findtext("translation", ""))
        for file in sorted(FOLDER.glob("*_ar.ts"))
        for message in ElementTree.parse(file).iter("message")
    ]
    return {text: pair for pair in pairs for text in pair}


@cache
def _templates() -> list[tuple[str, re.Pattern[str]]]:
    """The longest first, as a short one may fit the message of another."""
    sources = [
        source.text or "" for source in ElementTree.parse(FOLDER / "core_ar.ts").iter("source")
    ]
    return [
        (source, re.compile("(.*?)".join(map(re.escape, re.split(r"\{\d+\}", source))), re.DOTALL))
        for source in sorted(sources, key=len, reverse=True)
    ]
