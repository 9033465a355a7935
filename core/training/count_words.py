"""Counts the lexicon and the letter model from a folder of text files."""

import argparse
import re
from collections import Counter
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from mirqam.core.arabic import lexicon
from mirqam.core.arabic.alphabet import LETTERS, normalise, strip_marks
from mirqam.core.arabic.lexicon import COST_UNIT, LONGEST_WORD, ORDER, SYMBOLS, encode

# Older print leaves the hamza off alef and the dots off a final ya: such spellings are no errors.
OLD_SPELLING_SHARE = 0.3


def count_words(folder: Path) -> Counter[bytes]:
    words: Counter[str] = Counter()
    for path in sorted(folder.glob("*.txt")):
        text = strip_marks(normalise(path.read_text(encoding="utf-8")))
        words.update(re.findall(f"[{LETTERS}]+", text))
    counts: Counter[bytes] = Counter()
    for word, count in words.items():
        if len(word) <= LONGEST_WORD:
            counts[encode(word)] += count
            bare = re.sub("[أإآ]", "ا", word)
            for old in {bare, re.sub("ي$", "ى", word), re.sub("ي$", "ى", bare)} - {word}:
                counts[encode(old)] += round(OLD_SPELLING_SHARE * count)
    return +counts


def letter_costs(words: list[bytes]) -> NDArray[np.uint8]:
    """Witten-Bell smoothing over word types, which resemble unseen words more than tokens do."""
    edge = bytes(ORDER - 1)
    codes = np.frombuffer(edge + edge.join(words) + b"\0", np.uint8)
    grams = np.lib.stride_tricks.sliding_window_view(codes, ORDER)
    grams = grams[(grams[:, -1] > 0) | (grams[:, -2] > 0)]
    probabilities = np.full(SYMBOLS, 1 / SYMBOLS)
    for order in range(1, ORDER + 1):
        seen = np.zeros((SYMBOLS,) * order)
        np.add.at(seen, tuple(grams[:, -order:].T), 1)
        novelty = 2 * np.maximum((seen > 0).sum(axis=-1, keepdims=True), 1)
        probabilities = (seen + novelty * probabilities) / (seen.sum(-1, keepdims=True) + novelty)
    return np.asarray(np.minimum(np.round(-np.log(probabilities) / COST_UNIT), 255), np.uint8)


def main() -> None:
    parser = argparse.ArgumentParser(description="Rebuild resources/lexicon.")
    parser.add_argument("text", type=Path, help="folder of UTF-8 .txt files")
    counts = count_words(parser.parse_args().text)
    words = sorted(counts)
    np.save(lexicon.FOLDER / "words.npy", np.array(words, f"S{LONGEST_WORD}"))
    np.save(lexicon.FOLDER / "counts.npy", np.array([min(counts[w], 65535) for w in words], "u2"))
    np.save(lexicon.FOLDER / "letters.npy", letter_costs(words))
    print(len(words), "words")


if __name__ == "__main__":
    main()
