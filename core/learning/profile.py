"""A profile: the labelled line and glyph images of one typeface or book, in one file."""

import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np

from mirqam.core.arabic.alphabet import TATWEEL
from mirqam.core.arabic.forms import Form
from mirqam.core.engines.protocol import GlyphSample
from mirqam.core.geometry import Body, Box
from mirqam.core.image import Grey
from mirqam.core.learning.database import transaction
from mirqam.core.learning.history import History, open_lesson
from mirqam.core.learning.sample import Kind, LineSample, Place, SampleGlyph

MOST_LINES_FOR_GLYPHS = 600  # The glyph engines gain nothing from more, and images are large.
_GLYPH = 'label, form, "left", top, "right", bottom, confirmed, doubt'
_PLACE = 'scan, "left", top, "right", bottom, document, state'


class GlyphId(NamedTuple):
    line: int
    position: int


class Profile:
    """What has been taught about one book or typeface. `open_profile` makes one.

    It holds no file open, so any thread may use it.
    """

    def __init__(self, path: Path) -> None:
        self.path = path

    @property
    def name(self) -> str:
        """The profile's name, which is that of its file."""
        return self.path.stem

    @property
    def history(self) -> History:
        return History(self.path)

    def add(
        self, samples: Iterable[LineSample], replacing: Iterable[int] = (), source: str = ""
    ) -> list[int]:
        """Store samples, each replacing any taken from the same place. Returns their ids.

        They join the lesson from `source` that is waiting to be tried, or begin one.
        """
        with transaction(self.path) as db:
            db.executemany("DELETE FROM lines WHERE id = ?", [(line,) for line in replacing])
            return [_insert(db, s, open_lesson(db, source, s.kind)) for s in samples]

    def remove(self, ids: Iterable[int]) -> None:
        """Delete samples by id."""
        self.add([], replacing=ids)

    def ids(self, kinds: Iterable[Kind] = Kind) -> list[int]:
        """The ids of the samples that hold a confirmed glyph, oldest first."""
        query = """SELECT id FROM lines WHERE kind = ?
                   AND EXISTS (SELECT 1 FROM glyphs WHERE line = id AND confirmed)"""
        with transaction(self.path) as db:
            return sorted(line for kind in kinds for (line,) in db.execute(query, (kind,)))

    def sample(self, line: int) -> LineSample | None:
        with transaction(self.path) as db:
            query = f"""SELECT kind, image, body_top, body_bottom, {_PLACE}
                        FROM lines LEFT JOIN details ON line = id WHERE id = ?"""
            if (row := db.execute(query, (line,)).fetchone()) is None:
                return None
            rows = db.execute(f"SELECT {_GLYPH} FROM glyphs WHERE line = ?", (line,))
            glyphs = list(map(_glyph, rows))
            edits = {n for (n,) in db.execute("SELECT position FROM edits WHERE line = ?", (line,))}
            glyphs = [replace(g, edit=True) if n in edits else g for n, g in enumerate(glyphs)]
            body = None if row[2] is None else Body(float(row[2]), float(row[3]))
            return LineSample(_decode(row[1]), tuple(glyphs), Kind(row[0]), _place(row[4:]), body)

    def samples(self, ids: Iterable[int]) -> Iterator[tuple[int, LineSample]]:
        return ((line, sample) for line in ids if (sample := self.sample(line)))

    def places(self, scan: str, kind: Kind = Kind.CORRECTION) -> dict[int, Place]:
        """Where the samples of a scan were taken, by id: by default, its proofread lines."""
        with transaction(self.path) as db:
            return _places(db, scan, kind)

    def places_with_images(self, kind: Kind) -> dict[int, Place]:
        """Where all samples of a kind were taken, by id, but for lessons that were taken back."""
        query = f"SELECT id, {_PLACE} FROM lines WHERE kind = ? AND length(image)"
        with transaction(self.path) as db:
            return {row[0]: at for row in db.execute(query, (kind,)) if (at := _place(row[1:]))}

    def count_book_lines(self, document: str) -> int:
        query = "SELECT count(*) FROM lines WHERE kind = ? AND document = ?"
        with transaction(self.path) as db:
            return int(db.execute(query, (Kind.BOOK, document)).fetchone()[0])

    def texts(self) -> dict[int, str]:
        """The text of each line read from a scan, by id, with ~ for what nobody confirmed."""
        query = """SELECT line, group_concat(iif(confirmed OR label = ' ', label, '~'), '')
                   FROM glyphs WHERE line IN (SELECT id FROM lines WHERE kind IN (?, ?))
                   GROUP BY line HAVING max(confirmed) ORDER BY line"""
        with transaction(self.path) as db:
            return dict(db.execute(query, (Kind.CORRECTION, Kind.PAIR)))

    def book_lines(self) -> dict[int, str]:
        """The lines kept as anchors, by id, each with the words that were read surely in it."""
        query = "SELECT id, sure_words FROM lines JOIN details ON line = id WHERE kind = ?"
        with transaction(self.path) as db:
            return dict(sorted(db.execute(query, (Kind.BOOK,))))

    def keep_sure_words(self, words: Mapping[int, str]) -> None:
        query = "UPDATE details SET sure_words = ? WHERE line = ?"
        with transaction(self.path) as db:
            db.executemany(query, [(text, line) for line, text in words.items()])

    def counts(self) -> dict[tuple[str, Form], int]:
        """How many confirmed glyphs there are of each label and form."""
        query = """SELECT label, form, count(*) FROM glyphs WHERE confirmed
                   AND label NOT IN (' ', char(160)) GROUP BY label, form"""
        with transaction(self.path) as db:
            return {(label, Form(form)): count for label, form, count in db.execute(query)}

    def most_doubtful(
        self, group: tuple[str, Form] | None, limit: int, skip: int = 0
    ) -> dict[GlyphId, SampleGlyph]:
        """The confirmed glyphs of one label and form, or of all, likely mislabels first."""
        where = "label = ? AND form = ?" if group else "label NOT IN (' ', char(160))"
        query = f"""SELECT line, position, {_GLYPH} FROM glyphs WHERE confirmed AND {where}
                    ORDER BY doubt DESC, line DESC LIMIT ? OFFSET ?"""
        with transaction(self.path) as db:
            rows = db.execute(query, (*(group or ()), limit, skip))
            return {GlyphId(*row[:2]): _glyph(row[2:]) for row in rows}

    def change_glyphs(self, changes: Mapping[GlyphId, SampleGlyph]) -> None:
        """Relabel glyphs, or delete them by storing them as not confirmed."""
        query = f"UPDATE glyphs SET ({_GLYPH}) = (?,?,?,?,?,?,?,?) WHERE line = ? AND position = ?"
        with transaction(self.path) as db:
            for where, glyph in changes.items():
                db.execute(query, (*_glyph_row(glyph), *where))
                db.execute("DELETE FROM patterns WHERE line = ?", (where.line,))

    def glyphs(self) -> list[GlyphSample]:
        """The glyphs for the glyph engines: all that are drawn or from fonts, and recent others."""
        chosen = self.ids([Kind.DRAWN, Kind.FONT])
        latest = self.ids([Kind.CORRECTION, Kind.PAIR])[-MOST_LINES_FOR_GLYPHS:]
        return [
            GlyphSample(sample.image, glyph.box, glyph.label, glyph.form)
            for _, sample in self.samples(sorted(chosen + latest))
            for glyph in sample.glyphs
            if glyph.confirmed and not glyph.label.isspace() and glyph.label != TATWEEL
        ]

    def add_glyphs(self, glyphs: Sequence[GlyphSample], font: str) -> None:
        """Store glyphs drawn from a font, in place of any drawn from it before."""
        with transaction(self.path) as db:
            db.execute("DELETE FROM lines WHERE kind = ? AND scan = ?", (Kind.FONT, font))
            for _, run in groupby(glyphs, key=lambda glyph: id(glyph.line)):
                shared = list(run)
                labelled = tuple(
                    SampleGlyph(glyph.label, glyph.form, glyph.box) for glyph in shared
                )
                nowhere = Place(font, Box(0, 0, 0, 0))
                sample = LineSample(shared[0].line, labelled, Kind.FONT, nowhere)
                _insert(db, sample, open_lesson(db, font, Kind.FONT))

    def patterns(self, model: str, ids: Iterable[int]) -> dict[int, bytes]:
        """The cached PNN patterns of those samples that have them for this model."""
        query = "SELECT line, data FROM patterns WHERE line = ? AND model = ?"
        with transaction(self.path) as db:
            return dict(row for line in ids for row in db.execute(query, (line, model)))

    def keep_patterns(self, model: str, patterns: Mapping[int, bytes]) -> None:
        query = "REPLACE INTO patterns SELECT id, ?, ? FROM lines WHERE id = ?"
        with transaction(self.path) as db:
            db.executemany(query, [(model, data, line) for line, data in patterns.items()])

    def network(self, model: str) -> bytes | None:
        """The tuned network, if it was tuned from the weights with this digest."""
        with transaction(self.path) as db:
            row = db.execute("SELECT onnx FROM networks WHERE model = ?", (model,)).fetchone()
            return bytes(row[0]) if row else None

    def has_other_network(self, model: str) -> bool:
        """Whether it holds a network that was tuned from other weights than these."""
        with transaction(self.path) as db:
            return bool(db.execute("SELECT 1 FROM networks WHERE model != ?", (model,)).fetchone())

    def keep_network(self, model: str, onnx: bytes) -> None:
        with transaction(self.path) as db:
            db.execute("DELETE FROM networks")
            db.execute("INSERT INTO networks VALUES (?, ?)", (model, onnx))


def _insert(db: sqlite3.Connection, sample: LineSample, lesson: int) -> int:
    place = sample.place
    if place and place.box.area:
        earlier = _places(db, place.scan, sample.kind)
        replaced = [(line,) for line, other in earlier.items() if place.overlaps(other)]
        db.executemany("DELETE FROM lines WHERE id = ?", replaced)
    where = (place.scan, *map(int, place.box), place.document, place.state) if place else [None] * 7
    image = cv2.imencode(".png", sample.image)[1].tobytes()
    query = f"INSERT INTO lines (kind, image, {_PLACE}) VALUES (?,?,?,?,?,?,?,?,?)"
    line = db.execute(query, (sample.kind, image, *where)).lastrowid or 0
    rows = [(line, position, *_glyph_row(glyph)) for position, glyph in enumerate(sample.glyphs)]
    db.executemany("INSERT INTO glyphs VALUES (?,?,?,?,?,?,?,?,?,?)", rows)
    edits = [(line, position) for position, glyph in enumerate(sample.glyphs) if glyph.edit]
    db.executemany("INSERT INTO edits VALUES (?, ?)", edits)
    body = map(float, sample.body) if sample.body else (None, None)
    db.execute("INSERT INTO details VALUES (?, ?, ?, ?, '')", (line, lesson, *body))
    return line


def _places(db: sqlite3.Connection, scan: str, kind: Kind) -> dict[int, Place]:
    rows = db.execute(f"SELECT id, {_PLACE} FROM lines WHERE scan = ? AND kind = ?", (scan, kind))
    return {row[0]: place for row in rows if (place := _place(row[1:]))}


def _place(row: Sequence[Any]) -> Place | None:
    return Place(row[0], Box(*map(int, row[1:5])), *row[5:]) if row[0] is not None else None


def _glyph(row: Sequence[Any]) -> SampleGlyph:
    return SampleGlyph(
        str(row[0]), Form(row[1]), Box(*map(int, row[2:6])), bool(row[6]), float(row[7])
    )


def _glyph_row(glyph: SampleGlyph) -> tuple[object, ...]:
    return glyph.label, glyph.form, *map(int, glyph.box), bool(glyph.confirmed), glyph.doubt


def _decode(png: bytes) -> Grey:
    image = cv2.imdecode(np.frombuffer(png, np.uint8), cv2.IMREAD_GRAYSCALE) if png else None
    if image is None:
        raise ValueError("not an image")
    return np.asarray(image, np.uint8)
