"""The user's own words: names and terms that are not to be doubted."""

from collections.abc import Iterable, Set
from dataclasses import replace
from pathlib import Path

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.alphabet import normalise
from mirqam.core.editing.suspects import bare_word
from mirqam.core.editing.text import replace_lines
from mirqam.core.errors import MirqamError
from mirqam.core.folders import user_folder
from mirqam.core.page import Line, Page
from mirqam.core.storage import atomic


def _path() -> Path:
    return user_folder("settings") / "words.txt"


def load_words() -> frozenset[str]:
    """One word to a line. The file may have been saved from any text editor."""
    try:
        data = _path().read_bytes()
    except OSError:
        return frozenset()
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1256")
    return _tidy(text.split())


def save_words(words: Iterable[str]) -> frozenset[str]:
    tidy, path = _tidy(words), _path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        atomic.write_bytes(path, "".join(f"{word}\n" for word in sorted(tidy)).encode())
    except OSError as error:
        raise MirqamError(
            "The word list cannot be saved in {folder} ({reason}). Check that the disk has room "
            "and the folder may be written.",
            folder=path.parent,
            reason=error.strerror,
        ) from error
    return tidy


def near_words(word: str, words: Set[str]) -> list[str]:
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


def _tidy(words: Iterable[str]) -> frozenset[str]:
    return frozenset(bare_word(normalise(word)) for word in words) - {""}
