"""The starter typefaces, and which of them a line is nearest to."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np

from mirqam import resources
from mirqam.core.arabic.forms import Form
from mirqam.core.engines.glyph.classifiers.distances import squared_distances
from mirqam.core.engines.glyph.features.outline import looks, outlines
from mirqam.core.engines.glyph.glyph import Exemplar, Glyph, Table
from mirqam.core.engines.glyph.lattice import Lattice
from mirqam.core.errors import MirqamError
from mirqam.core.geometry import Box

FOLDER = resources.ROOT / "glyphs"
_VERSION = 1
_TAUGHT = 0.85  # In a near tie, what the user has taught is the likelier typeface.


class Typeface:
    def __init__(self, exemplars: Sequence[Exemplar]) -> None:
        self.exemplars = exemplars
        self._favour = _TAUGHT if exemplars[0].taught else 1.0
        kinds = defaultdict(list)
        for exemplar in exemplars:
            kinds[exemplar.label, exemplar.form].append(exemplar.glyph)
        # The two ends of a profile may well be in different fonts.
        shown = [glyph for own in kinds.values() for glyph in {own[0], own[-1]}]
        self._portrait = looks(shown, outlines(shown))

    def misfits(self, seen: Table) -> Table:
        return np.asarray(
            self._favour * np.sqrt(squared_distances(seen, self._portrait).min(axis=1))
        )


def nearest_typeface(lattice: Lattice, typefaces: Sequence[Typeface]) -> tuple[float, int]:
    """How badly the best of them fits, and its index. A rough look is enough for this."""
    seen = looks(lattice.glyphs, lattice.outlines)
    costs = (lattice.cheapest(typeface.misfits(seen))[0] for typeface in typefaces)
    return min((cost, index) for index, cost in enumerate(costs))


@cache
def starter_typefaces() -> tuple[Typeface, ...]:
    """The first is the plainest: it stands in for letters that a profile lacks."""
    paths = sorted(FOLDER.glob("*.glyphs.npz"), key=lambda path: path.name.split("."))
    if not paths:
        raise MirqamError(
            "The starter glyphs are missing from {folder}. Install Mirqam again.", folder=FOLDER
        )
    return tuple(Typeface(read_exemplars(path)) for path in paths)


def write_exemplars(path: Path, exemplars: Sequence[Exemplar]) -> None:
    glyphs = [exemplar.glyph for exemplar in exemplars]
    np.savez_compressed(
        path,
        version=_VERSION,
        pixels=np.concatenate([glyph.pixels.ravel() for glyph in glyphs]),
        places=np.array([(*g.box, g.joined_right, g.joined_left) for g in glyphs], np.int16),
        names=np.array([(exemplar.label, exemplar.form.value) for exemplar in exemplars]),
        bearings=np.array([exemplar.bearings for exemplar in exemplars], np.float16),
    )


def read_exemplars(path: Path) -> list[Exemplar]:
    with np.load(path) as file:
        if file["version"] != _VERSION:
            raise MirqamError(
                "{name} is from another version. Install Mirqam again.", name=path.name
            )
        pixels = file["pixels"]
        rows = zip(*(file[key].tolist() for key in ("places", "names", "bearings")), strict=True)
    exemplars, start = [], 0
    for (*edges, joined_right, joined_left), (label, form), bearings in rows:
        box = Box(*edges)
        own = pixels[start : (start := start + box.area)].reshape(box.height, box.width)
        glyph = Glyph(own, box, bool(joined_right), bool(joined_left))
        exemplars.append(Exemplar(glyph, label, Form(form), tuple(bearings)))
    return exemplars
