"""Most Arabic keyboards type 0 to 9, whichever digits the book has."""

_WITHIN_NUMBER = ".,:/-٫٬"


def in_family(typed: str, text: str, start: int, end: int, read: str = "") -> str:
    """A digit typed over these characters, in the family of the number that it joins or replaces.

    Only 0 to 9 give way to a number that is replaced whole, so that its family can be changed.
    """
    if len(typed) != 1 or not typed.isdecimal():
        return typed
    before, after = text[:start].rstrip(_WITHIN_NUMBER), text[end:].lstrip(_WITHIN_NUMBER)
    guides = before[-1:] + after[:1]
    if typed.isascii() and not (guides.isascii() and any(map(str.isalpha, guides))):
        # Where the old number has been deleted already, what was read still shows its family.
        guides += text[start:end] + "".join(set(read) - set(text))
    digit = next(filter(str.isdecimal, guides), typed)
    return chr(ord(digit) - int(digit) + int(typed))


def is_number(text: str) -> bool:
    return sum(map(str.isdecimal, text)) > sum(map(str.isalpha, text))
