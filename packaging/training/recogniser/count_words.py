"""Counts each language's lexicon and letter model."""

import argparse
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from mirqam.core.arabic.alphabet import LETTERS, normalise, respell, strip_marks
from mirqam.core.arabic.lexicon import COST_UNIT, LONGEST_WORD, SPELLINGS, Spelling, save_lexicon
from training.synthetic.texts import ARABIC_BOOKS, QURAN, latin_frequencies

# Older print leaves the hamza off alef and the dots off a final ya: such spellings are no errors.
OLD_SPELLING_SHARE = 0.3
PERSIAN_WEIGHTS = {"more/persian-prose": 4, "more/persian-verse": 1, "more/persian-words": 1}
LATIN_TEXT_SIZES = {"en": 1_000_000, "fr": 500_000}


def words_in(folder: Path, names: Iterable[str]) -> Counter[str]:
    text = " ".join((folder / f"{name}.txt").read_text(encoding="utf-8") for name in names)
    return Counter(re.findall(f"[{LETTERS}]+", strip_marks(respell(normalise(text)))))


def arabic_words(folder: Path) -> Counter[str]:
    words = words_in(folder, [*ARABIC_BOOKS, *QURAN])
    for word, count in list(words.items()):
        bare = re.sub("[أإآ]", "ا", word)
        for old in {bare, re.sub("ي$", "ى", word), re.sub("ي$", "ى", bare)} - {word}:
            words[old] += round(OLD_SPELLING_SHARE * count)
    return words


def persian_words(folder: Path) -> Counter[str]:
    words: Counter[str] = Counter()
    for name, weight in PERSIAN_WEIGHTS.items():
        words.update({word: weight * count for word, count in words_in(folder, [name]).items()})
    return words


def latin_words() -> Counter[str]:
    words: Counter[str] = Counter()
    for language, size in LATIN_TEXT_SIZES.items():
        shares = latin_frequencies(language).items()
        words.update({word: round(share * size) for word, share in shares if word.isalpha()})
    return words


def letter_costs(words: list[bytes], spelling: Spelling) -> NDArray[np.uint8]:
    """Witten-Bell smoothing over word types, which resemble unseen words more than tokens do."""
    symbols, longest = spelling.symbols, spelling.order
    edge = bytes(longest - 1)
    codes = np.frombuffer(edge + edge.join(words) + b"\0", np.uint8)
    grams = np.lib.stride_tricks.sliding_window_view(codes, longest)
    grams = grams[(grams[:, -1] > 0) | (grams[:, -2] > 0)]
    probabilities = np.full(symbols, 1 / symbols)
    for order in range(1, longest + 1):
        seen = np.zeros((symbols,) * order)
        np.add.at(seen, tuple(grams[:, -order:].T), 1)
        novelty = 2 * np.maximum((seen > 0).sum(axis=-1, keepdims=True), 1)
        probabilities = (seen + novelty * probabilities) / (seen.sum(-1, keepdims=True) + novelty)
    return np.asarray(np.minimum(np.round(-np.log(probabilities) / COST_UNIT), 255), np.uint8)


def write_lexicon(name: str, found: Counter[str]) -> None:
    spelling = SPELLINGS[name]
    counts: Counter[bytes] = Counter()
    for word, count in found.items():
        if len(word) <= LONGEST_WORD:
            counts[spelling.encode(word)] += count
    words = sorted(+counts)
    save_lexicon(name, +counts, letter_costs(words, spelling))
    print(f"{name}: {len(words)} words")


def main() -> None:
    parser = argparse.ArgumentParser(description="Rebuild resources/lexicon.")
    parser.add_argument("text", type=Path, help="folder of UTF-8 .txt files")
    folder = parser.parse_args().text
    write_lexicon("ar", arabic_words(folder))
    write_lexicon("fa", persian_words(folder))
    write_lexicon("latin", latin_words())


if __name__ == "__main__":
    main()
