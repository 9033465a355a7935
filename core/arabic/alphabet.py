"""The characters that Mirqam reads, and the one spelling in which it stores text."""

import re
import unicodedata

LETTERS = "ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكلمنهوىيپچڤگژٱ"
MARKS = "\u064b\u064c\u064d\u064e\u064f\u0650\u0651\u0652\u0670"
ARABIC_DIGITS = "٠١٢٣٤٥٦٧٨٩"
WESTERN_DIGITS = "0123456789"
DIGITS = ARABIC_DIGITS + WESTERN_DIGITS
ACCENTED = "éèêëàâäçîïôöùûüñáíóúÉāīūḥṣḍṭẓš"
LATIN = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ" + ACCENTED
PUNCTUATION = ".,:;!?،؛؟()[]{}«»﴿﴾\"'-—_/*+=%٪&@#<>$×•"
SIGNS = "ﷺ"
ALPHABET = " " + LETTERS + MARKS + DIGITS + LATIN + PUNCTUATION + SIGNS
TATWEEL = "\u0640"
REJECTED = "~"
# Characters that transcribers commonly type as another.
TYPED_TWINS = dict(zip(ARABIC_DIGITS + ",;?—٪﴿﴾", WESTERN_DIGITS + "،؛؟-%()", strict=True))

_INVISIBLE = re.compile("[\u0640\u061c\u200b-\u200f\u202a-\u202e\u2066-\u2069\ufeff]")
# Presentation forms, less the ornate brackets and word signs: those are characters of their own.
_PRESENTATION = re.compile("[\ufb50-\ufd3d\ufd50-\ufdc7\ufdf2\ufe70-\ufefc]")
_KEYBOARD_HABITS = str.maketrans("یکھ۰۱۲۳۴۵۶۷۸۹“”„‘’–\u00a0", f'يكه{ARABIC_DIGITS}"""\'\'- ')
_WITHOUT_MARKS = str.maketrans("", "", MARKS)


def normalise(text: str) -> str:
    """Text as it is stored: NFC, with no presentation forms, tatweel or direction controls."""
    text = _PRESENTATION.sub(lambda form: unicodedata.normalize("NFKC", form[0]).strip(), text)
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text))


def respell(text: str) -> str:
    """Text as the recogniser writes it, whichever keyboard it was typed on."""
    return text.translate(_KEYBOARD_HABITS).replace("…", "...").replace("صعلم", "ﷺ")


def strip_marks(text: str) -> str:
    return text.translate(_WITHOUT_MARKS)


def is_arabic_letter(char: str) -> bool:
    return char.isalpha() and unicodedata.bidirectional(char[0]) == "AL"


def tidy_spaces(text: str) -> str:
    """Spaces round punctuation as they are typed today, whatever gaps the printer left."""
    text = " ".join(text.split())
    text = re.sub(r" (?=[.,:;!?،؛؟)\]}»﴾])|(?<=[(\[{«﴿]) ", "", text)
    return re.sub(f"(?<=[.:!،؛؟])(?=[{LETTERS}(«])", " ", text)
