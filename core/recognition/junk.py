"""Tells text from what was read in dirt, ornaments and pictures."""

import re
from dataclasses import replace

import cv2

from mirqam.core.arabic.alphabet import BULLETS, DIGITS, HONORIFICS, MARKS, SIGNS, VERSE_END
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.tracing import SMALLEST_PICTURE, Detections
from mirqam.core.geometry import Box, share_inside, shared_width, touching_groups
from mirqam.core.image import (
    Pixels,
    above,
    as_bytes,
    components,
    dilated,
    eroded,
    ranked,
    shrink,
    to_grey,
    weighted_median,
)
from mirqam.core.page import Step
from mirqam.core.recognition.reading import PLAUSIBLE, confidence_of, worth
from mirqam.core.recognition.segments import Segment

# The least confidence, against that of the page's better lines.
FOR_WORDS, FOR_FIGURES, FOR_SCRAPS, ON_PICTURE = 0.55, 0.5, 0.75, 0.85
TRACED = 0.6  # The detector's sureness of a lone mark that is no speck.
DETECTOR_SLACK = 0.15  # It is never quite sure of a short line.
CLUTTERED = 1.15  # The factor on those where little on the page is print.
FAINT = 0.4  # Against the page's usual contrast.
# In line heights.
LEVEL = 0.4
SMALLEST = 0.45
SMALLEST_ON_PICTURE = 0.75
LARGE = 1.3
SCALE_REACH = 2  # From a chart to the figures along its axes.
NEXT_LINE = 2.5  # The furthest that it lies under the last.
FIGURE_REACH = 8  # Line numbers are five lines apart.

ON = 0.6  # Of a segment, for it to be on a picture.
CROWDED = 5  # So many segments on a picture are its labels.
PROSE, SENTENCE = 12, 24  # Characters.
FEWEST_PROSE = 3  # Lines, from which the page's usual confidence is judged.
MANY_DOTS = 5
FEWEST_BULLETS = 3
_BULLETS = frozenset(BULLETS + "-")
_DOTS = re.compile(r"(?<![^ :])(?=[.•]*٠)[٠.•]{2,}(?![^ ])")
_WORD = re.compile(rf"(?:[^\W\d_][{MARKS}]*){{3,}}|[{DIGITS}]{{2,}}")


def text_and_pictures(
    image: PageImage, segments: list[Segment], detections: Detections, cluttered: bool
) -> tuple[list[Segment], Detections]:
    """Drop the junk from a page's segments, and give its pictures their labels and true bounds."""
    read = [segment for segment in segments if segment.chars and segment.track]
    size, usual = _usual(read, cluttered)
    pictures, labels = [], set[Segment]()
    for picture in pictures_among(read, detections, image):
        labels.update(own := _labels(picture, read, size, usual))
        pictures.append(Box.around([picture, *(label.box for label in own)]))
    pictures = [Box.around(pictures[n] for n in group) for group in touching_groups(pictures)]
    text = without_junk([s for s in segments if s not in labels], image, cluttered)
    return text, replace(detections, pictures=pictures)


def _usual(read: list[Segment], cluttered: bool) -> tuple[float, float]:
    """The page's usual line height, and the confidence of its better lines.

    Engines differ in how sure they ever are, so a line is judged beside those.
    """
    size = weighted_median([s.height for s in read], [len(s.chars) for s in read])
    sure = [confidence_of(segment.chars) for segment in read if is_prose(segment)]
    usual = ranked(sure, 0.75) if len(sure) >= FEWEST_PROSE else max(sure, default=1.0)
    return size, usual * (CLUTTERED if cluttered or not sure else 1)


def without_junk(segments: list[Segment], page: PageImage, cluttered: bool) -> list[Segment]:
    """Keep the segments that are text. Leaders and lone signs stay if level with words."""
    read = _one_way([segment for segment in segments if segment.chars and segment.track])
    size, usual = _usual(read, cluttered)
    prose = [segment for segment in read if is_prose(segment)]
    if Step.BLEED not in page.steps_off and prose:
        faint = FAINT * ranked([segment.contrast for segment in prose], 0.5)
        read = [p for p in read if p.contrast > faint or _is_sure(p, ON_PICTURE * usual)]
    if Step.NOISE in page.steps_off:
        return read + [segment for segment in segments if not segment.track]
    read = [
        segment
        for segment in read
        if segment.height > SMALLEST * size or is_prose(segment) or _is_fine_print(segment, usual)
    ]
    endings = {segment for segment in read if _ends_paragraph(segment, prose)}
    sound = [segment for segment in read if not _is_junk(segment, usual)]
    read = [p for p in read if not _is_junk(p, usual) or is_value(p, sound) or _is_in_list(p, read)]
    words = [segment for segment in read if _has_words(segment)]
    kept = {*read, *(segment for segment in segments if not segment.track)}
    kept = {p for p in kept if _has_words(p) or is_level(p, words)} | endings
    return [segment for segment in segments if segment in kept]


def _ends_paragraph(segment: Segment, prose: list[Segment]) -> bool:
    """Whether a segment is an honorific that had no room on the line of prose above it."""
    if segment.text.rstrip(" .:") not in HONORIFICS or confidence_of(segment.chars) < PLAUSIBLE:
        return False
    return any(
        segment.height < LARGE * line.height
        and abs(segment.box.right - line.box.right) < LARGE * line.height
        and 1 - LEVEL < (segment.box.centre[1] - line.box.centre[1]) / line.height < NEXT_LINE
        for line in prose
    )


def without_dots_as_zeros(segment: Segment, leaders: list[Segment]) -> Segment:
    """Mend a run of dots that was read as ٠: drop it beside a leader, or else make it dots."""
    near = segment.box.grown(round(segment.height))
    level = (leader for leader in leaders if is_level(leader, [segment]))
    beside = any(leader.box.clipped(near).area for leader in level)
    chars = list(segment.chars)
    for dots in reversed(list(_DOTS.finditer(segment.text))):
        own = slice(*dots.span())
        if beside and (dots.start() == 0 or dots.end() == len(segment.chars)):
            chars[own] = []
        elif len(dots[0]) >= MANY_DOTS:
            chars[own] = [replace(char, text=".", alternatives=()) for char in chars[own]]
    return segment if chars == list(segment.chars) else replace(segment, chars=tuple(chars))


def pictures_among(segments: list[Segment], detections: Detections, page: PageImage) -> list[Box]:
    """Find the true pictures. What bears sentences, or most of the page's words, is a ground.

    So is what a sure reading spans: giant type, which looks like a logo from near.
    """
    sure = [segment for segment in segments if _is_sure(segment, ON_PICTURE)]
    letters = sum(len(segment.chars) for segment in sure)

    def is_ground(picture: Box) -> bool:
        if any(confidence_of(s.chars) > ON_PICTURE and _spans(s, picture) for s in segments):
            return True
        on = [len(segment.chars) for segment in sure if share_inside(segment.box, picture) > ON]
        most = len(on) >= FEWEST_PROSE and sum(on) > letters / 2
        return most or sum(length >= SENTENCE for length in on) >= FEWEST_PROSE

    pictures = [picture for picture in detections.pictures if not is_ground(picture)]
    lines = [p.box for p in segments if _is_sure(p, ON_PICTURE) and not p.is_figure]
    return bounded(pictures, lines, page.pixels, detections.line_height)


def _spans(segment: Segment, picture: Box) -> bool:
    room = segment.box.grown(round(segment.height / 4))
    return segment.height > picture.height / 2 and share_inside(picture, room) > 0.5


def is_prose(segment: Segment) -> bool:
    return len(segment.chars) >= PROSE and word_share(segment.text) > 0.6


def word_share(text: str) -> float:
    return len("".join(_WORD.findall(text))) / max(len(re.sub(r"[\s.()]", "", text)), 1)


def _one_way(segments: list[Segment]) -> list[Segment]:
    """Keep the better reading of a word that was found both level and turned."""
    turned, beaten = [p for p in segments if p.track and p.track.quarter_turns], set[Segment]()
    for segment in turned:
        rivals = [
            other
            for other in segments
            if max(share_inside(segment.box, other.box), share_inside(other.box, segment.box)) > 0.5
            if other not in turned
        ]
        beaten.update(
            rivals if worth(segment) > sum(map(worth, rivals)) else [segment] * bool(rivals)
        )
    return [segment for segment in segments if segment not in beaten]


def _is_junk(segment: Segment, usual: float) -> bool:
    """Whether a reading is too unsure. The less it is words and numbers, the surer it must be."""
    # A logo or a blot looks more like ﷺ than like words.
    if set(segment.text.split()) <= set(SIGNS):
        return True
    if all(word[0] == VERSE_END for word in segment.text.split()):  # And so with a medallion.
        return confidence_of(segment.chars) < ON_PICTURE * usual
    scraps = FOR_FIGURES if any(map(str.isdigit, segment.text)) else FOR_SCRAPS
    least = FOR_WORDS if word_share(segment.text) > 0.5 else scraps
    sureness = confidence_of(segment.chars) * min(1, segment.sureness + DETECTOR_SLACK)
    return sureness < least * usual and not is_prose(segment)


def is_value(segment: Segment, sound: list[Segment]) -> bool:
    """Whether a doubtful figure is in line with other figures or a label, and so worth keeping."""
    if not segment.is_figure or (
        confidence_of(segment.chars) < PLAUSIBLE and segment.sureness < TRACED
    ):
        return False
    left, top, right, bottom = segment.box
    column = [o for o in sound if o.box.left < right and left < o.box.right and o.is_figure]
    row = []
    if segment.boxed or segment.text.strip("٠."):  # Any speck passes for a zero.
        beside = [o for o in sound if top < o.box.bottom and o.box.top - o.height < bottom]
        if is_level(segment, [other for other in beside if other.text.endswith(":")]):
            return True
        row = [other for other in beside if other.is_figure and is_level(segment, [other])]
    return any(len(own) > 1 and any(_is_near(segment, o) for o in own) for own in (column, row))


def _is_near(segment: Segment, other: Segment) -> bool:
    return other.box.grown(round(FIGURE_REACH * other.height)).clipped(segment.box).area > 0


def _is_in_list(segment: Segment, others: list[Segment]) -> bool:
    """Whether a doubtful bullet or dash stands in a column of its like, as dirt does not."""
    if segment.text not in _BULLETS or segment.sureness < TRACED:
        return False
    same = (other for other in others if other.text == segment.text and other.sureness >= TRACED)
    return sum(shared_width(other.box, segment.box) > 0 for other in same) >= FEWEST_BULLETS


def _is_sure(segment: Segment, least: float) -> bool:
    return word_share(segment.text) > 0.5 and confidence_of(segment.chars) > least


def _is_fine_print(segment: Segment, usual: float) -> bool:
    """Whether a very small reading is words, and not the vowel marks of a larger line."""
    return len(segment.chars) > PROSE / 2 and _is_sure(segment, ON_PICTURE * usual)


def _labels(picture: Box, segments: list[Segment], size: float, usual: float) -> list[Segment]:
    """The segments that belong to a picture, such as a map's names, but not a title across it."""
    on = [segment for segment in segments if share_inside(segment.box, picture) > ON]
    titles = [segment for segment in on if _is_title(segment, size, usual)]
    # What is sure on a stamp is the text under it. On a map or a diagram there is more.
    if sum(_is_sure(segment, ON_PICTURE * usual) for segment in on) >= CROWDED:
        titles = [t for t in titles if t.height > LARGE * size or len(t.chars) >= SENTENCE]
    near = picture.grown(round(SCALE_REACH * size))
    scale = [p for p in segments if p.is_figure and near.contains(*p.box.centre) and p not in on]
    text = [p for p in segments if (p in titles or p not in on) and not p.is_figure]
    figures = {p for p in (*on, *scale) if p.is_figure and not is_level(p, text)}
    wordy = [p for p in on if _spans(p, picture) or not (p.is_figure or p in titles)]
    return [*wordy, *(figures if len(figures) >= CROWDED else ())]


def _is_title(segment: Segment, size: float, usual: float) -> bool:
    worded = sum(map(str.isalpha, segment.text)) >= 3 and _is_sure(segment, ON_PICTURE * usual)
    return worded and (segment.height > SMALLEST_ON_PICTURE * size or is_prose(segment))


def _has_words(segment: Segment) -> bool:
    """Whether a segment has letters or digits, or is a row of stars between two sections."""
    return any(map(str.isalnum, segment.text)) or segment.text.count("*") >= 3


def is_level(segment: Segment, words: list[Segment]) -> bool:
    box = segment.box
    near = (w for w in words if w.box.top - w.height < box.bottom and box.top < w.box.bottom)
    return any(abs(_level(word, box) - box.centre[1]) < LEVEL * word.height for word in near)


def _level(segment: Segment, beside: Box) -> float:
    """The height of a segment's middle, at the end that is nearer to `beside`."""
    if not segment.track or segment.track.quarter_turns:
        return segment.box.centre[1]
    return segment.track.across[0 if beside.left < segment.box.left else -1]


PIXELS_TO_A_LINE = 10
EDGE = 18  # In grey levels.
ROOMY = 1.8  # Against the marked area.
SHARED = 0.3  # Of a shape or of what the detector marked, whichever is smaller.
FRAMED = 0.9  # Of a line.


def bounded(marked: list[Box], lines: list[Box], page: Pixels, size: float) -> list[Box]:
    """Give marked pictures the bounds of the shapes under them, leaving out frames round text."""
    if not marked or not size:
        return marked
    factor = max(1, round(size / PIXELS_TO_A_LINE))
    grey = to_grey(shrink(page, factor))
    edges = above(as_bytes(cv2.subtract(dilated(grey, 3), eroded(grey, 3))), EDGE)
    beside = [line for line in lines if all(share_inside(line, box) < 0.5 for box in marked)]
    for line in beside:
        edges[Box(*(edge // factor for edge in line)).grown(2).slices] = 0
    stats = components(edges)[1][1:]
    large = stats[stats[:, 2:4].min(axis=1) * factor > SMALLEST_PICTURE * size, :4].tolist()
    shapes = [Box(x, y, x + width, y + height).scaled(factor) for x, y, width, height in large]
    found = []
    for box in marked:
        near = [s for s in shapes if max(share_inside(s, box), share_inside(box, s)) > SHARED]
        frames = [s for s in near if any(share_inside(line, s) > FRAMED for line in beside)]
        own = [shape for shape in near if shape not in frames or shape.area < ROOMY * box.area]
        found += own if sum(share_inside(box, shape) for shape in own) > SHARED else [box]
    return [Box.around(found[index] for index in group) for group in touching_groups(found)]
