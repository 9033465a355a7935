import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from tests.printing import DEJAVU, NASKH, SANS, font_file
from tests.shaping import HAS_FRIBIDI, ShapedFont

TEXT = "قَالَ (في ٢٤٧ من طبعة 1983): «شركة Modern Paper هنا»"


@pytest.mark.skipif(not HAS_FRIBIDI, reason="compares with FriBiDi")
@pytest.mark.parametrize("font", ["Amiri", NASKH, SANS, DEJAVU])
def test_print_is_the_same_without_fribidi(font):
    images = [Image.new("L", (1400, 120), 255) for _ in range(2)]
    for image, kind in zip(images, (ImageFont.truetype, ShapedFont), strict=True):
        ImageDraw.Draw(image).text((1380, 80), TEXT, 0, kind(font_file(font), 36), "rs")
    assert np.abs(np.subtract(*images, dtype=int)).max() <= 1 < np.ptp(images[0])
