"""Errors meant for people: each message names the cause and the remedy in plain words.

A message is given as its key, which is its English wording with `{names}` in it, and as arguments
for those names. So the window can say it in another language.
"""

import re
from collections.abc import Mapping
from typing import Self


class Message(str):
    """English text that remembers its key and arguments. An argument may be a message too."""

    key: str
    arguments: dict[str, str]

    def __new__(cls, key: str, /, **arguments: object) -> Self:
        texts = {name: _as_text(value) for name, value in arguments.items()}
        message = super().__new__(cls, filled(key, texts))
        message.key, message.arguments = key, texts
        return message


def filled(key: str, arguments: Mapping[str, str]) -> str:
    """Put arguments into a key. Other braces stay, as a program's own message may have some."""
    return re.sub(r"\{(\w+)\}", lambda found: arguments.get(found[1], found[0]), key)


def _as_text(value: object) -> str:
    return value if isinstance(value, Message) else str(value)


def message_of(error: BaseException) -> Message:
    """An error's message with its key and arguments, so that it can be translated."""
    return getattr(error, "_message", None) or Message(str(error))


class MirqamError(Exception):
    """Base of every error that is shown to the user as it is, with no traceback."""

    def __init__(self, *args: object, **arguments: object) -> None:
        if arguments:
            self._message = Message(str(args[0]), **arguments)
            args = (str(self._message),)
        super().__init__(*args)


class SourceError(MirqamError):
    """An input file cannot be read."""


class DocumentError(MirqamError):
    """A .mirqam file cannot be opened or written."""


class FontError(MirqamError):
    """A font file cannot be learnt from."""


class ProfileError(MirqamError):
    """A profile cannot be found, read or changed."""


class TemplateError(MirqamError):
    """A template cannot be found, read or saved."""


class PasswordNeeded(SourceError):
    """A PDF needs a password, and none or a wrong one was given."""


class ExportError(MirqamError):
    """An output file cannot be written."""


class ScannerError(MirqamError):
    """A scanner cannot be found or used."""


class EmptyFeeder(ScannerError):
    """The feeder has no paper. After the first page, this only means that the stack has ended."""
