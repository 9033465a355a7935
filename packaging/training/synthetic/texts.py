"""Lines of text to render: running prose, with the numbers, Latin and signs that prose lacks."""

import re
from enum import Enum, auto
from itertools import accumulate
from pathlib import Path
from random import Random
from string import ascii_uppercase

from mirqam.core.arabic import alphabet
from mirqam.core.arabic.alphabet import (
    LETTERS,
    MARKS,
    TATWEEL,
    by_shape,
    normalise,
    respell,
    strip_marks,
    tidy_spaces,
)
from training.synthetic import figures

ARABIC_BOOKS = {
    "modern-books": 30, "classical-books": 12, "vocalised-books": 16, "more/arabic-vowelled": 12,
    "wikipedia": 36,
}  # fmt: skip
VOWELLED_BOOKS = {"more/arabic-vowelled": 1}
PERSIAN_BOOKS = {"more/persian-prose": 5, "more/persian-verse": 4, "more/persian-words": 1}
QURAN = {"more/quran-uthmani": 1}
LATIN_WORDS = 30_000  # The commonest of each language.
PAIRS = ["()", "()", "[]", "«»", "«»", '""', "﴿﴾", "{}", "<>", "''", "--"]
KAF_LIGATURE = re.compile(f"ك[{MARKS}]*[تثنل]")
_VOWELS, _SHADDA = "\u064c\u064d\u064e\u064f\u0650\u0652", "\u0651"
_DOTTED_TWINS = ["بتثنيئپ", "جحخچ", "دذ", "رزرزژ", "سش", "صض", "طظ", "عغ", "فقڤ", "كگ"]
_LAST_TATWEEL = re.compile(f"(?<=[بفكله]){TATWEEL}++(?![{MARKS}]*[\u0621-\u06d3])")
_DAGGER_WORDS = re.compile("ه(?=ذ[اهي]|ؤلا|كذا)|ذ(?=لك)|ل(?=كن)|(?<=الرح)م(?=ن)|(?<=إ)ل(?=ه)")
_KNOWN = frozenset(alphabet.ALPHABET)


class Script(Enum):
    """What a line needs of its typeface."""

    ARABIC = auto()
    PERSIAN = auto()
    QURANIC = auto()


def typed_as_read(text: str) -> str:
    """Text spelled as the network should read it."""
    text = TATWEEL.join(map(normalise, _LAST_TATWEEL.split(text)))
    return tidy_spaces(re.sub(f" +(?=[{alphabet.PAUSES}])", "", respell(by_shape(text))))


def with_medallions(verses: str) -> str:
    """Put the verse sign at each verse's number, which the Quran's texts give bare."""
    return re.sub(f"[{alphabet.ARABIC_DIGITS}]+", alphabet.VERSE_END + r"\g<0>", verses)


def verse_number(rng: Random) -> str:
    number = str(rng.randint(1, rng.choice([9, 99, 99, 286])))
    return alphabet.VERSE_END + number.translate(figures.TO_ARABIC_DIGITS)


def latin_frequencies(language: str) -> dict[str, float]:
    from wordfreq import get_frequency_dict

    words = list(get_frequency_dict(language, "small").items())[:LATIN_WORDS]
    return {word: share for word, share in words if re.fullmatch(f"[{alphabet.LATIN}']+", word)}


class Texts:
    def __init__(self, folder: Path) -> None:
        names = [*ARABIC_BOOKS, *PERSIAN_BOOKS, *QURAN]
        self.books = {name: (folder / f"{name}.txt").read_text(encoding="utf-8") for name in names}
        found = re.findall(f"[{alphabet.LATIN}]{{2,14}}", self.books["wikipedia"])
        self.latin_names = sorted(set(found))
        # Flattened, so that rare words and their letters come up often enough.
        self.latin = {
            language: (list(words), list(accumulate(share**0.75 for share in words.values())))
            for language in ("en", "fr")
            if (words := latin_frequencies(language))
        }

    def line(self, rng: Random) -> tuple[str, Script]:
        kind, script = rng.choices(
            [
                (self._prose, Script.ARABIC),
                (self._vowelled, Script.ARABIC),
                (self._persian, Script.PERSIAN),
                (self._verses, Script.QURANIC),
                (self.latin_line, Script.ARABIC),
                (self._numbers, Script.ARABIC),
                (self._cell, Script.ARABIC),
                (self._apparatus, Script.ARABIC),
            ],
            [36, 11, 14, 8, 22, 13, 12, 3],
        )[0]
        words = [word for word in typed_as_read(kind(rng)).split() if _is_printable(word)]
        return (tidy_spaces(" ".join(words)), script) if words else self.line(rng)

    def running_words(
        self, rng: Random, count: int, shelf: dict[str, int] = ARABIC_BOOKS
    ) -> list[str]:
        book = self.books[rng.choices(list(shelf), list(shelf.values()))[0]]
        start = rng.randrange(max(1, len(book) - 400))
        return book[start : start + 400].split()[1:-1][:count]

    def _prose(self, rng: Random) -> str:
        words = self.running_words(rng, rng.choice([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]))
        for share, extra in [
            (0.35, figures.number), (0.04, figures.quantity), (0.1, self._names),
            (0.1, self._latin_phrase), (0.05, figures.reference),
            (0.1, _non_word), (0.15, figures.sign), (0.04, self._code), (0.02, self._persian_name),
            (0.4, figures.honorific), (0.07, figures.with_tatweel), (0.05, figures.formula),
            (0.14, figures.power), (0.4, self._kaf_word), (0.3, figures.round_sum),
            (0.08, _hamza_word),
        ]:  # fmt: skip
            if rng.random() < share:
                words.insert(rng.randint(0, len(words)), extra(rng))
        if rng.random() < 0.06:  # Old books part a verse's halves so.
            words.insert(len(words) // 2, "*")
        if words and rng.random() < 0.45:
            words[rng.randrange(len(words))] += rng.choice([".", ".", "..", "...", "..."])
        if words and rng.random() < 0.15:
            words[rng.randrange(len(words))] += figures.note_mark(rng)
        return _spelled_by_old_habits(_partly_vowelled(_dressed(words, rng), rng), rng)

    def _vowelled(self, rng: Random) -> str:
        """Vowelled text with more nunation than prose has: its marks are most easily confused."""
        text = " ".join(self.running_words(rng, rng.randint(2, 8), VOWELLED_BOOKS))
        text = _with_dagger_alefs(text) if rng.random() < 0.3 else text
        if rng.random() < 0.1:
            text = text.replace(" ", f" {figures.honorific(rng)} ", 1)
        nunated = str.maketrans("\u064f\u0650", "\u064c\u064d")
        return re.sub(
            "[\u064f\u0650](?= )", lambda end: rng.choice([end[0], end[0].translate(nunated)]), text
        )

    def _persian(self, rng: Random) -> str:
        words = self.running_words(rng, rng.randint(2, 12), PERSIAN_BOOKS)
        words = [_with_persian_marks(word, rng) for word in words]
        if rng.random() < 0.25:
            words.insert(rng.randint(0, len(words)), figures.number(rng, arabic_share=0.95))
        return _dressed(words, rng)

    def _kaf_word(self, rng: Random) -> str:
        """A word whose dots lie against the stroke of a kaf, where they look like a shadda."""
        words = self.running_words(rng, 80, rng.choice([ARABIC_BOOKS, VOWELLED_BOOKS]))
        found = [word for word in words if KAF_LIGATURE.search(word)]
        return max(found, key=lambda word: bool(re.search("ك.ا", strip_marks(word))), default="")

    def _persian_name(self, rng: Random) -> str:
        words = self.running_words(rng, 40, PERSIAN_BOOKS)
        return next((word for word in words if set(word) & set("پچژگ") and word.isalpha()), "")

    def _verses(self, rng: Random) -> str:
        words = list(map(with_medallions, self.running_words(rng, rng.randint(1, 7), QURAN)))
        words = [_with_pause(word, rng) if rng.random() < 0.25 else word for word in words]
        for _ in range(rng.choice([0, 1, 1, 2])):
            words.insert(rng.randint(0, len(words)), verse_number(rng))
        text = " ".join(words)
        if rng.random() < 0.3:
            text = " ".join([*self.running_words(rng, rng.randint(0, 2)), f"﴿{text}﴾"])
        return text

    def _apparatus(self, rng: Random) -> str:
        """The variant readings under a critical edition, where a letter names each manuscript."""
        entries = []
        for _ in range(rng.randint(2, 3)):
            lemma, variant = (" ".join(self.running_words(rng, rng.randint(1, 2))) for _ in "lv")
            shape = rng.choice(["{0} {2}: {1} {3}", "{0}] {1} {2}", "{0}: - {2}", "{0}] + {1}"])
            entries.append(shape.format(lemma, variant, *rng.choices("ابجدسصطعقكلمني", k=2)))
        return rng.choice([" || ", " || ", " | ", "، "]).join(entries)

    def _names(self, rng: Random) -> str:
        words = [rng.choice(self.latin_names) for _ in range(rng.randint(1, 3))]
        if rng.random() < 0.3:
            words[0] = _replace_one(words[0], rng.choice(alphabet.ACCENTED), rng)
        if rng.random() < 0.25:  # An acronym. Its I looks like alef, l and 1.
            words[0] = "".join(rng.choices(ascii_uppercase + "IIIIIO", k=rng.randint(2, 4)))
        text = " ".join(words)
        text = text.replace(" ", " & ", 1) if rng.random() < 0.1 else text
        return text.upper() if rng.random() < 0.15 else text

    def _latin_phrase(self, rng: Random, longest: int = 4, shortest: int = 1) -> str:
        language = rng.choice(["en", "en", "fr"])
        known, weights = self.latin[language]
        text = " ".join(rng.choices(known, cum_weights=weights, k=rng.randint(shortest, longest)))
        if language == "fr":
            text = re.sub(r"\b([ldjcsn]|qu) (?=[aeéiouhœ])", r"\1'", text)
            text = re.sub(
                r"(?<!\S)(?=[aeéiouh]\w{3})", lambda _: rng.choice(["", "l'", "L'", "d'"]), text
            )
            text = text.replace("oe", "œ") + rng.choice([""] * 6 + [" l'œil", " Noël", " où ça"])
        return rng.choice([text, text.capitalize()] * 2 + [text.title(), text.upper()])

    def latin_line(self, rng: Random) -> str:
        words = self._latin_phrase(rng, 8).split()
        if rng.random() < 0.45:  # Words rich in the letters whose capitals differ only in size.
            words = sorted(self._latin_phrase(rng, 60, 40).split(), key=_like_capitals)
            return " ".join(rng.sample(words[-12:], rng.randint(2, 6)))
        for share, extra in [
            (0.3, self._names(rng)), (0.15, f"({self._names(rng)})"), (0.15, self._code(rng)),
            (0.4, figures.number(rng, arabic_share=0)), (0.1, figures.formula(rng)),
            (0.2, " ".join(self.running_words(rng, rng.randint(1, 2)))),
        ]:  # fmt: skip
            if rng.random() < share:
                words.insert(rng.randint(0, len(words)), extra)
        return " ".join(word + rng.choice([""] * 30 + [*",,,...?':;"]) for word in words)

    def _code(self, rng: Random) -> str:
        name, other = (rng.choice(self.latin_names)[: rng.randint(1, 9)] for _ in range(2))
        return figures.code(rng, name, other)

    def _cell(self, rng: Random) -> str:
        """Text so short that its scale is hard to tell, as in a table or at a paragraph's end."""
        word = min(self.running_words(rng, 3), key=len, default="")
        cells = [word, f"{word}.", rng.choice(LETTERS), rng.choice("-—*✓×/"), self._code(rng)]
        cells += [figures.small_number(rng), figures.list_marker(rng), self._latin_phrase(rng, 1)]
        cells += [figures.quantity(rng), figures.sign(rng), "/" * rng.randint(4, 20)]
        cells += [figures.honorific(rng)]
        return rng.choices(cells, [20, 5, 6, 4, 6, 42, 10, 7, 9, 3, 2, 8])[0]

    def _numbers(self, rng: Random) -> str:
        share = rng.choice([0, 1])
        if rng.random() < 0.06:
            return " ".join(rng.choice([figures.formula, figures.power])(rng) for _ in range(2))
        return " ".join(figures.number(rng, share) for _ in range(rng.choice([1, 1, 1, 2, 4])))


def _is_printable(word: str) -> bool:
    return _KNOWN.issuperset(word) and not re.search(f"(?<![{LETTERS}{MARKS}])[{MARKS}]", word)


def _dressed(words: list[str], rng: Random) -> str:
    """Add a misprint, brackets or a list's marker now and then."""
    words = [word for word in words if word]
    if words and rng.random() < 0.25:
        place = rng.randrange(len(words))
        words[place] = _misprinted(words[place], rng)
    if words and rng.random() < 0.2:
        first = rng.randrange(len(words))
        last = rng.randrange(first, min(first + 3, len(words)))
        opening, closing = list(rng.choice(PAIRS))
        words[first] = opening + words[first]
        words[last] += closing
    return " ".join([figures.list_marker(rng)] * (rng.random() < 0.22) + words)


def _with_pause(word: str, rng: Random) -> str:
    """Add a pause sign, some of which occur only a dozen times in the whole Quran."""
    sign = rng.choice(alphabet.PAUSES + "\u06db" * 2)
    is_word = re.fullmatch(f"[{LETTERS}{MARKS}]{{3,}}", word)
    return word.rstrip(alphabet.PAUSES) + sign if is_word else word


def _with_persian_marks(word: str, rng: Random) -> str:
    """Mark the ezafe and a vowel here and there, as editions of the Persian classics do."""
    if not word.isalpha() or rng.random() > 0.1:
        return word
    if rng.random() < 0.6:
        return word + ("\u0654" if word[-1] == "ه" else "\u0650")
    return word[0] + rng.choice("\u064e\u064f\u0650\u0651") + word[1:]


def _hamza_word(rng: Random) -> str:
    """A word that ends in a bare أ, on which vowelled books mostly put a mark too."""
    return rng.choice(["خطأ", "خطأ", "الخطأ", "مبدأ", "نبأ", "ملجأ", "بدأ", "قرأ", "مرفأ"])


def _non_word(rng: Random) -> str:
    """Random letters, so that the network trusts the image over its sense of spelling."""
    return "".join(rng.choices(LETTERS, k=rng.randint(1, 6)))


def _misprinted(word: str, rng: Random) -> str:
    """Change one letter's dots, so that the network looks at them even in a common word."""
    place = rng.randrange(len(word))
    twins = "".join(group for group in _DOTTED_TWINS if word[place] in group) or word[place]
    return word[:place] + rng.choice(twins) + word[place + 1 :]


def _replace_one(word: str, char: str, rng: Random) -> str:
    place = rng.randrange(len(word))
    return word[:place] + char + word[place + 1 :]


def _partly_vowelled(text: str, rng: Random) -> str:
    """Drop some vowel marks, as books do, so that the network does not learn to supply them."""
    kept = rng.choice([1, 1, 1, 0.8, 0.4, 0.15])

    def printed(mark: re.Match[str]) -> str:
        if rng.random() > (kept**0.25 if mark[0] == _SHADDA else kept):
            return ""
        return rng.choice(_VOWELS) if mark[0] in _VOWELS and rng.random() < 0.04 else mark[0]

    return re.sub(f"[{alphabet.VOWELS}]", printed, text)


def _with_dagger_alefs(text: str) -> str:
    """Mark the long a that is not spelled out, as careful editions do."""
    text = re.sub(f"ى(?![{LETTERS}{MARKS}])", "ى" + alphabet.DAGGER_ALEF, text)
    return _DAGGER_WORDS.sub(r"\g<0>" + alphabet.DAGGER_ALEF, text)


def _spelled_by_old_habits(text: str, rng: Random) -> str:
    """Respell as older printers do: no hamza on alef, a dotless final ya, tanwin on the alef."""
    if rng.random() < 0.12:
        text = re.sub("[أإ]", "ا", strip_marks(text))
    if rng.random() < 0.12:
        text = re.sub(r"ي(?= |$)", "ى", text)
    if rng.random() < 0.15:
        text = _with_dagger_alefs(text)
    if rng.random() < 0.5:
        text = text.replace("\u064bا", "ا\u064b")
    return text


def _like_capitals(word: str) -> int:
    return len(re.findall("[cosvwxz]", word.lower()))
