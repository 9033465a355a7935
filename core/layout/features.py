"""Describes the items of a page, and the pairs of them, in numbers for the structure network.

Lengths are in the page's usual line height. A page in Latin script is mirrored first, so the
network only ever meets pages that run from the right.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mirqam.core.image import Floats, Ints, ranked, weighted_median
from mirqam.core.layout.order import column_order
from mirqam.core.page import PageType
from mirqam.core.recognition.segments import Colour

Edges = tuple[float, float, float, float]  # Left, top, right and bottom, on the flattened page.

NEIGHBOURS = 32  # The items that each one is paired with, itself first.
JUMPS = 6  # Of those, the far ones at which reading may go on, such as the top of a column.
ROWS_AT_ONCE = 256  # Bounds the memory for comparing every item with every other.
FAR = 60.0  # The distance to what is not there.
LATIN_MAJORITY = 4  # Latin letters to each Arabic one, on a page that runs from the left.

_MARKS = re.compile("[\u064b-\u065f\u0670\u06d6-\u06ed\u0640\u200c-\u200f]")
_ARABIC, _LATIN, _DIGIT = (re.compile(signs) for signs in ("[ء-يپ-ی]", "[A-Za-z]", r"\d"))
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED, "0123456789")
_PARTICLE = re.compile(
    "[وف]?(?:في|من|على|[إا]لى|عن|[بل]?[أاإ]ن|[أا]و|[كل]?ما|لا|لم|لن|قد|كل|هذا|هذه|ذلك|تلك|ثم|مع|هو|هي"
    "|كانت?|[إا]ذا|[إا]لا|حتى|بعد|قبل|عند|غير|أي|بل|لكن|التي|الذين?|بن|حيث|يجب|يمكن)"
    "|the|of|and|to|in|is|a|for|that|with"
)
_SUFFIXED = re.compile(r"(?:ه|ها|هم|نا|وا|كم)$")
_NUMBER = re.compile(r"\W{0,2}(\d{1,4})")
_STARTS = tuple(
    re.compile(pattern)
    for pattern in (
        r"\d",
        r"[(\[]\s*(?:\d{1,3}|\*+)\s*[)\]]",
        r"[-(]?\d{1,3}\s*[-.)–—/]|-\d",
        r"\d+[-.]\d",
        r"\(?[^\W\d]\s*[-.)–—]",
        r"[•◦○●■□▪◆◇✓✔➢►→←*·o]\s*(?:$|\s)|[•●■▪*]",
        r"[-–—]",
        r"=",
        r'[«"“(﴿\[]',
        r"[وف][ء-ي]|[a-z]",
        r"ال",
        r"و?قال|و?قوله|ثم |أما |إن ",
        r"\W*(?:ال)?(?:باب|فصل|كتاب|مبحث|مطلب|ماد[ةه]|قسم|جزء|مقدم[ةه]|خاتم[ةه]|فهرس|درس|وحدة)\b",
        r"(?:أولا|ثانيا|ثالثا|رابعا|خامسا|سادسا|سابعا|ثامنا)\b",
        r"\W*(?:ال)?(?:شكل|جدول|صورة|رسم|خريطة|مصدر|Fig|Table)",
        r"\W*[\d\W]*\d\W*$",
        r"\W*\d{1,3}\W*$",
        r"\W*\d*[05٠٥]$",
        r"\W*\d{1,3}(?:[ ,.٬\u00a0\u202f]\d{3})+\W*$",
        r"\W*$",
        r".*[^\d]:\s*\S",
        r".*\S[.؟!] +\S",
        r".*[،,] ",
        r".*\.{4}",
    )
)
_ENDS = tuple(
    re.compile(f"(?:{pattern})$")
    for pattern in (
        r'\.[\s»"”)]*|\.\s*\(\d+\)',
        r":\s*-?",
        r"[،,]",
        r"[؛;]",
        r'[؟?!][\s»"”).]*',
        r'[)\]»"”﴾]',
        r"\d",
        r"[^\W\d]",
        r"\.\.|…|=",
        r" (?:في|من|على|إلى|عن|أن|أو|التي|الذي|ما|لا|بن|مع|قد|كل|هذا|هذه|بين|ثم|و|the|of|and)",
    )
)


class Kind(IntEnum):
    TEXT = 0
    TURNED = 1  # Text that runs up or down.
    PICTURE = 2
    TABLE = 3  # One whose grid of rules has settled it.


class Item(NamedTuple):
    """What the network is told of a segment of a line, a picture or a ruled table."""

    place: Edges
    kind: Kind = Kind.TEXT
    text: str = ""
    height: float = 0.0  # Of its letters.
    pen: float = 0.0  # The thickness of its strokes.
    confidence: float = 1.0
    ink: Colour = (0, 0, 0)
    ground: Colour = (255, 255, 255)
    caesura: float = 0.0  # The widest space near its middle, against its height.
    # These come from the recogniser, and are 0 with an engine that does not tell styles.
    weight: float = 0.0
    first_weight: float = 0.0  # Of its first word.
    underlined: float = 0.0  # The share of its characters.
    raised: bool = False  # Its first character.


@dataclass
class PageItems:
    """All that the network is shown of one page, in no order."""

    items: list[Item]
    page: Edges
    page_type: PageType = PageType.AUTOMATIC
    across: list[Edges] = field(default_factory=list)  # Rules.
    down: list[Edges] = field(default_factory=list)
    underlines: list[Edges] = field(default_factory=list)
    leaders: list[Edges] = field(default_factory=list)


class Features(NamedTuple):
    items: Floats  # Items × values.
    pairs: Floats  # Items × neighbours × values.
    neighbours: Ints  # Items × neighbours: the index of each.


class _Boxes(NamedTuple):
    left: Floats
    top: Floats
    right: Floats
    bottom: Floats

    @property
    def x(self) -> Floats:
        return (self.left + self.right) / 2

    @property
    def y(self) -> Floats:
        return (self.top + self.bottom) / 2

    @property
    def width(self) -> Floats:
        return np.asarray(np.maximum(self.right - self.left, 0.05), np.float32)

    def at(self, index: object) -> "_Boxes":
        return _Boxes(*(edge[index] for edge in self))  # type: ignore[call-overload]

    def overlap(self, other: "_Boxes") -> Floats:
        """The width that they share, or less than 0 for the gap between them."""
        return np.minimum(self.right, other.right) - np.maximum(self.left, other.left)

    def gap_down(self, other: "_Boxes") -> Floats:
        return np.maximum(self.top, other.top) - np.minimum(self.bottom, other.bottom)


class _Nearest(NamedTuple):
    """For each item and each way (down, up, left, right), the nearest thing and the gap to it."""

    which: Ints
    gap: Floats


def runs_from_the_left(texts: Sequence[str]) -> bool:
    text = "".join(texts)
    return len(_LATIN.findall(text)) > LATIN_MAJORITY * len(_ARABIC.findall(text))


class _Scale:
    """Measures a page's places in its line height, mirrored if it runs from the left."""

    def __init__(self, page: PageItems) -> None:
        heights, texts = [item.height for item in page.items], [item.text for item in page.items]
        self.size = weighted_median(heights, [len(text) for text in texts]) or page.page[3] / 40
        self.mirrored = runs_from_the_left(texts)

    def __call__(self, places: Sequence[Edges]) -> _Boxes:
        left, top, right, bottom = np.reshape(np.array(places, np.float32), (-1, 4)).T / self.size
        left, right = (-right, -left) if self.mirrored else (left, right)
        return _Boxes(left, top, right, bottom)


def column_ranks(page: PageItems) -> Ints:
    """Each item's place when the page is read column by column. A rule across ends the columns."""
    boxes = _Scale(page)([*(item.place for item in page.items), *page.across])
    order = column_order(np.transpose(boxes).tolist())
    return np.argsort([index for index in order if index < len(page.items)])


def features_of(page: PageItems) -> Features:
    """Describe a page. New values go last, so that training can go on from the shipped weights."""
    texts = [_plain(item.text) for item in page.items]
    letters = np.array([len(text) for text in texts], np.float32)
    scaled = _Scale(page)
    boxes = scaled([item.place for item in page.items])
    near = _nearest(boxes, boxes)
    ranks = np.stack([_row_ranks(boxes), column_ranks(page)])
    neighbours = _neighbours(boxes, near, ranks)
    pitch = _usual_pitch(boxes, near)
    rules = _nearest_rules(boxes, scaled(page.across), scaled(page.down))
    leaders = _nearest(boxes, scaled(page.leaders)).gap[:, 2:]
    looks = _looks(page.items, boxes, letters, scaled.size)
    wording = _wording(page.items, texts, scaled.mirrored)
    fonts = _fonts(page.items, letters)
    fits = _fits(boxes, neighbours, texts)
    items = [
        *_place_on_page(boxes, scaled([page.page]), letters, pitch),
        *_surroundings(boxes, near, neighbours, pitch),
        *rules.values,
        *np.exp(-np.maximum(leaders.T, 0)),
        _nearest(boxes, scaled(page.underlines)).gap[:, 0] < 0.7,
        *looks.T,
        *wording.T,
        *(page.page_type is kind for kind in PageType),
        [min(item.caesura, 2) for item in page.items],
        *fonts.T,
        *np.transpose([_words(text) for text in texts]),
        (fits * (neighbours == near.which[:, :1])).sum(axis=1),
    ]
    pairs = [
        *_offsets(boxes, near, neighbours, pitch),
        *_between(boxes, neighbours, rules.gaps, leaders),
        *_likeness(looks, texts, neighbours),
        *_turns(ranks, neighbours),
        fits,
        fonts[neighbours, 0] - fonts[:, :1],
        _are_same([text.partition(" ")[0] for text in texts], neighbours),
    ]
    return Features(_stacked(items), _stacked(pairs), neighbours)


def _plain(text: str) -> str:
    """The text with no vowel marks, and no note's mark to hide how it ends."""
    text = _MARKS.sub("", text).strip()
    return (text.rstrip(_RAISED + " ") or text).translate(_LOWERED)


def _stacked(values: Sequence[ArrayLike]) -> Floats:
    stack = np.empty((len(values), *np.shape(values[0])), np.float32)
    for index, value in enumerate(values):
        stack[index] = value
    return np.ascontiguousarray(np.moveaxis(stack, 0, -1))


def _fine(length: Floats) -> Floats:
    """Squeeze a length, keeping the small differences that show alignment."""
    return np.asarray(np.arcsinh(4 * length) / 3, np.float32)


def _chunks(count: int) -> list[slice]:
    return [slice(start, start + ROWS_AT_ONCE) for start in range(0, count, ROWS_AT_ONCE)]


def _nearest(boxes: _Boxes, others: _Boxes) -> _Nearest:
    count = len(boxes.left)
    index, gap = np.zeros((count, 4), np.int64), np.full((count, 4), FAR, np.float32)
    for rows in _chunks(count) if len(others.left) else ():
        own = boxes.at((rows, None))
        overlap, down = own.overlap(others), own.gap_down(others)
        drop, shift = others.y - own.y, others.x - own.x
        stacked, level = overlap > 0, (down < 0) & (overlap < 0.5)
        ways = (
            (stacked & (drop > 0.25), down),
            (stacked & (drop < -0.25), down),
            (level & (shift < 0), -overlap),
            (level & (shift > 0), -overlap),
        )
        for way, (there, distance) in enumerate(ways):
            distance = np.where(there, distance, np.float32(FAR))
            index[rows, way], gap[rows, way] = distance.argmin(axis=1), distance.min(axis=1)
    return _Nearest(index, np.minimum(gap, FAR))


def _row_ranks(boxes: _Boxes) -> Ints:
    by_level = np.argsort(boxes.y)
    row = np.empty(len(by_level))
    row[by_level] = np.cumsum(np.diff(boxes.y[by_level], prepend=0) > 0.35)
    return np.argsort(np.lexsort((-boxes.x, row)))


def _neighbours(boxes: _Boxes, near: _Nearest, ranks: Ints) -> Ints:
    """Choose the items that each is paired with: those that may be read just before or after it."""
    count, width = len(boxes.left), boxes.width
    # An item may end or begin a column if it has room under or over it, or something wider.
    spanned = width[near.which[:, :2]] > 1.5 * np.maximum(width, 8)[:, None]
    ends, starts = np.where(spanned, 6, np.minimum(near.gap[:, :2], 6)).T
    chosen = []
    for rows in _chunks(count):
        own, each = boxes.at((rows, None)), np.arange(count)[rows]
        apart, down = np.maximum(-own.overlap(boxes), 0), np.maximum(own.gap_down(boxes), 0)
        cost = down + 0.12 * apart + 0.05 * np.abs(boxes.y - own.y)
        line = np.arange(len(each))[:, None]
        if count > NEIGHBOURS:
            higher = boxes.y < own.y
            onward = np.where(higher, np.where(boxes.x < own.left, apart, FAR), down)
            back = np.where(higher, down, np.where(boxes.x > own.right, apart, FAR))
            onward = 0.3 * onward - starts - 2 * ends[rows, None]
            jump = np.minimum(onward, 0.3 * back - ends - 2 * starts[rows, None])
            cost[line, np.argpartition(jump + FAR * (cost < 2), JUMPS)[:, :JUMPS]] = -1
            cost[(np.abs(ranks[:, None] - ranks[:, rows, None]) == 1).any(axis=0)] = -1
            cost[line, np.where(near.gap[rows] < FAR, near.which[rows], each[:, None])] = -1
        cost[line[:, 0], each] = -2
        kept = min(count, NEIGHBOURS)
        chosen.append(np.argpartition(cost, (0, kept - 1))[:, :kept])
    return np.concatenate(chosen)


def _usual_pitch(boxes: _Boxes, near: _Nearest) -> float:
    """The step from one line of a paragraph to the next."""
    steps, there = boxes.y[near.which[:, 0]] - boxes.y, near.gap[:, 0] < 3
    return max(weighted_median(steps[there], boxes.width[there], 0.4) or 1.5, 0.5)


def _place_on_page(boxes: _Boxes, page: _Boxes, letters: Floats, pitch: float) -> list[ArrayLike]:
    left = weighted_median(boxes.left, letters + 0.1, 0.12)
    right = weighted_median(boxes.right, letters + 0.1, 0.88)
    width, height = max(right - left, 1), page.bottom - page.top
    lengths = (
        boxes.width,
        boxes.bottom - boxes.top,
        boxes.left - left,
        right - boxes.right,
        boxes.x - (left + right) / 2,
        boxes.x - page.x,
        boxes.left - page.left,
        page.right - boxes.right,
        boxes.top - page.top,
        page.bottom - boxes.bottom,
        boxes.top - boxes.top.min(),
        boxes.bottom.max() - boxes.bottom,
    )
    shares = boxes.width / width, (boxes.y - page.top) / height, (boxes.x - left) / width
    whole = pitch, width / 20, float(height[0]) / 30, len(letters) / 30
    return [*map(_fine, lengths), *(np.clip(share, -1, 2) for share in shares), *np.log(whole)]


def _surroundings(boxes: _Boxes, near: _Nearest, neighbours: Ints, pitch: float) -> list[ArrayLike]:
    """The room on each side, and the distance to the edges of the lines round about."""
    own, others = boxes.at((slice(None), None)), boxes.at(neighbours)
    column = (own.overlap(others) > 0) & (own.gap_down(others) < 3 * pitch)
    column[:, 0] = True
    short = (own.left - others.left) * column
    indent = (others.right - own.right) * column
    steps = np.abs(boxes.y[near.which[:, :2]] - boxes.y[:, None]) / pitch
    steps = np.where(near.gap[:, :2] < FAR, np.log(np.clip(steps, 0.3, 8)) * 2, 4)
    return [*_fine(near.gap.T), *steps.T, _fine(short.max(axis=1)), _fine(indent.max(axis=1))]


class _Rules(NamedTuple):
    gaps: Floats  # From each item to the nearest rule down, up, left and right.
    values: list[ArrayLike]


def _nearest_rules(boxes: _Boxes, across: _Boxes, down: _Boxes) -> _Rules:
    level, upright = _nearest(boxes, across), _nearest(boxes, down)
    gaps = np.concatenate([level.gap[:, :2], upright.gap[:, 2:]], axis=1)
    values: list[ArrayLike] = [*_fine(gaps.T), *(gaps.T < FAR)]
    text_width = max(ranked(boxes.width, 0.9), 1)
    for way in 0, 1:
        rule = across.at(level.which[:, way]) if len(across.left) else boxes
        sides = _fine(rule.right - boxes.right), _fine(boxes.left - rule.left)
        for value in (*sides, np.minimum(rule.width / text_width, 2)):
            values.append(value * (gaps[:, way] < FAR))
    return _Rules(gaps, values)


def _looks(items: list[Item], boxes: _Boxes, letters: Floats, size: float) -> Floats:
    """Size, weight, width of letters and colours, each against the page's usual, then the rest."""
    heights = np.array([item.height or size for item in items]) / size
    pens = np.array([item.pen for item in items]) / size / heights
    widths = boxes.width / np.maximum(letters, 1) / heights
    weights, text = letters + 0.01, letters > 0
    ratios = [
        np.log(np.clip(value / (weighted_median(value, weights) or 1), 0.2, 5)) * scale * text
        for value, scale in ((heights, 5), (pens * heights + 1e-6, 4), (widths * heights, 2))
    ]
    colours = np.array([(*item.ink, *item.ground) for item in items], np.float32) / 128
    usual = [weighted_median(channel, weights) for channel in colours.T]
    shifts = (colours - usual) * text[:, None]
    tints = (np.abs(part).max(axis=1) for part in (shifts[:, :3], shifts[:, 3:]))
    hue = np.ptp(shifts[:, :3], axis=1)
    kinds = np.array([item.kind for item in items]) == np.arange(len(Kind))[:, None]
    doubt = [2 * (1 - item.confidence) for item in items]
    return _stacked([*ratios, *tints, hue, ratios[1] - 0.8 * ratios[0], doubt, *kinds])


def _fonts(items: list[Item], letters: Floats) -> Floats:
    """Weight against the page's usual, a heavier first word, underlining and a raised opening."""
    weights, firsts = np.array([(item.weight, item.first_weight) for item in items]).T
    known = weights > 0
    usual = weighted_median(weights[known], letters[known] + 0.01) or 1
    own, first = (np.log(np.clip(value / usual, 0.4, 2.5)) * 4 for value in (weights, firsts))
    raised = [item.raised or item.text.startswith(tuple(_RAISED)) for item in items]
    underlined = [item.underlined for item in items]
    return _stacked([own * known, (first - own) * (firsts > 0), known, underlined, raised])


def _words(text: str) -> list[float]:
    """What tells a title, which is mostly nouns, from a sentence or a part of one."""
    words = text.split() or [""]
    particles = [bool(_PARTICLE.fullmatch(word)) for word in words]
    return [
        3 * sum(particles) / (len(words) + 1),
        2 * sum(word.startswith(("ال", "وال", "لل")) for word in words) / (len(words) + 1),
        2 * sum(bool(_SUFFIXED.search(word)) for word in words) / (len(words) + 1),
        particles[0],
        particles[-1],
    ]


def _wording(items: list[Item], texts: list[str], mirrored: bool) -> Floats:
    other_script = _ARABIC if mirrored else _LATIN
    rows = []
    for item, text in zip(items, texts, strict=True):
        length, tail = max(len(text), 1), text[-12:]
        rows.append(
            [
                np.log(length) / 2,
                min(text.find(" ") % (length + 1), 12) / 6,  # The length of its first word.
                len(_DIGIT.findall(text)) / length * 2,
                len(other_script.findall(text)) / length * 2,
                min((len(item.text) - len(text)) / length * 3, 2),
                *(bool(start.match(text)) for start in _STARTS),
                *(bool(end.search(tail)) for end in _ENDS),
            ]
        )
    return np.array(rows, np.float32)


def _offsets(boxes: _Boxes, near: _Nearest, neighbours: Ints, pitch: float) -> list[ArrayLike]:
    own, other = boxes.at((slice(None), None)), boxes.at(neighbours)
    overlap, drop = own.overlap(other), other.y - own.y
    across = other.right - own.right, other.left - own.left, other.x - own.x
    down = drop, other.top - own.top, own.gap_down(other)
    each = np.arange(len(neighbours))[:, None]
    nearest = np.where(near.gap < FAR, near.which, -1).T
    return [
        *map(_fine, (*across, *down, overlap)),
        *(np.exp(-2 * np.abs(offset)) for offset in (*across, drop)),
        np.clip(drop / pitch, -3, 3),
        np.clip(3 * (np.abs(drop) / pitch - 1), -1.5, 1.5),
        np.clip(overlap / own.width, 0, 1),
        np.clip(overlap / other.width, 0, 1),
        neighbours == each,
        *(neighbours == way[:, None] for way in nearest),
        *(way[neighbours] == each for way in nearest),
    ]


def _between(boxes: _Boxes, neighbours: Ints, rules: Floats, leaders: Floats) -> list[ArrayLike]:
    """Whether a rule across, a rule down or a leader lies between the two of a pair."""
    own, other = boxes.at((slice(None), None)), boxes.at(neighbours)
    under, over, left, right = rules.T[..., None]
    level = own.gap_down(other) < 0
    return [
        (own.bottom + under < other.y) | (own.top - over > other.y),
        (own.left - left > other.x) | (own.right + right < other.x),
        level & np.where(other.x < own.x, leaders[:, :1] < 2, leaders[:, 1:] < 2),
    ]


def _turns(ranks: Ints, neighbours: Ints) -> list[ArrayLike]:
    """Whether the other is next, last or later, when the page is read by rows or by columns."""
    steps = ranks[:, neighbours] - ranks[..., None]
    return [*(steps == 1), *(steps == -1), np.sign(steps[1]) / 2]


def _fits(boxes: _Boxes, neighbours: Ints, texts: list[str]) -> Floats:
    """The room that would be left at the end of a line, with the other's first word put there."""
    own, other = boxes.at((slice(None), None)), boxes.at(neighbours)
    column = (own.overlap(other) > 0) & (own.gap_down(other) < 8)
    room = ((own.left - other.left) * column).max(axis=1)
    shares = np.array([(len(text.partition(" ")[0]) + 1) / (len(text) + 1) for text in texts])
    return np.asarray(np.tanh(room[:, None] - (boxes.width * shares)[neighbours]), np.float32)


def _are_same(keys: list[str], neighbours: Ints) -> ArrayLike:
    codes = np.array([hash(key) if key else -index for index, key in enumerate(keys)])
    return np.asarray(codes[neighbours] == codes[:, None])


def _likeness(looks: Floats, texts: list[str], neighbours: Ints) -> list[ArrayLike]:
    """Differences of type, and whether the two rhyme, begin alike or are numbered in turn."""
    differences = looks[neighbours, :6] - looks[:, None, :6]
    words = ["".join(filter(str.isalpha, text[-8:])).replace("ى", "ا") for text in texts]
    keys = (
        [word[-1:] for word in words],
        [word[-2:] for word in words],
        [word.rstrip("اوي")[-1:] for word in words],
        [text[:1] for text in texts],
    )
    numbers = np.array([int(n[1]) if (n := _NUMBER.match(text)) else np.nan for text in texts])
    steps = numbers[neighbours] - numbers[:, None]
    return [
        *np.moveaxis(differences[..., :3], -1, 0),
        np.abs(differences[..., 3:]).sum(axis=-1),
        *(_are_same(some, neighbours) for some in keys),
        steps == 1,
        steps == -1,
    ]
