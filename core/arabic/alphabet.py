"""The characters that Mirqam reads, and the one spelling in which it stores text."""

import re
import unicodedata

LETTERS = "ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكلمنهوىيپچڤگژٱ"
DAGGER_ALEF = "\u0670"
VOWELS = "\u064b\u064c\u064d\u064e\u064f\u0650\u0651\u0652" + DAGGER_ALEF
PAUSES = "\u06d6\u06d7\u06d8\u06d9\u06da\u06db"  # The Quran's; each is typed after a space.
# Madda and hamza where no letter has them built in, and the small signs of Quranic spelling.
SMALL_SIGNS = "\u0653\u0654\u06dc\u06df\u06e0\u06e2\u06e5\u06e6\u06e7\u06ed"
MARKS = VOWELS + SMALL_SIGNS + PAUSES
ARABIC_DIGITS = "٠١٢٣٤٥٦٧٨٩"
PERSIAN_DIGITS = "۰۱۲۳۴۵۶۷۸۹"
WESTERN_DIGITS = "0123456789"
DIGITS = ARABIC_DIGITS + WESTERN_DIGITS
ACCENTED = "éèêëàâäçîïôöùûüñáíóúœßÉÀÇāīūḥṣḍṭẓšğ"
LATIN = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ" + ACCENTED
BULLETS = "•○■◆❖➢☐☑☒✓"
PUNCTUATION = ".,:;!?،؛؟()[]{}«»﴿﴾\"'-—_/\\|*+=%٪٫٬&@#<>$€£°×÷±§©←→" + BULLETS
VERSE_END = "\u06dd"  # The medallion round the verse number that follows it.
# The signs that Islamic books set after a name, and the words that each stands for.
HONORIFICS = {
    "ﷺ": "صلى الله عليه وسلم", "ﷻ": "جل جلاله", "\ufdfe": "سبحانه وتعالى", "\ufdff": "عز وجل",
    "\ufd40": "رحمه الله", "\ufd41": "رضي الله عنه", "\ufd42": "رضي الله عنها",
    "\ufd43": "رضي الله عنهم", "\ufd44": "رضي الله عنهما", "\ufd45": "رضي الله عنهن",
    "\ufd46": "صلى الله عليه وآله", "\ufd47": "عليه السلام", "\ufd48": "عليهم السلام",
    "\ufd49": "عليهما السلام", "\ufd4a": "عليه الصلاة والسلام", "\ufd4b": "قدس سره",
    "\ufd4c": "صلى الله عليه وآله وسلم", "\ufd4d": "عليها السلام", "\ufd4e": "تبارك وتعالى",
    "\ufd4f": "رحمهم الله",
}  # fmt: skip
SIGNS = "".join(HONORIFICS) + "۞" + VERSE_END
RAISED_DIGITS, LOWERED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"
SHIFTED_DIGITS = RAISED_DIGITS + LOWERED_DIGITS
NON_JOINER = "\u200c"
TATWEEL = "\u0640"  # Read only at a word's end, as in هـ.
# Shapes, not languages: Persian yeh, kaf and digits are read as their Arabic twins.
ALPHABET = " " + LETTERS + MARKS + DIGITS + LATIN + PUNCTUATION + SIGNS + NON_JOINER + TATWEEL
LEFT_TO_RIGHT_MARK = "\u200e"  # Not printed: it keeps a grouped number in its order.
DIRECTION_MARKS = LEFT_TO_RIGHT_MARK + "\u200f"
JOINERS = TATWEEL + "\u200d"  # They give a letter its joined form, as in هـ.
UNSPELLED = JOINERS + DIRECTION_MARKS  # Kept where they are typed, but no part of a spelling.
REJECTED = "~"
# Characters that transcribers commonly type as another.
TYPED_TWINS = dict(zip(ARABIC_DIGITS + ",;?—٪﴿﴾٫٬", WESTERN_DIGITS + "،؛؟-%()،،", strict=True))

_UNSPELLED = re.compile(f"[{UNSPELLED}]")
_INVISIBLE = re.compile("[\u061c\u200b\u202a-\u202e\u2066-\u2069\ufeff]")
_IDLE_NON_JOINER = re.compile(r"(?<![\u0621-\u06d3])\u200c+|\u200c+(?![\u0621-\u06d3])")
# Presentation forms, less the ornate brackets and word signs: those are characters of their own.
_PRESENTATION = re.compile("[\ufb50-\ufd3d\ufd50-\ufdc7\ufdf2\ufe70-\ufefc]")
_KEYBOARD_HABITS = str.maketrans(
    f"یکھ{PERSIAN_DIGITS}“”„‘’–−\u00a0\u06e1٭□▪●", f'يكه{ARABIC_DIGITS}"""\'\'-- \u0652*☐■•'
) | str.maketrans(SHIFTED_DIGITS, WESTERN_DIGITS * 2)
_FINAL_PERSIAN_YEH = re.compile(f"ی(?![{MARKS}]*[{LETTERS[1:]}یک])")
_WITHOUT_MARKS = str.maketrans("", "", MARKS)
_NO_LETTER = re.compile(rf"[^\w{''.join(HONORIFICS)}]|[_{TATWEEL}{MARKS}]")
_BARE = str.maketrans("أإآٱىیک", "ااااييك")


def normalise(text: str) -> str:
    """Put text as it is read and compared: `as_typed`, less tatweel and direction marks."""
    return as_typed(_UNSPELLED.sub("", _without_forms(text)))


def as_typed(text: str) -> str:
    """The user's text as it is stored: NFC, with no presentation forms or direction overrides."""
    text = _without_forms(text)
    return unicodedata.normalize("NFC", _IDLE_NON_JOINER.sub("", _INVISIBLE.sub("", text)))


def _without_forms(text: str) -> str:
    return _PRESENTATION.sub(lambda form: unicodedata.normalize("NFKC", form[0]).strip(), text)


def respell(text: str) -> str:
    """Spell text as the network writes it, whichever keyboard it was typed on."""
    text = text.translate(_KEYBOARD_HABITS)
    return text.replace("…", "...").replace("صعلم", "ﷺ").replace("ۀ", "ه\u0654")


def by_shape(text: str) -> str:
    """Each character as the network names its shape: a last Persian yeh has no dots."""
    return _FINAL_PERSIAN_YEH.sub("ى", text).translate(_KEYBOARD_HABITS)


def count_pauses(text: str) -> int:
    return sum(map(text.count, PAUSES))


def has_quranic_sign(text: str) -> bool:
    return any(sign in text for sign in "ٱ﴿﴾" + VERSE_END + PAUSES)


def strip_marks(text: str) -> str:
    return text.translate(_WITHOUT_MARKS)


def bare_letters(text: str) -> str:
    """Just the letters and digits, without hamza on an alef or dots under a last yeh."""
    return _NO_LETTER.sub("", text).translate(_BARE)


def is_arabic_letter(char: str) -> bool:
    return char.isalpha() and unicodedata.bidirectional(char[0]) == "AL"


def tidy_spaces(text: str) -> str:
    """Space punctuation as it is typed today, whatever gaps the printer left."""
    text = " ".join(text.split())
    text = re.sub(r" (?=[.,:;!?،؛؟)\]}»﴾])|(?<=[(\[{«﴿]) ", "", text)
    return re.sub(f"(?<=[.:!،؛؟])(?=[{LETTERS}(«])", " ", text)
