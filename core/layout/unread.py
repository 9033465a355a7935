"""Accounts for the ink that looks like text but was not read."""

from dataclasses import replace

import numpy as np

from mirqam.core.cleanup import CleanPage
from mirqam.core.image import Ints
from mirqam.core.layout.blobs import around, clusters, groups, inside
from mirqam.core.layout.survey import Survey, survey_of
from mirqam.core.page import Page, ZoneKind


def with_unread(cleaned: CleanPage, page: Page) -> Page:
    """The page with a box round each group of letters that is in no line and no picture."""
    survey = survey_of(cleaned)
    size, blobs = survey.size, survey.blobs
    left = np.concatenate(
        [survey.bodies[survey.leader[survey.bodies] == 0], _large_letters(survey)]
    )
    wordless = (ZoneKind.PICTURE, ZoneKind.IGNORE, ZoneKind.LETTERS)
    taken = [line.box for line in page.lines] + [z.box for z in page.zones if z.kind in wordless]
    for box in taken:
        left = left[~inside(box, survey.x[left], blobs.y[left])]
    reach = np.array([-0.8, -0.6, 0.8, 0.6]) * size
    found = groups(clusters(blobs.boxes[left] + reach, (size / 3, size / 3)), left)
    inky = [group for group in found if blobs.area[group].sum() > 0.07 * size**2]
    boxes = [box for group in inky if (box := around(survey.reach[group])).height > 0.5 * size]
    return replace(page, unread=tuple(sorted(boxes, key=lambda box: (box.top, -box.right))))


def _large_letters(survey: Survey) -> Ints:
    """Shapes made of strokes that were too large for any line, such as calligraphy."""
    blobs, size = survey.blobs, survey.size
    large = (survey.host == 0) & (blobs.height > 1.5 * size) & (blobs.height < 16 * size)
    compact = (blobs.width < 9 * blobs.height) & (blobs.height < 4 * blobs.width)
    return np.flatnonzero(large & compact & (blobs.fill > 0.08) & (blobs.fill < 0.5))
