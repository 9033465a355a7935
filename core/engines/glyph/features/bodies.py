"""Letters without their dots, in the sixteen classes of Albakoor and others."""

from mirqam.core.arabic.forms import Form

_FAMILIES = ("اأإآ", "بتثن", "جحخ", "دذ", "رز", "سش", "صض", "طظ", "عغ", "فق", "لك", "م", "هة")
_BODIES = {letter: family[0] for family in (*_FAMILIES, "وؤ", "يىئ") for letter in family}
_DOTTED = set("أآإؤئبةتثجخذزشضظغفقني")
BODIES = (*dict.fromkeys(_BODIES.values()), "لا")


def has_dots(label: str) -> bool:
    """A hamza or madda counts as dots."""
    return not _DOTTED.isdisjoint(label)


def body_of(label: str, form: Form = Form.ISOLATED) -> str:
    """A digit, a sign or a further ligature is a class of its own."""
    body = "".join(_BODIES.get(letter, letter) for letter in label)
    return "ب" if body == "ي" and form in (Form.INITIAL, Form.MEDIAL) else body
