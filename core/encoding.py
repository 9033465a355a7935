"""Decodes the text files that users make in their own editors."""

import re

# UTF-16 and UTF-32 need their byte order mark. Without that rule, the library takes short
# Windows-1256 files for UTF-16.
_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1256"]
# Sound Arabic with many signs scores above the library's default of 0.2; mojibake, above this.
_MOST_MESS = 0.5
_UTF_8_ARABIC = re.compile(rb"([\xd8\xd9][\x80-\xbf]){2}")


def decode_text(data: bytes) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1256. Raises `UnicodeError`."""
    from charset_normalizer import from_bytes

    best = from_bytes(
        data, cp_isolation=_ENCODINGS, threshold=_MOST_MESS, preemptive_behaviour=False
    ).best()
    # Damaged UTF-8 is valid Windows-1256, and a short file of it can pass for Arabic.
    if best is None or (best.encoding == "cp1256" and _UTF_8_ARABIC.search(data)):
        raise UnicodeError("The text is damaged, or in an encoding that is not read.")
    return str(best)
