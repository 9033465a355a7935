"""Notes the marks of a form among its segments: rows of dots, and boxes round single digits."""

from dataclasses import replace

from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.tracing import DetectedLine, Detections
from mirqam.core.geometry import BoxIndex, transposed
from mirqam.core.page import Zone
from mirqam.core.recognition.junk import without_dots_as_zeros
from mirqam.core.recognition.reading import leader_segments
from mirqam.core.recognition.segments import Segment

# In line heights.
WIDEST_BOX = 2.5
WIDEST_LONE_BOX = 3.7  # In a single row, whose sides are no taller than this either.


def with_form_marks(
    image: PageImage, segments: list[Segment], detections: Detections, drawn: Zone | None
) -> list[Segment]:
    """Add the leaders of a page or a drawn zone to its segments, and note those in boxes."""
    if drawn and drawn.cells:  # What lies between its cells is a row or column that was deleted.
        segments = [p for p in segments if any(c.box.contains(*p.box.centre) for c in drawn.cells)]
    leaders = leader_segments(detections, drawn.box.clipped(image.box) if drawn else image.box)
    segments = [without_dots_as_zeros(segment, leaders) for segment in segments]
    return with_boxes_noted(segments, detections.down) + leaders


def with_boxes_noted(segments: list[Segment], rules: list[DetectedLine]) -> list[Segment]:
    """Mark as boxed each single sign that stands alone between two close vertical `rules`."""
    rule_index = BoxIndex(transposed(rule.box) for rule in rules)
    segment_index = BoxIndex(segment.box for segment in segments)

    def is_boxed(segment: Segment) -> bool:
        x, y = segment.box.centre
        reach = segment.box.grown(round(WIDEST_LONE_BOX * segment.height) + 1)
        near = (rules[index] for index in rule_index.touching(reach))
        walls = {rule.level_at(y): rule.length for rule in near if rule.left < y < rule.right}
        left = max((wall for wall in walls if wall < x), default=None)
        right = min((wall for wall in walls if wall > x), default=None)
        if left is None or right is None:
            return False
        lone = max(walls[left], walls[right]) < WIDEST_LONE_BOX * segment.height
        if right - left > (WIDEST_LONE_BOX if lone else WIDEST_BOX) * segment.height:
            return False
        box = segment.box._replace(left=round(left), right=round(right))
        others = (segments[index] for index in segment_index.touching(box))
        return not any(box.contains(*p.box.centre) for p in others if p.chars and p is not segment)

    return [replace(p, boxed=True) if len(p.chars) < 2 and is_boxed(p) else p for p in segments]
