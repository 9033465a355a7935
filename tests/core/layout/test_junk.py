from mirqam.core import pipeline
from mirqam.core.engines.neural.engine import NeuralEngine
from tests.teaching import FIRST_PAGE, line_image, needs_shaping, page_of


@needs_shaping
def test_the_blessing_sign_counts_in_a_sentence_but_not_alone():
    texts = [*FIRST_PAGE, "قال رسول الله ﷺ لأصحابه"]
    logo = line_image("ﷺ", size=90)
    image = page_of([logo, *map(line_image, texts)], gap=40)
    assert pipeline.read_image(image, NeuralEngine())[0].text.split("\n") == texts
