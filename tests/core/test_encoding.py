import pytest

from mirqam.core.encoding import decode_text

WORDS = "اليعقوبي\nالمسعودي\nالطبري\nابن خلدون\n"
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1256"]


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("text", ["", "أن", "البحث\n", "كَناب\r\n\r\nحلس \r\n", "12", WORDS * 99])
def test_text_is_decoded_however_short(text, encoding):
    assert decode_text(text.encode(encoding)) == text


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize(
    "text", ["\u200fص\u200e 12\u200f (\u200eب\u200f)", "\u200f\u200f\u200fقال", "ض،ط،ظ،ع", "«§ ½»"]
)
def test_direction_marks_and_signs_are_not_taken_for_damage(text, encoding):
    assert decode_text(text.encode(encoding)) == text


@pytest.mark.parametrize(
    "data",
    [
        WORDS.encode()[:-2],
        "كتاب\nقلم".encode()[:-1],
        WORDS.encode("utf-16")[:-1],
        WORDS.encode("utf-8-sig") + b"\xe9",
        WORDS.encode() * 99 + "دار".encode("cp1256"),
    ],
    ids=["cut UTF-8", "short", "cut UTF-16", "a stray byte", "two encodings"],
)
def test_damaged_text_is_refused(data):
    with pytest.raises(UnicodeError):
        decode_text(data)
