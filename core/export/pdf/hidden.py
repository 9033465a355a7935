"""Finds out whether a PDF page holds words that it does not show.

There are too many ways to hide a word to list them: a box, a picture or a comment over it, its
colour, a clip, a layer that is off. So the page is drawn with and without its text, and the text
alone, and the three are compared.
"""

import io
import re
from collections.abc import Callable, Iterator
from contextlib import closing
from enum import Enum, auto
from typing import Any, TypeVar

import cv2
import numpy as np
import pikepdf
import pypdfium2 as pdfium
from numpy.typing import NDArray
from pikepdf import Dictionary, Name, Operator

from mirqam.core.export.pdf.old_text import (
    SHOWS_TEXT,
    annotations,
    appearance,
    appearances,
    is_form,
    xobject_drawn,
)
from mirqam.core.export.pdf.scans import Matrix, Rectangle, VisibleArea, pixel_count
from mirqam.core.sources.pdf import PDFIUM_LOCK

_Result = TypeVar("_Result")
_Image = NDArray[np.uint8]
_Filter = Callable[[str, Any], bool]  # Whether to keep an operator, given the XObject it draws.

_SCALE, _MOST_PIXELS = 2.5, 4e6  # Pixels to a point, and to a page.
_SAME = 6  # Grey levels, within which text makes no difference to the page.
_INK, _DOUBLE_INK = 205, 90  # Text is drawn half transparent: 128 alone, and 64 over other text.
_TOUCHING_INK = 120  # Darker than any one text. Thin strokes on others never reach _DOUBLE_INK.
_SHARP, _FLAT = 96, 12  # Ranges of grey round a pixel.
_SMALLEST = 0.3  # Points. No viewer shows a glyph as small as this.
_LEAST_LETTER, _LEAST_PATCH = 8, 60  # Pixels of hidden ink that could be read.
_ACROSS_A_RULE = np.ones((7, 1), np.uint8)
_WIDER_THAN_A_STROKE = 13  # Pixels.
_MUCH = 0.35  # Of a letter.
_LARGEST_WORD, _FEWEST_OUTLINES = 150, 3  # Pixels, and the hidden shapes that may be letters.
_STANDS_ALONE = re.compile(r"[A-Za-z\d#*]")
_IN_PLACE = 0.4  # Of the larger letter's box.
_BLEED = 10  # Points by which a picture may run off a page that it is meant to fill.
_PLACES = ("q", "Q", "cm")
_SETS_TEXT = ("BT", "ET", "Tf", "Td", "TD", "Tm", "T*", "Tc", "Tw", "Tz", "TL", "Ts", "w", "Tr")
_PATHS = ("m", "l", "c", "v", "y", "h", "re", "n")
_IMAGES = ("Do", "INLINE IMAGE")
_FILLS = ("f", "F", "f*", "B", "B*", "b", "b*")
_PAINTS = (*_FILLS, "S", "s", "sh", *_IMAGES)
_DRAWS_ANNOTATION = {
    "/Subtype",
    "/Rect",
    "/F",
    "/OC",
    "/C",
    "/IC",
    "/CA",
    "/BS",
    "/Border",
    "/InkList",
    "/QuadPoints",
}
_DRAWS_FORM = {"/Subtype", "/BBox", "/Matrix", "/Group", "/OC"}
_EVERYWHERE = [-30000, -30000, 30000, 30000]


class Hidden(Enum):
    NOTHING = auto()
    ALL_TEXT = auto()  # As where text was put under a scan. The page looks the same without it.
    SOMETHING = auto()


def hidden_on(pdf: pikepdf.Pdf, page: pikepdf.Page) -> Hidden:
    """What the page hides, once its invisible text has been erased."""
    drawn = list(_drawn(page.obj, page.obj))
    has_text = any(operator in SHOWS_TEXT for operator, _ in drawn)
    notes = [one for one in annotations(page) if one.get(Name.Subtype) != Name.Link]
    if not (has_text or notes) and len(drawn) <= 1:
        return Hidden.NOTHING  # A plain scan.
    with _Probe(pdf, page) as probe:
        shown = probe.draw(lambda *_: True)
        if _covers_scan(probe, shown, [item for _, item in drawn if item is not None]):
            return Hidden.SOMETHING
        if any(operator in _FILLS for operator, _ in drawn) and _covers_outlines(probe, shown):
            return Hidden.SOMETHING
        text, is_astray = probe.draw_text()
        rest = probe.draw(_is_no_text)
        if not (is_astray or _hides_text(probe, text, rest, shown)):
            return Hidden.NOTHING
    is_needless = np.array_equal(shown, rest) and not appearances(page)
    return Hidden.ALL_TEXT if is_needless else Hidden.SOMETHING


def crops_print_away(pdf: pikepdf.Pdf, page: pikepdf.Page) -> bool:
    """Whether the page shows part of a scan, and there is print in the rest."""
    box = np.reshape(VisibleArea.of(page).box, (2, 2))
    for scan in _image_bounds(page.obj, page.obj, np.eye(3)):
        fills = np.prod(np.diff(scan.clip(*box), axis=0)) > 0.8 * np.prod(np.diff(box, axis=0))
        if fills and abs(scan - scan.clip(*box)).max() > _BLEED:
            x0, y0, x1, y1 = scan.ravel().tolist()
            with _Probe(pdf, page, (x0, y0, x1, y1)) as probe:
                image = probe.draw(_is_no_text, annotated=False)
            corners = (box - scan[0]) / (scan[1] - scan[0]) * image.shape[1::-1]
            (left, bottom), (right, top) = corners.clip(0).round().astype(int)
            edges = np.flipud(_contrast(image, 3) > _SHARP).astype(np.uint8)
            edges[bottom:top, left:right] = 0
            marks = cv2.connectedComponentsWithStats(edges)[2][1:]
            # The paper's edge and a scanner's border are longer than any word.
            is_short = marks[:, cv2.CC_STAT_WIDTH : cv2.CC_STAT_AREA].max(1) < max(edges.shape) / 4
            sizes = marks[is_short, cv2.CC_STAT_AREA]
            if sizes[sizes >= _LEAST_LETTER].sum() >= _LEAST_PATCH:
                return True
    return False


def remove_text(pdf: pikepdf.Pdf, page: pikepdf.Page) -> None:
    """Leave the page only what is not text. Forms that other pages share are not changed."""
    content = _Copier(pdf, pdf, _is_no_text).content(page.obj, page.obj)
    page.obj.Contents, page.obj.Resources = pdf.make_stream(content[0]), content[1]


def _is_no_text(operator: str, _: Any) -> bool:
    return operator not in SHOWS_TEXT


def _hides_text(probe: "_Probe", text: _Image, rest: _Image, shown: _Image) -> bool:
    """Whether much of a letter, or a patch of a word, is unseen. `rest` is all but the text."""
    ink, overprinted = text < _INK, text < _DOUBLE_INK
    count, letters = cv2.connectedComponents(ink.view(np.uint8))
    much = np.maximum(_MUCH * np.bincount(letters[ink], minlength=count), _LEAST_LETTER)

    def is_lost(part: NDArray[np.bool_], least: Any) -> bool:
        return bool((np.bincount(letters[part], minlength=count) >= least).any())

    # A thin rule, such as an underline, hides nothing.
    no_rule = cv2.morphologyEx(_grey(rest), cv2.MORPH_BLACKHAT, _ACROSS_A_RULE) < _FLAT
    unseen = cv2.inRange(cv2.absdiff(shown, rest), (0, 0, 0), (_SAME,) * 3).astype(bool)
    unseen &= ink & no_rule
    unseen |= overprinted & (_contrast(shown, _WIDER_THAN_A_STROKE) < _FLAT)  # Under solid blocks.
    if is_lost(unseen, np.minimum(much, _LEAST_PATCH)):
        return True
    doubtful, half = unseen | (text < _TOUCHING_INK), much / 2  # Two letters may count as one.
    if not is_lost(doubtful, half):
        return False
    # Text on text may be false bold. It is a retyped figure if something was painted in between.
    covered = cv2.absdiff(probe.draw_text(with_covers=True)[0], text) > _FLAT
    retyped = doubtful & covered & no_rule
    return is_lost(retyped, half) or is_lost(unseen | retyped, much)


def _is_overstruck(boxes: NDArray[np.float64], codes: NDArray[np.int64]) -> bool:
    """Whether a Latin letter or a digit has another in its place. Arabic ones overlap by design."""
    order = [n for n in boxes[:, 0].argsort() if _STANDS_ALONE.match(chr(codes[n] % 0x110000))]
    boxes, codes = boxes[order], codes[order]
    areas = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1)
    for step in range(1, len(boxes)):
        one, other = boxes[:-step], boxes[step:]
        sides = np.minimum(one[:, 2:], other[:, 2:]) - np.maximum(one[:, :2], other[:, :2])
        if (sides[:, 0] <= 0).all():
            break
        is_on = sides.clip(0).prod(axis=1) > _IN_PLACE * np.maximum(areas[:-step], areas[step:])
        # The letters of a ligature share its box, and false bold repeats one letter.
        is_ligature = (one == other).all(axis=1) & (codes[step:] > ord("9"))
        if (is_on & ~is_ligature & (codes[:-step] != codes[step:])).any():
            return True
    return False


def _covers_scan(probe: "_Probe", shown: _Image, images: list[Any]) -> bool:
    """Whether print in the page's largest images is covered or clipped away."""
    if not images:
        return False
    least = max(map(pixel_count, images)) / 4  # A scan may come in strips; a patch is smaller.

    def is_scan(operator: str, item: Any) -> bool:
        return (
            operator in _PLACES
            or is_form(item)
            or (item is not None and pixel_count(item) >= least)
        )

    scan = probe.draw(is_scan, annotated=False)
    edges = _contrast(scan, 3) > _SHARP
    lost = (edges & (_contrast(shown, 3) < _FLAT)).view(np.uint8)
    sizes = cv2.connectedComponentsWithStats(lost)[2][1:, cv2.CC_STAT_AREA]
    return bool(sizes[sizes >= _LEAST_LETTER].sum() >= _LEAST_PATCH)


def _covers_outlines(probe: "_Probe", shown: _Image) -> bool:
    """Whether shapes like letters are unseen, as where text was turned to outlines and covered."""
    lost = (_contrast(probe.draw_shapes(), 3) > 2 * _FLAT) & (_contrast(shown, 5) < _FLAT)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(lost.view(np.uint8))
    letters = 0
    for label, (x, y, width, height, _) in enumerate(stats.tolist()):
        if label and max(width, height) < _LARGEST_WORD:
            # The edge of a box or a rule has nothing inside its bounds.
            inside = labels[y : y + height, x : x + width][3:-3, 3:-3]
            letters += int(np.count_nonzero(inside == label) >= _LEAST_LETTER)
    return letters >= _FEWEST_OUTLINES


def _contrast(image: _Image, side: int) -> _Image:
    """The range of greys in the square round each pixel."""
    square = np.ones((side, side), np.uint8)
    return np.asarray(cv2.morphologyEx(_grey(image), cv2.MORPH_GRADIENT, square), np.uint8)


def _grey(image: _Image) -> _Image:
    return np.asarray(cv2.cvtColor(image, cv2.COLOR_BGR2GRAY), np.uint8)


def _drawn(owner: Any, lender: Any) -> Iterator[tuple[str, Any]]:
    """Each operator that paints, with its image if it draws one. Forms are followed."""
    lender = owner if Name.Resources in owner else lender
    for step in pikepdf.parse_content_stream(owner):
        operator, item = str(step.operator), xobject_drawn(step, lender)
        if is_form(item):
            yield from _drawn(item, lender)
        elif operator in _PAINTS or operator in SHOWS_TEXT:
            yield operator, item


def _image_bounds(owner: Any, lender: Any, matrix: Matrix) -> Iterator[NDArray[np.float64]]:
    """The lower left and upper right corners of each image, in points. Forms are followed."""
    lender, saved = owner if Name.Resources in owner else lender, []
    for step in pikepdf.parse_content_stream(owner, "q Q cm Do"):
        operator, item = str(step.operator), xobject_drawn(step, lender)
        if operator == "q":
            saved.append(matrix)
        elif operator == "Q" and saved:
            matrix = saved.pop()
        elif operator == "cm":
            matrix = matrix @ _matrix(step.operands)
        elif is_form(item):
            own = _matrix(item.get(Name.Matrix, [1, 0, 0, 1, 0, 0]))
            yield from _image_bounds(item, lender, matrix @ own)
        elif item is not None:
            corners = matrix[:2] @ [[0, 1, 0, 1], [0, 0, 1, 1], [1, 1, 1, 1]]
            yield np.array([corners.min(axis=1), corners.max(axis=1)])


def _matrix(numbers: Any) -> Matrix:
    return np.vstack([np.reshape(list(map(float, numbers)), (3, 2)).T, [0, 0, 1]])


def _in_white(step: Any) -> list[Any]:
    """The steps that paint the same area in white. An image fills the unit square."""
    operator = str(step.operator)
    paint = [([0, 0, 1, 1], "re"), ([], "f")] if operator in _IMAGES else [([], operator)]
    steps = [([1], "g"), ([1], "G"), *paint, ([0], "g"), ([0], "G")]
    return [(operands, Operator(name)) for operands, name in steps]


class _Copier:
    """Copies content into the `target` PDF, with only the operators that `keeps` accepts."""

    def __init__(
        self,
        source: pikepdf.Pdf,
        target: pikepdf.Pdf,
        keeps: _Filter,
        bare: bool = False,
        whitens: bool = False,
    ) -> None:
        """With `bare`, forms no longer clip, blend or hide what they hold, and text is filled.

        With `whitens`, all but text is painted in white.
        """
        self._whitens = whitens
        self._source, self._target, self._keeps, self._bare = source, target, keeps, bare
        self._forms: dict[tuple[int, int], Any] = {}

    def content(self, owner: Any, lender: Any) -> tuple[bytes, Any]:
        """A page's or a form's content, and its resources."""
        lender = owner if Name.Resources in owner else lender
        steps: list[Any] = []
        named: Any = Dictionary()
        for step in pikepdf.parse_content_stream(owner):
            operator = str(step.operator)
            item = xobject_drawn(step, lender)
            if not self._keeps(operator, item):
                continue
            if self._bare and operator == "Tr" and step.operands[0] != 1:  # 1 is an outline.
                step = pikepdf.ContentStreamInstruction([0], Operator("Tr"))
            if item is not None:
                named[step.operands[0]] = (
                    self.form(item, lender) if is_form(item) else self.copy(item)
                )
            is_whitened = self._whitens and operator in _PAINTS and not is_form(item)
            steps += _in_white(step) if is_whitened else [step]
        own = lender.get(Name.Resources)
        kinds = own.keys() - {"/XObject"} if isinstance(own, Dictionary) else set()
        copied = self.entries(own, kinds) if kinds else Dictionary()
        copied.XObject = named
        return pikepdf.unparse_content_stream(steps), copied

    def form(self, form: Any, lender: Any) -> Any:
        if form.objgen not in self._forms:
            self._forms[form.objgen] = copy = self._target.make_stream(b"")
            content, own = self.content(form, lender)
            copy.write(content)
            for key, value in self.entries(
                form, {"/Matrix"} if self._bare else _DRAWS_FORM
            ).items():
                copy[key] = value
            copy.Subtype, copy.Resources = Name.Form, own
            if self._bare:
                copy.BBox = _EVERYWHERE
        return self._forms[form.objgen]

    def entries(self, item: Any, keys: set[str]) -> Any:
        chosen = Dictionary({key: item[key] for key in keys & item.keys()})
        return self.copy(self._source.make_indirect(chosen))

    def copy(self, item: Any) -> Any:
        return item if self._source is self._target else self._target.copy_foreign(item)


class _Probe:
    """Draws a page with some of its operators left out."""

    def __init__(self, pdf: pikepdf.Pdf, page: pikepdf.Page, box: Rectangle | None = None) -> None:
        self._pdf, self._page, self._box = pdf, page, box or VisibleArea.of(page).box
        self._scratch = pikepdf.new()
        self._sheet = self._scratch.add_blank_page()
        self._sheet.obj.MediaBox = list(self._box)
        layers = _Copier(pdf, self._scratch, _is_no_text).entries(pdf.Root, {"/OCProperties"})
        for key, value in layers.items():
            self._scratch.Root[key] = value

    def __enter__(self) -> "_Probe":
        return self

    def __exit__(self, *_: object) -> None:
        self._scratch.close()

    def draw(self, keeps: _Filter, annotated: bool = True) -> _Image:
        copier = _Copier(self._pdf, self._scratch, keeps, bare=not annotated)
        self._fill(copier)
        for annotation in annotations(self._page) if annotated else ():
            self._sheet.obj.Annots.append(copy := copier.entries(annotation, _DRAWS_ANNOTATION))
            if (look := appearance(annotation)) is not None:
                copy.AP = Dictionary(N=copier.form(look, self._page.obj))
        return self._rendered(self._pixels)

    def draw_text(self, with_covers: bool = False) -> tuple[_Image, bool]:
        """All the text alone in half-transparent black, and whether any is astray.

        That is text which is tiny, off the page or typed over.

        `with_covers` adds all else in white, which fades the text that it is painted over.
        """
        kept = {*_PLACES, *_SETS_TEXT, *SHOWS_TEXT, *(_PATHS + _PAINTS) * with_covers} - {"sh"}

        def is_text(operator: str, item: Any) -> bool:
            return operator in kept or is_form(item)

        copier = _Copier(self._pdf, self._scratch, is_text, bare=True, whitens=with_covers)
        self._fill_half_transparent(copier)
        for annotation in annotations(self._page):
            if (look := appearance(annotation)) is not None:
                name = self._sheet.add_resource(copier.form(look, self._page.obj), Name.XObject)
                steps = pikepdf.Annotation(annotation).get_page_content_for_appearance(name, 0)
                self._sheet.contents_add(steps)
        return self._rendered(lambda page: (self._pixels(page)[..., 0], self._is_astray(page)))

    def draw_shapes(self) -> _Image:
        """The paths alone in half-transparent black, so that each shows through those over it."""

        def is_shape(operator: str, item: Any) -> bool:
            return operator in (*_PLACES, *_PATHS, *_FILLS, "S", "s") or is_form(item)

        self._fill_half_transparent(_Copier(self._pdf, self._scratch, is_shape, bare=True), 0)
        return self._rendered(self._pixels)

    def _fill_half_transparent(self, copier: _Copier, strokes: float = 0.5) -> None:
        self._fill(copier)
        half = self._sheet.add_resource(Dictionary(ca=0.5, CA=strokes), Name.ExtGState)
        self._sheet.contents_add(f"{half} gs q\n".encode(), prepend=True)
        self._sheet.contents_add(b"\nQ\n")

    def _fill(self, copier: _Copier) -> None:
        content, self._sheet.obj.Resources = copier.content(self._page.obj, self._page.obj)
        self._sheet.obj.Contents, self._sheet.obj.Annots = self._scratch.make_stream(content), []

    def _rendered(self, look: Callable[[Any], _Result]) -> _Result:
        file = io.BytesIO()
        self._scratch.save(
            file, compress_streams=False, stream_decode_level=pikepdf.StreamDecodeLevel.none
        )
        with PDFIUM_LOCK, closing(pdfium.PdfDocument(file.getvalue())) as document:
            return look(document[0])

    def _pixels(self, page: Any) -> _Image:
        width, height = page.get_size()
        scale = min(_SCALE, (_MOST_PIXELS / (width * height)) ** 0.5)
        with closing(page.render(scale)) as bitmap:
            return np.array(bitmap.to_numpy(), np.uint8)

    def _is_astray(self, page: Any) -> bool:
        with closing(page.get_textpage()) as text:
            boxes = np.reshape([text.get_charbox(n) for n in range(text.count_chars())], (-1, 4))
            codes = [pdfium.raw.FPDFText_GetUnicode(text, n) for n in range(len(boxes))]
        sizes = boxes[:, 2:] - boxes[:, :2]
        inked = sizes.min(axis=1) > 0.001
        outside = (boxes[:, 2:] < self._box[:2]) | (boxes[:, :2] > self._box[2:])
        is_lost = (inked & (outside.any(axis=1) | (sizes.max(axis=1) < _SMALLEST))).any()
        return bool(is_lost) or _is_overstruck(boxes, np.array(codes))
