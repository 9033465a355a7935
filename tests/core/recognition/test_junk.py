import pytest

from mirqam.core import pipeline
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.geometry import Box
from mirqam.core.page import Char
from mirqam.core.recognition.junk import without_dots_as_zeros, without_junk
from mirqam.core.recognition.reading import leader_segment
from mirqam.core.recognition.segments import Segment
from tests.core.layout.typesetting import PITCH, Sheet, segment
from tests.teaching import FIRST_PAGE, line_image, page_of


def test_the_blessing_sign_counts_in_a_sentence_but_not_alone():
    texts = [*FIRST_PAGE, "قال رسول الله ﷺ لأصحابه"]
    logo = line_image("ﷺ", size=90)
    image = page_of([logo, *map(line_image, texts)], gap=40)
    assert pipeline.read_image(image, NeuralEngine())[0].text.split("\n") == texts


@pytest.mark.parametrize("sign", ["ﷺ", "\ufd41"])
@pytest.mark.parametrize(
    ("right", "size", "is_kept"), [(900, 36, True), (520, 36, False), (900, 70, False)]
)
def test_an_honorific_may_be_all_of_a_paragraphs_last_line(sign, right, size, is_kept):
    sheet = Sheet(1000, 500)
    sheet.line(100, 900, 100)
    lone = segment([Char(sign, Box(right - size, 130, right, 170), 0.6)], 100 + PITCH, size)
    assert (lone in without_junk([*sheet.segments, lone], sheet.cleaned, False)) == is_kept


@pytest.mark.parametrize(
    ("read", "beside_leader", "kept"),
    [
        ("٠٠٠ ٢٤٧", True, "٢٤٧"),
        ("٠", True, "٠"),
        ("٥٠٠٠٠٠", True, "٥٠٠٠٠٠"),
        ("الرمز ٠٠٠", False, "الرمز ٠٠٠"),
        ("الاسم ٠٠.٠٠٠", False, "الاسم ......"),
    ],
)
def test_dots_are_not_taken_for_zeros(read, beside_leader, kept):
    box = Box(100, 0, 300, 30)
    segment = Segment(tuple(Char(sign, box) for sign in read), box, box, 30)
    leaders = [leader_segment(Box(310, 5, 600, 28))] * beside_leader
    assert without_dots_as_zeros(segment, leaders).text.strip() == kept
