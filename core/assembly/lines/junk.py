"""Tells text from what was read in dirt, ornaments, pictures and the facing page."""

import re
from dataclasses import replace

from mirqam.core.arabic.alphabet import BULLETS, DIGITS, MARKS, SIGNS, VERSE_END
from mirqam.core.assembly.lines.reading import PLAUSIBLE, TRACED, confidence_of, worth
from mirqam.core.cleanup.cleaning import CleanPage
from mirqam.core.cleanup.raster import ranked, weighted_median
from mirqam.core.cleanup.steps import Step
from mirqam.core.geometry import Box
from mirqam.core.layout.boxes import share_inside, shared_width
from mirqam.core.layout.lines.detections import Detections
from mirqam.core.layout.regions.figures import bounded
from mirqam.core.layout.regions.rows import Piece

# The least confidence, against that of the page's better lines.
FOR_WORDS, FOR_FIGURES, FOR_SCRAPS, ON_PICTURE = 0.55, 0.5, 0.75, 0.85
DETECTOR_SLACK = 0.15  # It is never quite sure of a short line.
CLUTTERED = 1.15  # The factor on those where little on the page is print.
FAINT = 0.4  # Against the page's usual contrast.
# In line heights.
LEVEL = 0.4
SMALLEST = 0.45
SMALLEST_ON_PICTURE = 0.75
LARGE = 1.3
SCALE_REACH = 2  # From a chart to the figures along its axes.
CUT_OFF = 0.3  # From the edge of the page.
CLEAR_MARGIN = 2.5
FIGURE_REACH = 8  # Line numbers are five lines apart.

CROWDED = 5  # So many pieces on a picture are labels, unless this share of them are titles:
TITLED = 0.6
PROSE = 12  # Characters.
FEWEST_PROSE = 3  # Lines, from which the page's usual confidence is judged.
MANY_DOTS = 5
FEWEST_BULLETS = 3
_BULLETS = frozenset(BULLETS + "-")
_DOTS = re.compile(r"(?<![^ :])(?=[.•]*٠)[٠.•]{2,}(?![^ ])")
_WORD = re.compile(rf"(?:[^\W\d_][{MARKS}]*){{3,}}|[{DIGITS}]{{2,}}")


def without_junk(
    pieces: list[Piece], pictures: list[Box], page: CleanPage, cluttered: bool
) -> list[Piece]:
    """Leaders and lone signs are kept where they are level with words."""
    read = _one_way([piece for piece in pieces if piece.chars and piece.track])
    size = weighted_median([piece.height for piece in read], [len(piece.chars) for piece in read])
    prose = [piece for piece in read if is_prose(piece)]
    # Engines differ in how sure they ever are, so a line is judged beside the page's better ones.
    sure = [confidence_of(piece.chars) for piece in prose]
    usual = ranked(sure, 0.75) if len(prose) >= FEWEST_PROSE else max(sure, default=1.0)
    usual *= CLUTTERED if cluttered or not prose else 1
    if Step.BORDERS not in page.steps_off:
        read = _without_slivers(read, prose, page.box, size)
    if Step.BLEED not in page.steps_off and prose:
        faint = FAINT * ranked([piece.contrast for piece in prose], 0.5)
        read = [p for p in read if p.contrast > faint or _is_sure(p, ON_PICTURE * usual)]
    labels = {label for box in pictures for label in _labels(box, read, size, usual)}
    read = [piece for piece in read if piece not in labels]
    if Step.NOISE in page.steps_off:
        return read + [piece for piece in pieces if not piece.track]
    read = [piece for piece in read if piece.height > SMALLEST * size or is_prose(piece)]
    sound = [piece for piece in read if not _is_junk(piece, usual)]
    read = [p for p in read if not _is_junk(p, usual) or is_value(p, sound) or _is_in_list(p, read)]
    words = [piece for piece in read if _has_words(piece)]
    kept = {*read, *(piece for piece in pieces if not piece.track)}
    return [p for p in pieces if p in kept and (_has_words(p) or is_level(p, words))]


def without_dots_as_zeros(piece: Piece, leaders: list[Piece]) -> Piece:
    """Dots look like a run of ٠. Beside a leader they are part of it, and many are dots anyway."""
    near = piece.box.grown(round(piece.height))
    level = (leader for leader in leaders if is_level(leader, [piece]))
    beside = any(leader.box.clipped(near).area for leader in level)
    chars = list(piece.chars)
    for dots in reversed(list(_DOTS.finditer(piece.text))):
        own = slice(*dots.span())
        if beside and (dots.start() == 0 or dots.end() == len(piece.chars)):
            chars[own] = []
        elif len(dots[0]) >= MANY_DOTS:
            chars[own] = [replace(char, text=".", alternatives=()) for char in chars[own]]
    return piece if chars == list(piece.chars) else replace(piece, chars=tuple(chars))


def pictures_among(pieces: list[Piece], detections: Detections, page: CleanPage) -> list[Box]:
    """What has prose all over it is a ground, not a picture."""
    prose = [piece.box for piece in pieces if is_prose(piece) and _is_sure(piece, ON_PICTURE)]
    pictures = [
        picture
        for picture in detections.pictures
        if sum(share_inside(box, picture) > 0.6 for box in prose) < FEWEST_PROSE
    ]
    lines = [p.box for p in pieces if _is_sure(p, ON_PICTURE) and not p.is_figure]
    return bounded(pictures, lines, page.pixels, detections.line_height)


def is_prose(piece: Piece) -> bool:
    return len(piece.chars) >= PROSE and word_share(piece.text) > 0.6


def word_share(text: str) -> float:
    return len("".join(_WORD.findall(text))) / max(len(re.sub(r"[\s.()]", "", text)), 1)


def _one_way(pieces: list[Piece]) -> list[Piece]:
    """A short word may be found both level and turned. The better reading stands."""
    turned, beaten = [p for p in pieces if p.track and p.track.quarter_turns], set[Piece]()
    for piece in turned:
        rivals = [
            other
            for other in pieces
            if max(share_inside(piece.box, other.box), share_inside(other.box, piece.box)) > 0.5
            if other not in turned
        ]
        beaten.update(rivals if worth(piece) > sum(map(worth, rivals)) else [piece] * bool(rivals))
    return [piece for piece in pieces if piece not in beaten]


def _is_junk(piece: Piece, usual: float) -> bool:
    """The less a reading is made of words and numbers, the surer it has to be."""
    if set(piece.text.split()) <= set(SIGNS):  # A logo or a blot looks more like ﷺ than like words.
        return True
    if all(word[0] == VERSE_END for word in piece.text.split()):  # And so with a medallion.
        return confidence_of(piece.chars) < ON_PICTURE * usual
    scraps = FOR_FIGURES if any(map(str.isdigit, piece.text)) else FOR_SCRAPS
    least = FOR_WORDS if word_share(piece.text) > 0.5 else scraps
    sureness = confidence_of(piece.chars) * min(1, piece.sureness + DETECTOR_SLACK)
    return sureness < least * usual and not is_prose(piece)


def is_value(piece: Piece, sound: list[Piece]) -> bool:
    """A doubtful figure is better highlighted than left out, in line with others or a label."""
    if not piece.is_figure or confidence_of(piece.chars) < PLAUSIBLE:
        return False
    left, top, right, bottom = piece.box
    column = [o for o in sound if o.box.left < right and left < o.box.right and o.is_figure]
    row = []
    if piece.boxed or piece.text.strip("٠."):  # Any speck passes for a zero.
        beside = [o for o in sound if top < o.box.bottom and o.box.top - o.height < bottom]
        if is_level(piece, [other for other in beside if other.text.endswith(":")]):
            return True
        row = [other for other in beside if other.is_figure and is_level(piece, [other])]
    return any(len(own) > 1 and any(_is_near(piece, o) for o in own) for own in (column, row))


def _is_near(piece: Piece, other: Piece) -> bool:
    return other.box.grown(round(FIGURE_REACH * other.height)).clipped(piece.box).area > 0


def _is_in_list(piece: Piece, others: list[Piece]) -> bool:
    """A small bullet or a dash is never sure, but dirt does not come in a column."""
    if piece.text not in _BULLETS or piece.sureness < TRACED:
        return False
    same = (other for other in others if other.text == piece.text and other.sureness >= TRACED)
    return sum(shared_width(other.box, piece.box) > 0 for other in same) >= FEWEST_BULLETS


def _is_sure(piece: Piece, least: float) -> bool:
    return word_share(piece.text) > 0.5 and confidence_of(piece.chars) > least


def _labels(picture: Box, pieces: list[Piece], size: float, usual: float) -> list[Piece]:
    """What is part of a picture, like a map's names and a chart's figures, unlike a title on it."""
    on = [piece for piece in pieces if share_inside(piece.box, picture) > 0.6]
    titles = [piece for piece in on if _is_title(piece, size, usual)]
    if len(titles) < TITLED * len(on) and len(on) >= CROWDED:
        titles = [piece for piece in titles if piece.height > LARGE * size]
    near = picture.grown(round(SCALE_REACH * size))
    scale = [p for p in pieces if p.is_figure and near.contains(*p.box.centre) and p not in on]
    text = [p for p in pieces if (p in titles or p not in on) and not p.is_figure]
    figures = {p for p in (*on, *scale) if p.is_figure and not is_level(p, text)}
    wordy = [piece for piece in on if not piece.is_figure and piece not in titles]
    return [*wordy, *(figures if len(figures) >= CROWDED else ())]


def _is_title(piece: Piece, size: float, usual: float) -> bool:
    worded = sum(map(str.isalpha, piece.text)) >= 3 and _is_sure(piece, ON_PICTURE * usual)
    return worded and (piece.height > SMALLEST_ON_PICTURE * size or is_prose(piece))


def _has_words(piece: Piece) -> bool:
    """A row of stars between two sections counts too."""
    return any(map(str.isalnum, piece.text)) or piece.text.count("*") >= 3


def is_level(piece: Piece, words: list[Piece]) -> bool:
    box = piece.box
    near = (w for w in words if w.box.top - w.height < box.bottom and box.top < w.box.bottom)
    return any(abs(_level(word, box) - box.centre[1]) < LEVEL * word.height for word in near)


def _level(piece: Piece, beside: Box) -> float:
    """At its nearer end."""
    if not piece.track or piece.track.quarter_turns:
        return piece.box.centre[1]
    return piece.track.across[0 if beside.left < piece.box.left else -1]


def _without_slivers(
    pieces: list[Piece], prose: list[Piece], page: Box, size: float
) -> list[Piece]:
    """Scraps that a side of the page cuts through, where its own text keeps well away."""
    for side in 0, 2:
        widest = max((piece.box.width for piece in prose), default=0)
        own = [abs(p.box[side] - page[side]) for p in prose if p.box.width > widest / 2]
        if len(own) >= FEWEST_PROSE:
            cut = [p for p in pieces if abs(p.box[side] - page[side]) < CUT_OFF * size]
            reach = [abs(p.box[2 - side] - page[side]) for p in cut]
            if (
                cut
                and min(own) > max(ranked(reach, 0.8), CLEAR_MARGIN * size)
                and max(reach) < widest / 2
            ):
                edge = ranked(reach, 0.8) + CUT_OFF * size
                pieces = [p for p in pieces if abs(p.box[2 - side] - page[side]) > edge]
    return pieces
