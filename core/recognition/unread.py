"""Accounts for what looks like text but is in no line, so that nothing is dropped in silence."""

from collections.abc import Sequence
from dataclasses import replace

from mirqam.core.detection.tracing import Detections
from mirqam.core.geometry import Box, BoxIndex, share_inside, transposed
from mirqam.core.page import Line, Page, ZoneKind
from mirqam.core.recognition.junk import word_share
from mirqam.core.recognition.reading import PLAUSIBLE, confidence_of, is_short_number
from mirqam.core.recognition.segments import Segment

SURE = 0.85  # The detector's word is enough for a line of which it is this sure.
LIKELY = 0.72  # It is never sure of a line of one figure.
SHORTEST = 1  # In line heights.
COVERED = 0.5
ROOMY = 4  # A line's box is close round its ink, and may have so much less area than its trace.


def looking_like_text(segments: Sequence[Segment]) -> list[Box]:
    """The boxes of the segments that hold a word, a number, or a letter that a network trusts."""
    return [box for segment in segments for box in segment.shed] + [
        segment.box
        for segment in segments
        if segment.track and any(map(str.isalnum, segment.text))
        if (sure := confidence_of(segment.chars)) > PLAUSIBLE
        if _is_word_or_number(segment.text) or sure > SURE or segment.sureness > LIKELY
    ]


def _is_word_or_number(text: str) -> bool:
    return word_share(text) > 0.5 or is_short_number(text)


def with_unread(page: Page, detections: Detections, drawn: bool = True) -> Page:
    """List in `Page.unread` each detected line that the page leaves out, and keep what is listed.

    Pictures and ignored zones excuse a line only if the user may have `drawn` them.
    """
    seen = [
        (transposed(trace.box) if turned else trace.box).clipped(Box(0, 0, *page.frame.size))
        for turned, traces in enumerate((detections.lines, detections.turned))
        for trace in traces
        if trace.sureness > SURE and trace.length > SHORTEST * trace.height
    ]
    wordless = ZoneKind.PICTURE, ZoneKind.IGNORE, ZoneKind.LETTERS
    passed = [zone.box for zone in page.zones if drawn and zone.kind in wordless]
    seen = [box for box in seen if sum(share_inside(box, zone) for zone in passed) < COVERED]
    lines, doubted, kept = list(page.lines), [*seen, *page.unread], set[int]()
    line_index, doubted_index = BoxIndex(line.box for line in lines), BoxIndex(doubted)
    for number, box in enumerate(doubted):
        near = [lines[index] for index in line_index.touching(box)]
        taken = [line.box for line in near]
        taken += [doubted[index] for index in doubted_index.touching(box) if index in kept]
        bare = box.area and sum(share_inside(box, other) for other in taken) < COVERED
        if bare and not any(_shows(line, box) for line in near):
            kept.add(number)
    unread = [doubted[number] for number in sorted(kept)]
    return replace(page, unread=tuple(sorted(unread, key=lambda box: (box.top, -box.right))))


def _shows(line: Line, box: Box) -> bool:
    """Whether a line accounts for a box: as a whole, or by one of the entries in its row."""
    if not line.box.clipped(box).area:
        return False
    inside = [c.box for c in line.chars if c.text.strip() and box.contains(*c.box.centre)]
    parts = [line.box, Box.around(inside)] if inside else [line.box]
    return any(box.area < ROOMY * p.area and share_inside(p, box) > COVERED for p in parts)
