import subprocess
import sys

import pytest

from mirqam.core.engines import registry
from mirqam.core.engines.glyph.methods import METHODS
from mirqam.core.errors import MirqamError


def test_every_method_has_a_name():
    assert tuple(METHODS) == registry.GLYPH_ENGINES


def test_an_unknown_name_gets_the_choices():
    with pytest.raises(MirqamError, match="moments-pnn"):
        registry.create_engine("moments")


def test_importing_it_loads_no_engine():
    code = "import sys, mirqam.core.engines.registry; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"cv2", "skimage", "mirqam.core.engines.glyph"} & set(loaded)
