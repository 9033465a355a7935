"""Translates text that is made already, such as the library's error messages."""

from functools import cache
from xml.etree import ElementTree

from PySide6.QtCore import QCoreApplication

from mirqam.app.look.language import FOLDER, isolated, language
from mirqam.core.errors import Message, filled, message_of

_CONTEXT = "Errors"


def translated(said: Message | BaseException) -> str:
    """The English itself, if there is no translation."""
    message = said if isinstance(said, Message) else message_of(said)
    key = message.key.encode(errors="replace").decode()  # Qt refuses a broken file name.
    if (wording := QCoreApplication.translate(_CONTEXT, key)) == key:
        return str(message)
    parts = {
        name: isolated(translated(part) if isinstance(part, Message) else part)
        for name, part in message.arguments.items()
    }
    return filled(wording, parts)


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
