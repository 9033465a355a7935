"""Gives pictures their true extent, once the engine has shown what round them is not text."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from mirqam.core.geometry import Box
from mirqam.core.layout.blobs import around, clusters, overlap
from mirqam.core.layout.survey import Survey
from mirqam.core.page import Line, Role, Zone, ZoneKind


def gather_pictures(survey: Survey, zones: list[Zone]) -> list[Zone]:
    """Each picture takes in the scraps, the other pictures and the axis figures next to it."""
    pictures = [zone.box for zone in zones if zone.kind is ZoneKind.PICTURE]
    if not pictures:
        return zones
    labels = {
        line.box
        for zone in zones
        for line in zone.lines
        if zone.kind is ZoneKind.TEXT and zone.role is not Role.PAGE_NUMBER
        if _is_label(line, pictures, survey.size)
    }
    text = [line.box for zone in zones for line in zone.lines if line.box not in labels]
    grown = _grown(survey, pictures, labels, text)
    taken = {label for label in labels if any(overlap(label, box) > 0.9 for box in grown.values())}
    found: list[Zone] = []
    for zone in zones:
        if zone.kind is ZoneKind.PICTURE:
            zone = replace(zone, box=grown[zone.box])
            found += [] if zone in found else [zone]
        elif not any(line.box in taken for line in zone.lines):
            found.append(zone)
        elif lines := [line for line in zone.lines if line.box not in taken]:
            found.append(zone_with(zone, lines))
    return [found[0], *(_captioned(*pair, survey.size) for pair in pairwise(found))]


def _grown(
    survey: Survey, pictures: list[Box], labels: set[Box], text: list[Box]
) -> dict[Box, Box]:
    """Each picture with the loose ink and labels that touch it, unless that would cover text."""
    loose = survey.blobs.area > 0.02 * survey.size**2
    for box in text:
        loose &= ~survey.blobs.within(box)
    long = np.maximum(survey.blobs.width, survey.blobs.height) > 8 * survey.size
    for index in np.flatnonzero(loose & long).tolist():  # A border or a crease only passes by.
        loose[index] = any(overlap(survey.blobs.box(index), box) > 0.5 for box in pictures)
    boxes = np.vstack([pictures, *labels, survey.blobs.boxes[loose]])
    reach = np.array([-1, -1, 1, 1]) * survey.size
    patch = clusters(boxes + reach, (survey.size / 2, survey.size / 2))
    grown: dict[Box, Box] = {}
    for index, picture in enumerate(pictures):
        whole = around(boxes[patch == patch[index]])
        covers = any(overlap(box, whole) > overlap(box, picture) + 0.4 for box in text)
        grown[picture] = picture if covers else whole
    return grown


def _captioned(picture: Zone, zone: Zone, size: float) -> Zone:
    """A line that is left by itself under a picture is its caption."""
    under = picture.box._replace(bottom=picture.box.bottom + round(3 * size)).grown(round(size))
    lone = picture.kind is ZoneKind.PICTURE and zone.role is Role.BODY and len(zone.lines) == 1
    return replace(zone, role=Role.CAPTION) if lone and overlap(zone.box, under) > 0.9 else zone


def zone_with(zone: Zone, lines: list[Line]) -> Zone:
    """A text zone with just these of its lines."""
    first = replace(lines[0], starts_paragraph=True)
    return replace(zone, box=Box.around(line.box for line in lines), lines=(first, *lines[1:]))


def _is_label(line: Line, pictures: list[Box], size: float) -> bool:
    letters = sum(char.text.isalpha() and char.confidence > 0.6 for char in line.chars)
    return letters < 3 and any(overlap(line.box, box.grown(round(size))) for box in pictures)
