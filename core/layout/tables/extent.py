"""Tells which of some rows belong to a table that has no frame to show it."""

from itertools import pairwise

import numpy as np

from mirqam.core.cleanup.raster import ranked
from mirqam.core.layout.boxes import gaps_between
from mirqam.core.layout.regions.plane import Plane
from mirqam.core.layout.regions.rows import Row, pieces_in

# In line heights.
NARROWEST_GAP = 0.55
CELL_PITCH = 1.5  # Lines of one cell are no further apart.
APART = 3.2  # Nor are the rows of one table, unless they all are.

FULL = 0.75  # The share of the columns that a full row fills.
SLACK = 1.4  # Against the table's own steps from row to row.
SAME_STEP = 1.1
UNDER = 0.8  # The share of a row's width that a rule under it must have.


def table_rows(rows: list[Row], plane: Plane) -> list[Row]:
    """The longest run from one full row to another, and what goes with it at either end."""
    counts = np.array([len(row.phrases(NARROWEST_GAP * plane.size)) for row in rows])
    if np.sum(counts > 1) < 2:
        return []
    full = np.flatnonzero(counts >= max(2, FULL * np.sort(counts)[-2:].min()))
    steps = np.diff([row.level for row in rows])
    reach = max(APART * plane.size, SLACK * ranked(steps[full[0] : full[-1]], 0.75))
    runs = np.cumsum([0, *(steps > reach)])[full]
    first, last = full[runs == np.bincount(runs).argmax()][[0, -1]].tolist()
    core = rows[first : last + 1]
    if len(core) < 2:
        return []
    over, under = rows[:first][::-1], rows[last + 1 :]
    return [*_more(core, core[0], over, plane)[::-1], *core, *_more(core, core[-1], under, plane)]


def rule_between(upper: Row, lower: Row, plane: Plane) -> float | None:
    (top, bottom), least = sorted((upper.level, lower.level)), UNDER * upper.place.width
    for rule in plane.across:
        beneath = rule.left < upper.place.centre[0] < rule.right
        if top < rule.centre[1] < bottom and rule.width > least and beneath:
            return rule.centre[1]
    return None


def _more(core: list[Row], edge: Row, beyond: list[Row], plane: Plane) -> list[Row]:
    """Rows that keep to the columns, and have several entries or carry on the outermost cells."""
    channels = gaps_between(piece.place[::2] for piece in pieces_in(core))
    steps = [lower.level - upper.level for upper, lower in pairwise(core)]
    pitch = min(SAME_STEP * min(steps), CELL_PITCH * plane.size)
    pitch = max(pitch, SAME_STEP * min(steps) * (SLACK * min(steps) < max(steps)))
    found: list[Row] = []
    for row in beyond:
        step, entries = abs(row.level - edge.level), row.phrases(NARROWEST_GAP * plane.size)
        places = [entry.place for entry in entries]
        crossed = sum(any(p.left < a and b < p.right for p in places) for a, b in channels)
        labels = all(entry.pieces[-1].text.endswith(":") for entry in entries)
        carries_on = step < pitch and not crossed and rule_between(edge, row, plane) is None
        entered = len(entries) > 1 and step < SLACK * max(steps) and crossed < len(channels)
        if row.dotted or labels or not (carries_on or entered):
            break
        found.append(edge := row)
    return found
