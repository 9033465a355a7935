import pytest

from mirqam.core import pipeline
from mirqam.core.arabic.alphabet import normalise
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.engines.neural.model import LineModel
from mirqam.core.learning.labelling import label_line
from mirqam.core.learning.sample import Kind
from tests.printing import NASKH, read_text
from tests.teaching import line_image, page_of

PAUSED = normalise("وَٱللَّهُ يَعْلَمُ مَا فِى قُلُوبِكُمْ ۚ وَكَانَ ٱللَّهُ عَلِيمًا")
PLAIN = normalise("وَهُوَ ٱلَّذِى خَلَقَ لَكُمْ مَا فِى ٱلْأَرْضِ جَمِيعًا")


def test_a_high_pause_sign_is_read_in_a_line():
    assert read_text(NeuralEngine(), line_image(PAUSED)).split()[5] == "ۚ"


def test_a_high_pause_sign_is_read_on_a_page_and_its_line_stays_clear_of_the_next():
    image = page_of([line_image(text) for text in (PLAIN, PAUSED, PLAIN)])
    [page] = pipeline.read_image(image, NeuralEngine())
    first, second, _ = page.lines
    assert [line.text.count("ۚ") for line in page.lines] == [0, 1, 0]
    assert first.box.bottom < min(char.box.top for char in second.chars)


@pytest.mark.parametrize("font", ["Amiri", NASKH])
def test_a_pause_sign_and_its_space_are_not_taken_for_an_edit(font):
    sample = label_line(LineModel(), line_image(PAUSED, font), PAUSED, Kind.CORRECTION)
    assert not any(glyph.edit for glyph in sample.glyphs)
    assert sample.text.count(" ") == PAUSED.count(" ") - 1
