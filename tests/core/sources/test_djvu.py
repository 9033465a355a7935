"""DjVuLibre made blocks.djvu: a black block on white, the same turned left, and a red page."""

import pickle
from pathlib import Path

import numpy as np
import pytest

from mirqam.core.errors import SourceError
from mirqam.core.sources import files_in, open_source, source_from_bytes
from mirqam.core.sources.excerpt import excerpt

BOOK = Path(__file__).with_name("blocks.djvu")


def test_pages_are_upright_and_grey_unless_they_have_colour():
    source = pickle.loads(pickle.dumps(open_source(BOOK, in_place=True)))
    wanted = np.full((40, 60), 255)
    wanted[:10, :20] = 0
    assert (len(source), source.dpi(0)) == (3, 200)
    assert np.array_equal(source.image(0), wanted)
    assert np.array_equal(source.image(1), np.rot90(wanted))
    assert source.image(2)[20, 30].tolist() == pytest.approx([200, 0, 0], abs=8)
    assert BOOK in files_in(BOOK.parent)


def test_some_pages_can_be_kept_alone():
    source = open_source(BOOK)
    kept = source_from_bytes("book.djvu", excerpt(source, {1: ()}))
    assert np.array_equal(kept.image(1), source.image(1))


@pytest.mark.parametrize("length", [8, 24, 100, -20])
def test_a_file_that_is_cut_short_is_refused(length):
    with pytest.raises(SourceError, match=r"book\.djvu is damaged"):
        source_from_bytes("book.djvu", BOOK.read_bytes()[:length])


def test_an_index_of_other_files_is_refused_with_the_remedy():
    index = bytearray(BOOK.read_bytes())
    index[24] &= 0x7F
    with pytest.raises(SourceError, match="one bundled DjVu file"):
        source_from_bytes("index.djvu", bytes(index))
