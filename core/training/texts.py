"""Lines of text to render: running prose, with the numbers, Latin and signs that prose lacks."""

import re
from pathlib import Path
from pydoc_data.topics import topics
from random import Random

from mirqam.core.arabic import alphabet
from mirqam.core.arabic.alphabet import LETTERS, MARKS, normalise, respell, strip_marks, tidy_spaces

BOOKS = {"modern-books": 30, "classical-books": 14, "vocalised-books": 34, "wikipedia": 34}
PAIRS = ["()", "()", "[]", "«»", "«»", '""', "﴿﴾", "{}", "<>", "''", "--"]
NUMBER_SHAPES = [
    "#", "##", "##", "###", "###", "####", "19##", "20##", "1###", "#####", "##########",
    "#.#", "##.##", "##,###", "#,###,###", "19##/##/##", "##/##/20##", "#/###", "##:##", "##%",
    "##٪", "(#)", "(##)", "[###]", "#-", "#.", "##-##", "### - ###", "# + # = ##", "## × #", "$###",
    "19##. ###", "###، ##", "##: ###", "#،###،###",
]  # fmt: skip
_VOWELS, _SHADDA = "\u064c\u064d\u064e\u064f\u0650\u0652", "\u0651"
_DOTTED_TWINS = ["بتثنيئپ", "جحخچ", "دذ", "رزرزژ", "سش", "صض", "طظ", "عغ", "فقڤ", "كگ"]
_TO_ARABIC_DIGITS = str.maketrans(alphabet.WESTERN_DIGITS, alphabet.ARABIC_DIGITS)
_KNOWN = frozenset(alphabet.ALPHABET)


def typed_as_read(text: str) -> str:
    """Text spelled as the recogniser should write it."""
    return tidy_spaces(respell(normalise(text)))


class Texts:
    def __init__(self, folder: Path) -> None:
        self.books = [(folder / f"{name}.txt").read_text(encoding="utf-8") for name in BOOKS]
        self.latin_names = sorted(set(re.findall(f"[{alphabet.LATIN}]{{2,14}}", self.books[-1])))
        self.english = re.findall(r"\b[A-Za-z]{1,12}\b[,.;:]?", " ".join(topics.values()))

    def line(self, rng: Random) -> str:
        kinds = [self._prose, self._latin_line, self._numbers, self._cell]
        kind = rng.choices(kinds, [74, 7, 6, 13])[0]
        words = [word for word in typed_as_read(kind(rng)).split() if _is_printable(word)]
        return tidy_spaces(" ".join(words)) or self.line(rng)

    def running_words(self, rng: Random, count: int) -> list[str]:
        book = rng.choices(self.books, list(BOOKS.values()))[0]
        start = rng.randrange(max(1, len(book) - 400))
        return book[start : start + 400].split()[1:-1][:count]

    def _prose(self, rng: Random) -> str:
        words = self.running_words(rng, rng.choice([1, 2, 3, 5, 6, 7, 8, 9, 10, 11]))
        for share, extra in [
            (0.25, _number), (0.1, self._latin), (0.05, self._latin_line),
            (0.1, _non_word), (0.12, _sign), (0.02, self._mail),
        ]:  # fmt: skip
            if rng.random() < share:
                words.insert(rng.randint(0, len(words)), extra(rng))
        if words and rng.random() < 0.3:
            place = rng.randrange(len(words))
            words[place] = _misprinted(words[place], rng)
        if words and rng.random() < 0.08:
            note = f"({rng.choice('123456789')})".translate(_TO_ARABIC_DIGITS)
            words[rng.randrange(len(words))] += note
        if words and rng.random() < 0.2:
            first = rng.randrange(len(words))
            last = rng.randrange(first, min(first + 3, len(words)))
            opening, closing = list(rng.choice(PAIRS))
            words[first] = opening + words[first]
            words[last] += closing
        return _spelled_by_old_habits(_partly_vowelled(" ".join(words), rng), rng)

    def _latin(self, rng: Random) -> str:
        words = [rng.choice(self.latin_names) for _ in range(rng.randint(1, 3))]
        if rng.random() < 0.3:
            words[0] = _replace_one(words[0], rng.choice(alphabet.ACCENTED), rng)
        text = " ".join(words)
        return text.upper() if rng.random() < 0.15 else text

    def _latin_line(self, rng: Random) -> str:
        start = rng.randrange(len(self.english) - 9)
        words = self.english[start : start + rng.randint(0, 6)]
        number = _number(rng, arabic_share=0)
        for extra in rng.sample([self._latin(rng), f"({self._latin(rng)})", number], 2):
            words.insert(rng.randint(0, len(words)), extra + rng.choice(["", "", *",.?'"]))
        return " ".join(words)

    def _mail(self, rng: Random) -> str:
        name, host = (rng.choice(self.latin_names).lower() for _ in range(2))
        return rng.choice([f"{name}@{host}.com", f"www.{host}.org/{name}", f"{name}_1@{host}.net"])

    def _cell(self, rng: Random) -> str:
        """So little that its scale cannot be told, as in a table or at a paragraph's end."""
        if rng.random() < 0.5:
            digits = rng.choices("00001123456789", k=rng.choice([1, 2, 2, 3, 3, 4]))
            number = "".join(digits).lstrip("0") or "0"
            return number.translate(_TO_ARABIC_DIGITS) if rng.random() < 0.7 else number
        shortest = min(self.running_words(rng, 4), key=len, default="")
        return rng.choice([shortest, shortest, f"{shortest}.", rng.choice(LETTERS)])

    def _numbers(self, rng: Random) -> str:
        share = rng.choice([0, 1, 1])
        return " ".join(_number(rng, share) for _ in range(rng.choice([1, 1, 1, 2, 4])))


def _is_printable(word: str) -> bool:
    return _KNOWN.issuperset(word) and not re.search(f"(?<![{LETTERS}{MARKS}])[{MARKS}]", word)


def _number(rng: Random, arabic_share: float = 0.6) -> str:
    number = re.sub("#", lambda _: rng.choice("0123456789"), rng.choice(NUMBER_SHAPES))
    return number.translate(_TO_ARABIC_DIGITS) if rng.random() < arabic_share else number


def _non_word(rng: Random) -> str:
    """Random letters, so that the network trusts the image over its sense of spelling."""
    return "".join(rng.choices(LETTERS, k=rng.randint(1, 6)))


def _misprinted(word: str, rng: Random) -> str:
    """One letter with other dots, so that the dots are looked at even in a common word."""
    place = rng.randrange(len(word))
    twins = "".join(group for group in _DOTTED_TWINS if word[place] in group) or word[place]
    return word[:place] + rng.choice(twins) + word[place + 1 :]


def _sign(rng: Random) -> str:
    rare = ["ﷺ"] * 5 + ["هٰذا", "ذٰلِكَ", "الرحمٰن", "عَلَىٰ", "...", "......", "* * *", "؟", "!", "؛"]
    return rng.choice([*alphabet.PUNCTUATION, *rare])


def _replace_one(word: str, char: str, rng: Random) -> str:
    place = rng.randrange(len(word))
    return word[:place] + char + word[place + 1 :]


def _partly_vowelled(text: str, rng: Random) -> str:
    """Books print a mark here and there, so the network must not supply those that it expects."""
    kept = rng.choice([1, 1, 1, 0.8, 0.4, 0.15])

    def printed(mark: re.Match[str]) -> str:
        if rng.random() > (kept**0.25 if mark[0] == _SHADDA else kept):
            return ""
        return rng.choice(_VOWELS) if mark[0] in _VOWELS and rng.random() < 0.04 else mark[0]

    return re.sub(f"[{MARKS}]", printed, text)


def _spelled_by_old_habits(text: str, rng: Random) -> str:
    """Habits of older printers: no hamza on alef, a dotless final ya, tanwin on the alef."""
    if rng.random() < 0.12:
        text = re.sub("[أإ]", "ا", strip_marks(text))
    if rng.random() < 0.12:
        text = re.sub(r"ي(?= |$)", "ى", text)
    if rng.random() < 0.5:
        text = text.replace("\u064bا", "ا\u064b")
    return text
