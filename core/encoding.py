"""Decodes the text files that users make in their own editors."""

import codecs
import re

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # Before UTF-16's mark, with which it begins.
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_TWO_ARABIC_LETTERS_IN_UTF_8 = re.compile(rb"(\xd8[\xa2-\xb9]|\xd9[\x80-\x92]){2}")


def decode_text(data: bytes) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or Windows-1256. Raises `UnicodeError` for damaged text.

    charset-normalizer cannot serve: these files may be one word long, and at that length it mixes
    up Windows-1256 and UTF-16 that has no byte order mark.
    """
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding)
    # UTF-16 shows in its high bytes, which are 0 for Latin and spaces, and 6 for Arabic.
    even, odd = (sum(byte in (0, 6) for byte in data[first::2]) for first in (0, 1))
    if max(even, odd) > len(data) / 8:
        return data.decode("utf-16-be" if even > odd else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeError:
        if _TWO_ARABIC_LETTERS_IN_UTF_8.search(data):  # As Windows-1256, it would be nonsense.
            raise
        return data.decode("cp1256")
