"""Turns what people corrected, accepted and checked on a page into samples."""

import hashlib
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple, dataclass
from functools import cache
from itertools import groupby

from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.forms import Form
from mirqam.core.detection.cutting import LineImage
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.recutting import cut_line, held_by
from mirqam.core.engines.neural.model import LineModel
from mirqam.core.geometry import Box
from mirqam.core.image import Pixels
from mirqam.core.learning.labelling import label_line, unprinted_spaces
from mirqam.core.learning.profile import Profile
from mirqam.core.learning.sample import Kind, LineSample, Place, SampleGlyph
from mirqam.core.page import Line, Origin, Page, ZoneKind


@dataclass(frozen=True)
class Lesson:
    """What a profile gained, and how many samples it lost because their lines have changed."""

    lines: int = 0
    glyphs: int = 0
    withdrawn: int = 0
    edits: int = 0  # Words that were not learnt, because the image plainly shows what was read.

    @classmethod
    def of(cls, samples: Sequence[LineSample], withdrawn: int = 0) -> "Lesson":
        counts = [sample.confirmed_count for sample in samples]
        runs = (edit for s in samples for edit, _ in groupby(glyph.edit for glyph in s.glyphs))
        return cls(sum(map(bool, counts)), sum(counts), withdrawn, sum(runs))

    def __add__(self, other: "Lesson") -> "Lesson":
        return Lesson(*map(sum, zip(astuple(self), astuple(other), strict=True)))


def teach_scan(
    profile: Profile,
    model: LineModel,
    pages: Sequence[Page],
    image: Callable[[], Pixels],
    scan: str,
    document: str = "",
    source: str = "",
) -> Lesson:
    """Bring the profile up to date with the pages of one scan, which `scan` names."""
    known = profile.places(scan)
    taught = {place.state for place in known.values()}
    states: set[str] = set()
    image, samples = cache(image), []
    for page in pages:
        lines = {_state(page, line): line for line in _vouched_lines(page)}
        states |= lines.keys()
        if fresh := {state: line for state, line in lines.items() if state not in taught}:
            cleaned = PageImage.of(image(), page)
            for state, line in fresh.items():
                for line_image in cut_line(cleaned, line):
                    place = Place(scan, page.frame.box_to_source(line_image.box), document, state)
                    samples.append(_sample(model, line, line_image, place))
    stale = [key for key, at in known.items() if at.document == document and at.state not in states]

    def is_replaced(place: Place) -> bool:
        return any(place.overlaps(sample.place) for sample in samples if sample.place)

    # As an anchor, a proofread line would hold its misreading against the correction.
    displaced = [key for key, at in profile.places(scan, Kind.BOOK).items() if is_replaced(at)]
    if gone := [key for key in stale if not is_replaced(known[key])]:
        profile.history.forget_tuning_on(gone)
    profile.add(samples, stale + displaced, source)
    return Lesson.of(samples, len(stale))


def undone_samples(
    profile: Profile, before: Sequence[Page], after: Sequence[Page], scan: str
) -> list[int]:
    """The ids of the samples that a scan's pages taught `before`, and no longer do `after`."""
    undone = vouched_states(before) - vouched_states(after)
    return [key for key, place in profile.places(scan).items() if place.state in undone]


def vouched_states(pages: Sequence[Page]) -> set[str]:
    """The digest of each proofread line, as `Place.state` holds it."""
    return {_state(page, line) for page in pages for line in _vouched_lines(page)}


def drawn_sample(
    cleaned: PageImage, page: Page, box: Box, label: str, form: Form, scan: str, document: str = ""
) -> LineSample:
    """Make a sample of a glyph that the user boxed, with the line that it stands in."""
    if line := line_under(page, box):
        reach = Box.around((line.box, box))
        line = Line(line.box._replace(left=reach.left, right=reach.right), line.chars)
    line_images = (
        [c for c in cut_line(cleaned, line) if c.box.contains(*box.centre)] if line else []
    )
    line_image = line_images[0] if line_images else cut_line(cleaned, Line(box))[0]
    inside = line_image.from_page(box).clipped(Box.of_image(line_image.image))
    place = Place(scan, page.frame.box_to_source(box), document)
    return LineSample(
        line_image.image, (SampleGlyph(label, form, inside),), Kind.DRAWN, place, line_image.body
    )


def line_under(page: Page, box: Box) -> Line | None:
    lines = [line for line in page.lines if line.box.contains(*box.centre)]
    return min(lines, key=lambda line: abs(line.box.centre[1] - box.centre[1]), default=None)


def vouched(line: Line) -> list[bool]:
    """For each character, whether it is in or beside a word that a person has settled.

    A word is not settled while it has a query, or a letter that is still highlighted.
    """
    confirmed = [True] * len(line.chars) if line.checked else looked_at(line)
    suspects = {*line.suspects(), *line.doubtful_marks()}
    doubted = [(w.start, w.end) for w in line.words if suspects.intersection(range(w.start, w.end))]
    for start, end in doubted + [(start, end) for start, end, _ in line.queries]:
        confirmed[start:end] = [False] * (end - start)
    return confirmed


def looked_at(line: Line) -> list[bool]:
    """For each character, whether it is in or beside a word that was corrected or accepted."""
    touched = {i for i, char in enumerate(line.chars) if char.origin is not Origin.ENGINE}
    touched |= set(_beside_deletions(line))
    confirmed = [False] * len(line.chars)
    for word in re.finditer(r"\S+", line.text):
        start, end = max(word.start() - 1, 0), min(word.end() + 1, len(confirmed))
        # A space typed into a word corrects both halves.
        parted = any(
            line.chars[i].origin is Origin.TYPED and line.chars[i].text == " "
            for i in (start, end - 1)
        )
        if parted or not touched.isdisjoint(range(*word.span())):
            confirmed[start:end] = [True] * (end - start)
    return confirmed


def _beside_deletions(line: Line) -> Iterator[int]:
    """The indices on both sides of each deleted letter or space.

    Deleting leaves no mark on the characters that stay, so it is found from what was read.
    """
    for kind, start, end, place, _ in Levenshtein.opcodes(line.read, line.text).as_list():
        deleted = line.read[start:end]
        if kind == "delete" and (deleted == " " or " " not in deleted):
            yield from (place - 1, place)


def _vouched_lines(page: Page) -> Iterator[Line]:
    printed = (zone for zone in page.zones if zone.kind is not ZoneKind.LETTERS)
    lines = (line for zone in printed for line in zone.lines)
    return (line for line in lines if line.touched and any(vouched(line)))


def _state(page: Page, line: Line) -> str:
    """A digest of all about a line that its sample depends on."""
    look = page.frame.transform, sorted(map(str, page.settings.steps_off))
    return hashlib.sha1(repr((look, line.box, line.text, vouched(line))).encode()).hexdigest()


def _sample(model: LineModel, line: Line, line_image: LineImage, place: Place) -> LineSample:
    span = held_by(line_image, line.chars)
    text, unprinted = line.text[span], unprinted_spaces(line.chars)
    confirmed = [sure and index not in unprinted for index, sure in enumerate(vouched(line))]
    return label_line(
        model, line_image.image, text, Kind.CORRECTION, confirmed[span], place, line_image.body
    )
