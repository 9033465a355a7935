"""Accepts and corrects whole words, and keeps the user's list of words that are never suspects."""

from collections.abc import Iterable, Set
from dataclasses import replace
from pathlib import Path

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from mirqam.core import storage
from mirqam.core.editing.suspects import Span, bare_word, core_span
from mirqam.core.editing.text import accept, amend, replace_lines, retype
from mirqam.core.encoding import decode_text
from mirqam.core.errors import MirqamError
from mirqam.core.folders import user_folder
from mirqam.core.page import Line, Page

_MOST_SENSITIVE = 0.99


def accept_words(page: Page, words: Iterable[Span], correction: str | None = None) -> Page:
    """Accept words, or correct each to the same. The punctuation round them stays."""
    lines = list(page.lines)
    for number, start, end in sorted(words, reverse=True):
        line = lines[number] = _accepted(lines[number], start, end)
        if correction is not None:
            low, high = (start + edge for edge in core_span(line.text[start:end]))
            if not correction:
                low, high = with_spare_space(line.text, low, high)
            lines[number] = retype(line, low, high, correction)
    return replace_lines(page, {number: [line] for number, line in enumerate(lines)})


def amended(page: Page, word: Span, text: str) -> tuple[Page, Span]:
    """Change a word without accepting it. Also returns where the new text stands."""
    old = list(page.lines)[word.line]
    line = amend(old, word.start, word.end, text)
    end = max(word.end + len(line.chars) - len(old.chars), word.start)
    return replace_lines(page, {word.line: [line]}), word._replace(end=end)


def retyped(page: Page, word: Span, text: str) -> tuple[Page, Span]:
    """Change a word and accept it. Also returns where the new text stands."""
    page, placed = amended(page, word, text)
    return (accept_words(page, [placed]) if text else page), placed


def with_spare_space(text: str, start: int, end: int) -> tuple[int, int]:
    """Widen a word's span to take in the space that deleting it would leave over."""
    if text[end : end + 1] == " " and text[:start][-1:] in ("", " "):
        return start, end + 1
    return start - (text[:start].endswith(" ") and end == len(text)), end


def _accepted(line: Line, start: int, end: int) -> Line:
    """Accept a word, and the space after it if that could make the word a suspect."""
    spaces = line.chars[end : len(line.chars) - len(line.text[end:].lstrip())]
    doubted = (min(char.confidence, char.mark_confidence) < _MOST_SENSITIVE for char in spaces)
    return accept(line, start, end + len(spaces) * any(doubted))


def read_words() -> frozenset[str]:
    """The listed words. Raises `MirqamError` if there is a list that cannot be read."""
    return _words_in(_read()[1].split())


def load_words() -> frozenset[str]:
    """The listed words, or none if the list cannot be read."""
    try:
        return read_words()
    except MirqamError:
        return frozenset()


def change_words(added: Iterable[str], removed: Iterable[str] = ()) -> frozenset[str]:
    """Add and remove words, and return the new list.

    The file is read again first, since another window or a text editor may have changed it.
    """
    (data, text), gone, path = _read(), _words_in(removed), _path()
    kept = [word for word in text.split() if gone.isdisjoint(_words_in([word]))]
    words = [*kept, *sorted(_words_in(added) - _words_in(kept))]
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if not data.endswith(text.encode()):  # Its encoding was a guess, so the original is kept.
            storage.write_bytes(path.with_name("words-original.txt"), data)
        storage.write_bytes(path, "".join(f"{word}\n" for word in words).encode("utf-8-sig"))
    except OSError as error:
        raise MirqamError(
            "The word list cannot be saved in {folder} ({reason}). Check that the disk has room "
            "and the folder may be written.",
            folder=path.parent,
            reason=error.strerror,
        ) from error
    return _words_in(words)


def near_words(word: str, words: Set[str]) -> list[str]:
    """Select the `words` that differ from `word` by one letter at most."""
    found = process.extract(word, sorted(words), scorer=Levenshtein.distance, score_cutoff=1)
    return [other for other, _, _ in found]


def trust(page: Page, words: Set[str]) -> Page:
    """Clear the doubt on listed words. They are not marked accepted: nobody has looked at them."""
    if not words:
        return page
    return replace_lines(page, {key: [_trust(line, words)] for key, line in enumerate(page.lines)})


def _trust(line: Line, words: Set[str]) -> Line:
    chars = list(line.chars)
    for word in line.words:
        if bare_word(word.text) in words:
            chars[word.start : word.end] = (
                replace(char, confidence=1.0) if char.text.isalnum() else char
                for char in word.chars
            )
    return replace(line, chars=tuple(chars))


def _path() -> Path:
    return user_folder("settings") / "words.txt"


def _read() -> tuple[bytes, str]:
    """The file's bytes and its text. Both are empty if there is no file yet."""
    path = _path()
    try:
        data = path.read_bytes()
        text = decode_text(data).rstrip("\x1a")  # DOS ends a file with Ctrl-Z.
        if any(char < " " for char in "".join(text.split())):
            raise UnicodeError("It is not plain text.")
    except FileNotFoundError:
        return b"", ""
    except OSError as error:
        raise MirqamError(
            "The word list {path} cannot be read ({reason}), so it is not used or changed. "
            "Close any program that has it open, and check that you may read it.",
            path=path,
            reason=error.strerror,
        ) from error
    except UnicodeError as error:
        raise MirqamError(
            "The word list {path} is damaged or in an unknown encoding, so it is not used or "
            "changed. Open it in a text editor, and save it as UTF-8.",
            path=path,
        ) from error
    return data, text


def _words_in(words: Iterable[str]) -> frozenset[str]:
    return frozenset(map(bare_word, words)) - {""}
