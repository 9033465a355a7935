"""Numbers, addresses and signs, which running prose has too few of."""

import re
from random import Random

from mirqam.core.arabic.alphabet import (
    ARABIC_DIGITS,
    BULLETS,
    HONORIFICS,
    PUNCTUATION,
    WESTERN_DIGITS,
)

# A # is any digit, and a Z is a run of zeros.
SHAPES = [
    "#", "##", "##", "###", "###", "####", "19##", "20##", "1###", "#####", "##########",
    "#.#", "##.##", "##,###", "#,###,###", "19##/##/##", "##/##/20##", "#/###", "##:##", "##%",
    "##٪", "(#)", "(##)", "[###]", "#-", "#.", "##-##", "### - ###", "# + # = ##", "## × #", "$###",
    "19##. ###", "###، ##", "##: ###", "#،###،###", "#Z", "#Z", "#Z", "##Z", "#Z#", "#Z##", "#Z#Z",
    "#,000", "##,000,000", "#.00", "0.#", "0.0#", "0#", "00#", "-#", "-##.##", "+##%", "-#%",
    "##.#%", "#,###.##", "19##-19##", "20##-0#-##", "+### ## ### ####", "0## ### ####", "###-####",
    "#.#.#", "#-#-#", "##°", "##€", "£##", "## م2", "# m3", "±#", "# ÷ #", "§ ##", "# < ##", "#|#",
    "#Z###Z####", "##############",
]  # fmt: skip
ARABIC_SHAPES = ["#٫#", "#٫##٪", "0٫#", "##٫##", "#٬###", "#٬###٬000", "##٬000", "#Z", "##Z"]
# A full stop and a zero differ only in their height on the line.
ARABIC_SHAPES += ["#.#", "#.#", "#0#", "#0#", "#.", "#0", "#.0#", "#0.#", "##٪"]
ARABIC_SHAPES += ["### #", "00# ##", "0## ##0", "### ##0 #"]  # Thousands, from the right.
ARABIC_SHAPES += ["و#1", "و1#", "و##", "##°", "##0°"]  # Not وا, and not a last ٥.
RARE_SIGNS = ["ﷺ"] * 4 + [
    "هٰذا",
    "ذٰلِكَ",
    "الرحمٰن",
    "عَلَىٰ",
    "...",
    "......",
    "//////",
    "/" * 13,
    "_____",
    "* * *",
    *"؟!؛*",
]
COMMON_HONORIFICS = "ﷺ\ufd40\ufd41\ufd42\ufd42\ufd43\ufd44\ufd47\ufdff"
TO_ARABIC_DIGITS = str.maketrans(WESTERN_DIGITS, ARABIC_DIGITS)


def number(rng: Random, arabic_share: float = 0.6) -> str:
    arabic = rng.random() < arabic_share
    shape = rng.choice(SHAPES + ARABIC_SHAPES * arabic)
    shape = re.sub("Z", lambda _: "0" * rng.randint(1, 7 if shape[-1] == "Z" else 3), shape)
    digits = _filled(shape, rng)
    return digits.translate(TO_ARABIC_DIGITS) if arabic else digits


def small_number(rng: Random) -> str:
    digits = "".join(rng.choices("00001123456789", k=rng.choice([1, 1, 2, 2, 3, 3, 4])))
    value = digits.lstrip("0") or "0"
    return value.translate(TO_ARABIC_DIGITS) if rng.random() < 0.6 else value


def round_sum(rng: Random) -> str:
    """An amount whose last zero stands next to the word before it, as a full stop would."""
    shape = rng.choice(["#0", "##0", "#00", "#000", "##000", "##٬000", "#٬##0٬000", "##0٬000"])
    return _filled(shape, rng, "123456789").translate(TO_ARABIC_DIGITS)


def quantity(rng: Random) -> str:
    """A number with its unit or currency run on to it, as in invoices."""
    unit = rng.choice(["م", "مم", "سم", "كغ", "دج", "ريال", "ج", "درهم", "ل"])
    sides = (small_number(rng) + unit for _ in range(rng.choice([1, 1, 1, 2])))
    return rng.choice("*×").join(sides)


def reference(rng: Random) -> str:
    """A date, a volume or a page, as a footnote or a catalogue gives them."""
    shape = rng.choice(["19##. ### ص.", "19##. ## ص", "1###.", "ص ##.", "#/###،", "ج #، ص ##-##."])
    digits = _filled(shape, rng)
    return digits.translate(TO_ARABIC_DIGITS) if rng.random() < 0.85 else digits


def note_mark(rng: Random) -> str:
    mark = _filled(rng.choice(["(#)", "(#)", "(#)", "(1#)", "[#]", "#", "#", "##", "(*)"]), rng)
    return mark.translate(TO_ARABIC_DIGITS) if rng.random() < 0.7 else mark


def honorific(rng: Random) -> str:
    return rng.choice([*HONORIFICS, *COMMON_HONORIFICS])


def with_tatweel(rng: Random) -> str:
    """A Hijri year, or a letter that is set before a number or a bracket in its joined form."""
    shapes = [
        "1###هـ",
        "###هـ",
        "1### هـ",
        "(ت ###هـ)",
        "#/#/14##هـ.",
        "هـ-",
        "(هـ)",
        "### ه",
        "###ه",
    ]
    text = _filled(rng.choice([*shapes, "بـ ##", "الـ##", "لـ #", "بـ«##»", "كـ (#)"]), rng)
    return text.translate(TO_ARABIC_DIGITS) if rng.random() < 0.7 else text


def power(rng: Random) -> str:
    """Figures of which the last may be set as a power, or the first as a note's mark."""
    text = _filled(rng.choice(["10#", "101#", "##", "##", "# × 10#", "#1###"]), rng)
    return text.translate(TO_ARABIC_DIGITS) if text.isdigit() and rng.random() < 0.35 else text


def formula(rng: Random) -> str:
    """Latin letters with figures, which may be set as indices or powers."""
    symbols = rng.choices(
        [*"CHHONSKFxyamcs", "Na", "Cl", "Fe", "Ca", "cm", "CO"], k=rng.randint(1, 3)
    )
    counts = [rng.choice("22#"), *rng.choices(["", "", "2", "#"], k=len(symbols) - 1)]
    return _filled("".join(map(str.__add__, symbols, rng.sample(counts, len(counts)))), rng)


def list_marker(rng: Random) -> str:
    if rng.random() < 0.55:
        return rng.choice(BULLETS + "•••■-*☐☑☒")
    shape = rng.choice(
        ["#.", "#.", "#-", "# -", "(#)", "#)", "#.#", "#.#", "#-#", "1#.", "#.#.#"]
        + ["#.", "#.#", "#.#"] * 2
    )
    marker = _filled(shape, rng, "1112234567890")
    return marker.translate(TO_ARABIC_DIGITS) if rng.random() < 0.6 else marker


def sign(rng: Random) -> str:
    return rng.choice([*PUNCTUATION.replace("٫٬", ""), *RARE_SIGNS])


def code(rng: Random, name: str, other: str) -> str:
    """An address, a formula or a reference, made from two Latin words."""
    shape = rng.choice([
        "{0}@{1}.com", "www.{1}.org/{0}", "{0}_#@{1}.net", "https://{1}.org/ar/{0}?id=##",
        "<{0}>", "</{0}>", "{0}&{1}", "={2}(A#)", "=#+#", "{3}## #### ####", "{3}-###", "{0}|{1}",
        "C:\\{0}", "{0}*", "©20## {0}", "{3}#", "{0}.{1}", "{2}", "#{3}",
        "{3}{3}##", "{1}.net/{0}_{1}", "#{4}", "###{4}", "##{4}#",
    ])  # fmt: skip
    unit = rng.choice(["م", "سم", "كغ", "ه", "ص", "kg", "mm"])
    text = shape.format(name.lower(), other.lower(), name[:4].upper(), other[:2].upper(), unit)
    return _filled(text, rng)


def _filled(shape: str, rng: Random, digits: str = WESTERN_DIGITS) -> str:
    return re.sub("#", lambda _: rng.choice(digits), shape)
