"""Lays a template's zones on a page by its landmarks: its fixed words and the ends of its rules.

One filled-in form cannot show which of its words are fixed, so no word is kept. A landmark is only
a point and a kind, and all the words of the language are dealt into 32 kinds. That is enough to
find a constellation of them again, and too little to tell what any of them said.
"""

import re
import unicodedata
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from statistics import median
from typing import NamedTuple

import numpy as np

from mirqam.core.detection.tracing import Detections
from mirqam.core.geometry import Box, shared_width
from mirqam.core.image import Reals
from mirqam.core.page import Page, PageType, Role, Word, Zone, ZoneKind

# The kinds are stored in templates, so neither they nor `_kind_of` may change.
WORD_KINDS = 32
_ACROSS, _DOWN = (32, 33), (34, 35)  # The two ends of each kind of rule.
KINDS = 36
_ALIKE = str.maketrans("ىیکة", "ييكه", "ـ")

_BOOKS = PageType.BOOK, PageType.MAGAZINE, PageType.POETRY
MOST = 500  # Landmarks in a template.
FEWEST = 4  # By which a page can be known.
LEADING_WORDS = 2  # Of a phrase, which are the likeliest to be fixed.
RULE_WEIGHT = 0.5  # Of a rule's end, against a word.
SLIP_COST = 1.2  # In words, and paid twice: so it takes three to show that a block has moved.
SCALES = np.geomspace(0.6, 1.6, 64)  # Against the scale that the line heights suggest.
_ROW = 1 << 24  # Of bins for votes, so that a bin has one number.
STIFFNESS = 0.01  # Keeps landmarks that lie in one row or column from skewing the page.

# In line heights.
REACH = 0.5  # From where a landmark is expected.
LABEL_ABOVE = 2
PROSE = 12  # The least length of a line of running text.

# Shares of a template's words, that must be found.
FOUND_WITH_LABELS, FOUND_WITHOUT = 0.15, 0.3


class Landmark(NamedTuple):
    x: float
    y: float
    kind: int


@dataclass(frozen=True)
class Landmarks:
    """What a form is known by. Points are shares of its page, and heights are in its widths."""

    page_height: float
    line_height: float
    points: tuple[Landmark, ...]


def find_landmarks(page: Page, zones: Sequence[Zone], rules: Detections | None) -> Landmarks | None:
    """The landmarks of a page that has been read, for a template of these zones.

    Running text has none, since the next page will have other words.
    """
    size, phrases = _line_height(page), list(_phrases(page))
    long = sum(Box.around(word.box for word in words).width > PROSE * size for words in phrases)
    is_running = 2 * long > len(phrases) or page.settings.page_type in _BOOKS
    is_running |= any(zone.role in (Role.VERSE, Role.FOOTNOTE) for zone in page.zones)
    if not size or (is_running and not any(zone.name or zone.cells for zone in zones)):
        return None
    values = [zone.box for zone in zones if zone.name or zone.kind is ZoneKind.IGNORE]
    words = [word for phrase in phrases for word in _likely_fixed(phrase, values)]
    found = _points(words, rules)
    found = found[:: len(found) // (MOST + 1) + 1]
    points = (Landmark(round(x / page.width, 4), round(y / page.height, 4), k) for x, y, k in found)
    heights = round(page.height / page.width, 4), round(float(size) / page.width, 5)
    return Landmarks(*heights, tuple(points)) if len(found) >= FEWEST else None


def follow(
    landmarks: Landmarks, zones: Sequence[Zone], scale: int, page: Page, rules: Detections
) -> tuple[Zone, ...] | None:
    """Lay zones, whose own page is `scale` wide and high, on a page that has been read.

    Returns None if it is another kind of page.
    """
    phrases = list(_phrases(page))
    seen = _points([word for phrase in phrases for word in phrase], rules)
    if (match := _Match.of(landmarks, seen, _line_height(page))) is None:
        return None
    zones = [match.projected(zone, scale) for zone in zones]
    labels = [match.label_of(zone.box) if zone.name else [] for zone in zones]
    if not match.is_convincing([label for label in labels if label]):
        return None
    placed = [match.settled(zone, label) for zone, label in zip(zones, labels, strict=True)]
    claimed = [zone.box for zone in placed if zone.name or zone.kind is ZoneKind.IGNORE]
    return tuple(
        replace(zone, box=_round_value(zone.box, phrases, claimed, match))
        if zone.name and zone.kind is ZoneKind.TEXT
        else zone
        for zone in placed
    )


def _line_height(page: Page) -> float:
    heights = [track.height for line in page.lines for track in line.tracks]
    return median(heights or [line.box.height for line in page.lines] or [0])


def _phrases(page: Page) -> Iterator[list[Word]]:
    """The words of each line, parted at its wide gaps."""
    for line in page.lines:
        words = line.words
        for part in re.finditer(r"[^\t]+", line.text):
            if own := [word for word in words if part.start() <= word.start < part.end()]:
                yield own


def _likely_fixed(phrase: list[Word], values: list[Box]) -> Iterator[Word]:
    """The words that open a phrase, end a label, or stand next to a value."""
    is_value = [any(box.contains(*word.box.centre) for box in values) for word in phrase]
    for index, word in enumerate(phrase):
        opens = index < LEADING_WORDS and not any(map(_ends_label, phrase[:index]))
        borders = any(is_value[max(index - 1, 0) : index + 2])
        if not is_value[index] and (opens or borders or _ends_label(word)):
            yield word


def _ends_label(word: Word) -> bool:
    return word.text.endswith(":")


def _kind_of(word: str) -> int | None:
    """A word's kind, whatever its vowels, hamzas and stops. Figures and lone letters have none."""
    plain = unicodedata.normalize("NFKD", word).casefold().translate(_ALIKE)
    letters = "".join(filter(str.isalpha, plain))
    if len(letters) < 2 or any(map(str.isdigit, word)):
        return None
    return zlib.crc32(letters.encode()) % WORD_KINDS


def _points(words: list[Word], rules: Detections | None) -> list[Landmark]:
    """The middles of the words and the ends of the rules, from the top."""
    kinds = ((word, _kind_of(word.text)) for word in words)
    points = [Landmark(*word.box.centre, kind) for word, kind in kinds if kind is not None]
    for rule in rules.across if rules else ():
        points += map(Landmark, rule.x[[0, -1]].tolist(), rule.y[[0, -1]].tolist(), _ACROSS)
    for rule in rules.down if rules else ():
        points += map(Landmark, rule.y[[0, -1]].tolist(), rule.x[[0, -1]].tolist(), _DOWN)
    return sorted(points, key=lambda point: point.y)


@dataclass(frozen=True, eq=False)
class _Match:
    """Where a template's landmarks should be on a page, and which of them are."""

    matrix: Reals  # From a row of two shares and a 1 to the page's pixels.
    line_height: float
    expected: list[Landmark]
    drops: dict[int, float]  # Of each that was found, by its index: how much lower it lies.

    @classmethod
    def of(cls, landmarks: Landmarks, seen: list[Landmark], line_height: float) -> "_Match | None":
        points = sorted(landmarks.points, key=lambda point: point.y)
        own, theirs = np.reshape(points, (-1, 3)), np.reshape(seen, (-1, 3))
        first, second = np.nonzero(own[:, 2, None] == theirs[:, 2])
        if not (len(first) and line_height):
            return None
        weights = np.where(own[first, 2] < WORD_KINDS, 1, RULE_WEIGHT)
        shape, ends = np.array([1, landmarks.page_height]), theirs[second, :2]
        rows = np.column_stack([own[:, :2] * shape, np.ones(len(own))])
        matrix = _most_voted(rows[first, :2], ends, weights, landmarks.line_height, line_height)
        size = float(matrix[0, 0] * landmarks.line_height)
        matrix = _refined(matrix, rows[first], ends, REACH * size)
        expected = rows @ matrix
        drops = _drops(first.tolist(), ends - expected[first], weights, REACH * size)
        placed = [Landmark(x, y, p.kind) for (x, y), p in zip(expected, points, strict=True)]
        return cls(matrix * np.append(shape, 1)[:, None], size, placed, drops)

    def words(self) -> dict[int, Landmark]:
        return {key: point for key, point in enumerate(self.expected) if point.kind < WORD_KINDS}

    def is_convincing(self, labels: list[list[int]]) -> bool:
        """Whether enough is found. A shared letterhead is not enough, if zones have labels."""
        words = self.words()
        if len(words) < FEWEST:
            return len(self.drops) >= max(FEWEST, len(self.expected) * 2 / 3)
        found = len(words.keys() & self.drops)
        least = len(words) * (FOUND_WITH_LABELS if labels else FOUND_WITHOUT)
        labelled = sum(any(key in self.drops for key in label) for label in labels)
        return found >= max(FEWEST, least) and (not labels or 2 * labelled > len(labels))

    def projected(self, zone: Zone, scale: int) -> Zone:
        """Map a zone's edges at their middles, and its cells' likewise, so that they still meet."""
        x, y = np.divide(zone.box.centre, scale)

        def mapped(box: Box) -> Box:
            left, top, right, bottom = np.divide(box, scale)
            middles = np.array([(left, y, 1), (x, top, 1), (right, y, 1), (x, bottom, 1)])
            return Box(*map(round, (middles @ self.matrix)[range(4), (0, 1, 0, 1)].tolist()))

        cells = tuple(replace(cell, box=mapped(cell.box)) for cell in zone.cells)
        return replace(zone, box=mapped(zone.box), cells=cells)

    def label_of(self, box: Box) -> list[int]:
        """The landmarks of a zone's label: the nearest words beside it, and those just above."""
        words = self.words()
        level = [key for key, point in words.items() if box.top <= point.y < box.bottom]
        level.sort(key=lambda key: abs(words[key].x - box.centre[0]))
        beside = [key for key in level if words[key].x >= box.right] or level
        over = box._replace(top=round(box.top - LABEL_ABOVE * self.line_height), bottom=box.top)
        above = [key for key, point in words.items() if over.contains(point.x, point.y)]
        return beside[:LEADING_WORDS] + above

    def settled(self, zone: Zone, label: list[int]) -> Zone:
        """Move a zone with its label, or each edge with the nearest landmark.

        A table that has grown or shrunk loses its cells, which are then found afresh.
        """
        drop = next((self.drops[key] for key in label if key in self.drops), None)
        top, bottom = (self._drop_at(edge) for edge in zone.box[1::2])
        box = zone.box._replace(top=zone.box.top + top, bottom=zone.box.bottom + bottom)
        stretched = abs(top - bottom) > 2 * REACH * self.line_height and box.height > 0
        if stretched and (drop is None or zone.kind is ZoneKind.TABLE):
            return replace(zone, box=box, cells=())
        shift = round((top + bottom) / 2 if drop is None else drop)
        cells = tuple(replace(cell, box=cell.box.moved(0, shift)) for cell in zone.cells)
        adrift = bool(label) and drop is None
        return replace(zone, box=zone.box.moved(0, shift), cells=cells, adrift=adrift)

    def has_word_in(self, box: Box, only_found: bool) -> bool:
        words = self.words().items()
        return any(
            box.contains(point.x, point.y + self.drops.get(key, 0))
            for key, point in words
            if key in self.drops or not only_found
        )

    def _drop_at(self, y: int) -> int:
        """The drop of the nearest landmark. A row's rule is left out: it is like every other."""
        keys = (key for key in self.drops if self.expected[key].kind not in _ACROSS)
        nearest = min(keys, key=lambda key: abs(self.expected[key].y - y), default=None)
        return 0 if nearest is None else round(self.drops[nearest])


def _most_voted(starts: Reals, ends: Reals, weights: Reals, own: float, theirs: float) -> Reals:
    """The scale and shift on which most pairs of points agree, given the two line heights."""
    step, most, matrix = REACH * own, 0.0, np.zeros((3, 2))
    for scale in SCALES * theirs / own:
        shifts = ends / scale - starts
        places = (shifts // step).astype(np.int64) @ (1, _ROW)
        # Each votes in a square of four bins, so that no cluster is parted.
        bins = np.concatenate([places + corner for corner in (0, 1, _ROW, _ROW + 1)])
        keys = np.unique(bins, return_inverse=True)[1]
        votes = np.bincount(keys, np.tile(weights, 4))
        voters = shifts[np.flatnonzero(keys == votes.argmax()) % len(shifts)]
        if (score := votes.max() - voters.std(axis=0).mean() / step) > most or not most:
            most, matrix = score, scale * np.vstack([np.eye(2), np.median(voters, axis=0)])
    return matrix


def _refined(matrix: Reals, starts: Reals, ends: Reals, reach: float) -> Reals:
    """Fit an affine map to the pairs that agree with it, taking in more of them each time."""
    for _ in range(4):
        misses = ends - starts @ matrix
        rows = starts[near := np.abs(misses).max(axis=1) < reach]
        normal = rows.T @ rows + np.diag([STIFFNESS, STIFFNESS, 1e-9])
        matrix = matrix + np.linalg.solve(normal, rows.T @ misses[near])
    return matrix


def _drops(keys: list[int], misses: Reals, weights: Reals, reach: float) -> dict[int, float]:
    """Find each landmark's partner, letting whole blocks slip up or down, as under a longer table.

    `keys` names the landmark of each pair, from the top. The best run of slips is Viterbi's path.
    """
    pairs: dict[int, list[int]] = {}
    for pair in np.flatnonzero(np.abs(misses[:, 0]) < reach).tolist():
        pairs.setdefault(keys[pair], []).append(pair)
    steps = (misses[own, 1] * 2 / reach for own in pairs.values())
    slips = np.unique(np.concatenate([[0], *steps]).round()) * reach / 2
    at_rest = np.where(slips == 0, 0, -SLIP_COST)
    scores, sources = at_rest, []
    for own in pairs.values():
        stays = scores >= scores.max() - SLIP_COST
        sources.append(np.where(stays, np.arange(len(slips)), scores.argmax()))
        errors = np.abs(misses[own, 1, None] - slips).min(axis=0) / reach
        gains = np.where(errors < 1, weights[own[0]] * (1 - errors / 10), 0)
        scores = np.maximum(scores, scores.max() - SLIP_COST) + gains
    state, drops = (scores + at_rest).argmax(), {}
    for (key, own), source in zip(reversed(pairs.items()), reversed(sources), strict=True):
        drop = min(misses[own, 1].tolist(), key=lambda miss: abs(miss - slips[state]))
        if abs(drop - slips[state]) < reach:
            drops[key] = drop
        state = source[state]
    return drops


def _round_value(box: Box, phrases: list[list[Word]], claimed: list[Box], match: _Match) -> Box:
    """Widen a named zone to the whole of its value, which may be longer than the template's was."""

    def is_free(word: Word, is_before: bool) -> bool:
        taken = any(other != box and other.contains(*word.box.centre) for other in claimed)
        return not (taken or _ends_label(word) or match.has_word_in(word.box, not is_before))

    def is_held(word: Word) -> bool:
        inside = shared_width(word.box, box) > min(word.box.width / 2, match.line_height)
        return inside and box.top <= word.box.centre[1] < box.bottom and is_free(word, False)

    value: list[Word] = []
    for phrase in phrases:
        if held := [index for index, word in enumerate(phrase) if is_held(word)]:
            value += takewhile(lambda word: is_free(word, True), reversed(phrase[: held[0]]))
            value += phrase[held[0] : held[-1]]
            value += takewhile(lambda word: is_free(word, False), phrase[held[-1] :])
    return Box.around([box, *(word.box for word in value)])
