"""Flattens the fields of a PDF form into its page, where they are drawn and read like other text.

pdfium's own form filler is not used. It drops the Arabic of each value that it lays out, draws a
field over a box that was put there to cover it, and needs a list of fields that is often lost
when pages are copied. It is also the only part of pdfium that can run a PDF's scripts.
"""

import io
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from functools import cache
from typing import Any

import pikepdf
from pikepdf import AnnotationFlag, Array, Dictionary, Name
from PIL import ImageFont

from mirqam import resources
from mirqam.core.arabic.forms import shaped
from mirqam.core.arabic.order import MIRRORED, is_left_to_right, scan_order
from mirqam.core.errors import SourceError
from mirqam.core.sources.source import Content, damaged

_FONT = resources.ROOT / "fonts" / "IBMPlexSansArabic-Regular.ttf"
_MULTILINE, _PASSWORD, _PUSH_BUTTON, _COMB = 1 << 12, 1 << 13, 1 << 16, 1 << 24  # Field flags.
_SIZE, _LEAST_SIZE, _MARGIN = 12, 1, 2  # In points.
_LEADING, _ASCENT = 1.3, 0.95  # In ems.
_CODES = 255  # In a simple font.
_DEEPEST_FIELD = 32
_HIDDEN = AnnotationFlag.hidden | AnnotationFlag.no_view
_COLOUR = re.compile(r"(?:[\d.]+\s+){4}k|(?:[\d.]+\s+){3}rg|[\d.]+\s+g\b")
_FONT_SIZE = re.compile(r"(\d*\.?\d+)\s+Tf")


def check_form(content: Content, password: str | None) -> None:
    """Refuse a form that has values which its pages would not show."""
    with (
        suppress(pikepdf.PdfError, pikepdf.PasswordError, RuntimeError),  # pdfium judges damage.
        content.open() as file,
        pikepdf.open(file, password=password or "") as pdf,
    ):
        form = _typed(pdf.Root.get(Name.AcroForm), Dictionary())
        fields = [
            _Field(note, form)
            for page in pdf.pages
            for note in _typed(page.obj.get(Name.Annots), Array())
            if isinstance(note, Dictionary) and note.get(Name.Subtype) == Name.Widget
        ]
        is_xfa = Name.XFA in form and _typed(pdf.Root.get(Name.NeedsRendering), 0)
        if is_xfa or any(field.loses_letters() for field in fields):
            raise SourceError(
                "{name} is a form with values that Mirqam cannot draw: open it in Adobe Acrobat "
                "Reader, print it to a new PDF, and open that.",
                name=content.name,
            )


def page_with_fields(content: Content, password: str | None, index: int, count: int) -> bytes:
    """Make a PDF of one of the file's `count` pages, with its fields flattened."""
    copy = io.BytesIO()
    try:
        with content.open() as file, pikepdf.open(file, password=password or "") as pdf:
            if len(pdf.pages) != count:  # qpdf has skipped a broken page, so `index` is another's.
                raise damaged(content.name)
            del pdf.pages[index + 1 :], pdf.pages[:index]
            flatten_fields(pdf, pdf.pages[0])
            for key in pdf.Root.keys() - {"/Type", "/Pages", "/OCProperties"}:
                del pdf.Root[key]
            pdf.save(copy, compress_streams=False)
    except (pikepdf.PdfError, RuntimeError) as error:
        raise damaged(content.name) from error
    return copy.getvalue()


def flatten_fields(pdf: pikepdf.Pdf, page: pikepdf.Page) -> None:
    """Replace the page's fields by what they show.

    A field becomes a stamp instead if it lies over another annotation, which would otherwise
    cover it, or belongs to a layer that may be hidden, or if the page's content is broken.
    """
    form = _typed(pdf.Root.get(Name.AcroForm), Dictionary())
    typesetter, kept, drawn = _Typesetter(pdf), list[Any](), list[bytes]()
    depth = _open_states(pdf, page)
    for note in _typed(page.obj.get(Name.Annots), Array()):
        if not isinstance(note, Dictionary):
            continue
        if note.get(Name.Subtype) != Name.Widget:
            kept.append(note)
        elif (stamp := _Field(note, form).stamp(typesetter)) is not None:
            if depth is None or Name.OC in stamp or any(_overlap(stamp, other) for other in kept):
                kept.append(stamp)
                continue
            name = page.add_resource(stamp.AP.N, Name.XObject)
            drawn.append(
                pikepdf.Annotation(stamp).get_page_content_for_appearance(name, 0, 0, _HIDDEN)
            )
    page.obj.Annots = Array(kept)
    if depth is not None:
        _draw_on_top(page, depth, b"".join(drawn))


def _content_streams(page: pikepdf.Page) -> list[pikepdf.Stream]:
    """The page's content streams. Anything else in their place is skipped, as viewers do."""
    contents = page.obj.get(Name.Contents)
    parts = contents if isinstance(contents, Array) else [contents]
    return [part for part in parts if isinstance(part, pikepdf.Stream)]


def _open_states(pdf: pikepdf.Pdf, page: pikepdf.Page) -> int | None:
    """How many more q than Q the content has. None if nothing can be drawn after it."""
    try:
        # An unclosed string or image swallows the last operator, as it would the fields.
        data = b"\n".join([*(part.read_bytes() for part in _content_streams(page)), b"END"])
        parsed = pikepdf.parse_content_stream(pdf.make_stream(data), "q Q END")
    except (pikepdf.PdfError, pikepdf.DataDecodingError, TypeError):
        return None
    steps = [str(step.operator) for step in parsed]
    return steps.count("q") - steps.count("Q") if steps[-1:] == ["END"] else None


def _draw_on_top(page: pikepdf.Page, depth: int, content: bytes) -> None:
    """Add content in the page's first graphics state, given the `depth` that its own ends at."""
    saves = 1 + max(0, -depth)
    page.obj.Contents = Array(_content_streams(page))
    page.contents_add(b"q\n" * saves, prepend=True)
    page.contents_add(b"\nQ" * (saves + depth) + b"\n" + content)


class _Typesetter:
    """Sets text in the program's own font, since a form's fonts seldom have Arabic."""

    def __init__(self, pdf: pikepdf.Pdf) -> None:
        self.pdf, self.fonts = pdf, Dictionary()
        self._codes: dict[str, int] = {}
        self._descriptor = Dictionary(Type=Name.FontDescriptor, FontName=Name.Plex, Flags=32)
        self._descriptor.FontFile2 = pdf.make_stream(_FONT.read_bytes())

    def show(self, glyphs: str, x: float, y: float, size: float) -> str:
        """The operators that show the glyphs from the left."""
        steps = (divmod(self._code(glyph), _CODES) for glyph in glyphs)
        shown = " ".join(f"/F{font} {size:f} Tf <{code + 1:02x}> Tj" for font, code in steps)
        return f"BT {x:f} {y:f} Td {shown} ET"

    def _code(self, glyph: str) -> int:
        if glyph not in self._codes:
            self._codes[glyph] = len(self._codes)
            name = f"/F{self._codes[glyph] // _CODES}"
            if name not in self.fonts:
                self.fonts[name] = self._new_font()
            font = self.fonts[name]
            font.Encoding.Differences.append(Name(f"/u{ord(glyph):04X}"))
            font.Widths.append(round(1000 * _width(glyph)))
            font.LastChar = len(font.Widths)
        return self._codes[glyph]

    def _new_font(self) -> Any:
        font = Dictionary(Type=Name.Font, Subtype=Name.TrueType, BaseFont=Name.Plex)
        font.Encoding = Dictionary(BaseEncoding=Name.WinAnsiEncoding, Differences=[1])
        font.FontDescriptor, font.FirstChar, font.Widths = self._descriptor, 1, Array()
        return self.pdf.make_indirect(font)


class _Field:
    """One place where a field is shown, with the entries that it inherits."""

    def __init__(self, widget: Any, form: Any) -> None:
        self._widget, self._form, self._family = widget, form, [widget]
        for _ in range(_DEEPEST_FIELD):
            if isinstance(parent := self._family[-1].get(Name.Parent), Dictionary):
                self._family.append(parent)
        self._looks = _typed(widget.get(Name.MK), Dictionary())
        self._flags = _typed(self._get(Name.Ff), 0)
        self._turns = _typed(self._looks.get(Name.R), 0) // 90 % 4
        left, bottom, right, top = _rectangle(widget)
        sides = right - left, top - bottom
        self._width, self._height = sides[::-1] if self._turns % 2 else sides

    def stamp(self, typesetter: _Typesetter) -> Any:
        """An annotation that looks like the field and holds no value; None if it has no room."""
        if min(self._width, self._height) < 1:
            return None
        appearance = self._stored_appearance()
        if appearance is None:
            appearance = self._new_appearance(typesetter)
        appearance.Subtype = Name.Form
        kept = {key: self._widget[key] for key in self._widget.keys() & {"/Rect", "/F", "/OC"}}
        return Dictionary({"/Subtype": Name.Stamp, "/AP": Dictionary(N=appearance), **kept})

    def loses_letters(self) -> bool:
        """Whether the value has to be set in our font, which lacks a letter or a digit of it."""
        is_hidden = _typed(self._widget.get(Name.F), 0) & _HIDDEN
        if is_hidden or min(self._width, self._height) < 1 or self._stored_appearance() is not None:
            return False
        return any(glyph.isalnum() and _is_missing(glyph) for glyph in shaped(self._value()))

    def _get(self, key: Name) -> Any:
        return next((one[key] for one in (*self._family, self._form) if key in one), None)

    def _state(self) -> Any:
        """The name of the state that a check box or a radio button is in."""
        return _typed(self._widget.get(Name.AS, self._get(Name.V)), Name.Off)

    def _stored_appearance(self) -> Any:
        """The stored appearance. None if it has none, or the form says that it is stale."""
        is_stale = self._form.get(Name.NeedAppearances) is True and self._get(Name.V) is not None
        normal = _typed(self._widget.get(Name.AP), Dictionary()).get(Name.N)
        if isinstance(normal, Dictionary):
            normal = normal.get(self._state())
        if not isinstance(normal, pikepdf.Stream):
            return None
        if Name.Resources not in normal:
            normal.Resources = _typed(self._form.get(Name.DR), Dictionary())
        return None if is_stale and self._get(Name.FT) in (Name.Tx, Name.Ch) else normal

    def _new_appearance(self, typesetter: _Typesetter) -> Any:
        style, width, height = _text(self._get(Name.DA)), self._width, self._height
        steps = [*self._box(), *(_COLOUR.findall(style)[-1:] or ["0 g"])]
        if self._is_ticked():
            steps.append(f"{width:f} 0 0 {height:f} 0 0 cm 0 G .1 w .2 .5 m .4 .25 l .8 .8 l S")
        elif text := self._value().strip():
            size = float((_FONT_SIZE.findall(style) or [0])[-1]) or _SIZE
            steps += (typesetter.show(*run) for run in self._laid_out(text, size))
        cos, sin = ((1, 0), (0, 1), (-1, 0), (0, -1))[self._turns]
        return typesetter.pdf.make_stream(
            "\n".join(steps).encode(),
            BBox=[0, 0, width, height],
            Matrix=[cos, sin, -sin, cos, 0, 0],
            Resources=Dictionary(Font=typesetter.fonts),
        )

    def _box(self) -> Iterator[str]:
        """The operators that paint the background and the border."""
        for key, paint in ((Name.BG, "f"), (Name.BC, "S")):
            colour = _numbers(self._looks.get(key))
            if space := {1: "g", 3: "rg", 4: "k"}.get(len(colour)):
                yield " ".join(f"{part:f}" for part in colour)
                yield space.upper() if paint == "S" else space
                yield f".5 .5 {self._width - 1:f} {self._height - 1:f} re {paint}"

    def _is_ticked(self) -> bool:
        """A button that has pictures of other states, but none of this one, is not chosen."""
        is_switch = self._get(Name.FT) == Name.Btn and not self._flags & _PUSH_BUTTON
        return is_switch and self._state() != Name.Off and Name.AP not in self._widget

    def _value(self) -> str:
        """The text that a viewer shows: for a choice, the labels of what was chosen."""
        kind, value = self._get(Name.FT), self._get(Name.V)
        if kind == Name.Ch:
            pairs = (_typed(one, Array()) for one in _typed(self._get(Name.Opt), Array()))
            labels = {_text(pair[0]): _text(pair[1]) for pair in pairs if len(pair) == 2}
            chosen = map(_text, value if isinstance(value, Array) else [value])
            return "\n".join(labels.get(one, one) for one in chosen)
        if kind != Name.Tx:
            return _text(self._looks.get(Name.CA)) if self._flags & _PUSH_BUTTON else ""
        return "*" * len(_text(value)) if self._flags & _PASSWORD else _text(value)

    def _laid_out(self, text: str, size: float) -> Iterator[tuple[str, float, float, float]]:
        """Each run of glyphs with its origin and size. Text is made smaller until it all fits."""
        room, wraps = self._width - 2 * _MARGIN, self._flags & _MULTILINE
        size = min(size, self._height / _LEADING)
        while True:
            lines = list(_lines(text, room / size if wraps else math.inf))
            spare = self._height - len(lines) * _LEADING * size
            if size < _LEAST_SIZE or (spare > -0.01 and size * max(map(_width, lines)) <= room):
                break
            size *= 0.9
        y = self._height - (0 if wraps else spare / 2) - _ASCENT * size
        cells = _typed(self._get(Name.MaxLen), 0) if self._flags & _COMB else 0
        if cells >= len(text) and Name.BC not in self._looks:  # The page has printed the cells.
            for place, char in enumerate(text):
                yield char, (place + 0.5) * self._width / cells - size * _width(char) / 2, y, size
            return
        indent = _typed(self._get(Name.Q), 0) % 3 / 2  # Left, centred or right.
        for number, line in enumerate(lines):
            x = _MARGIN + indent * (room - size * _width(line))
            yield line, x, y - number * _LEADING * size, size


def _lines(text: str, room: float) -> Iterator[str]:
    """The text broken into lines of at most `room` ems, each as its glyphs from the left."""
    for paragraph in text.splitlines():
        left_to_right, line, used = is_left_to_right(paragraph), list[str](), 0.0
        for word in map(shaped, re.findall(r"[^ \t]+", paragraph)):
            if line and used + _width(word) > room:
                yield _from_the_left(" ".join(line), left_to_right)
                line, used = [], 0
            line.append(word)
            used += _width(word + " ")
        yield _from_the_left(" ".join(line), left_to_right)


def _from_the_left(line: str, left_to_right: bool) -> str:
    order = reversed(scan_order(line, left_to_right))
    glyphs = (line[i] if forwards else line[i].translate(MIRRORED) for i, forwards in order)
    return re.sub("[\u061c\u200b-\u200f\u202a-\u202e\u2066-\u2069]", "", "".join(glyphs))


def _width(glyphs: str) -> float:
    """The width of a run of glyphs, in ems."""
    return sum(map(_advance, glyphs))


@cache
def _advance(glyph: str) -> float:
    return _measuring_font().getlength(glyph) / 1000


@cache
def _is_missing(glyph: str) -> bool:
    """Whether the font draws the glyph as it draws a code that is no character."""
    own, missing = (bytes(_measuring_font().getmask(one)) for one in (glyph, "\uffff"))
    return own == missing


@cache
def _measuring_font() -> ImageFont.FreeTypeFont:
    file = io.BytesIO(_FONT.read_bytes())
    return ImageFont.truetype(file, 1000, layout_engine=ImageFont.Layout.BASIC)


def _rectangle(note: Any) -> tuple[float, float, float, float]:
    """An annotation's left, bottom, right and top."""
    x, y, u, v = [*_numbers(note.get(Name.Rect)), 0, 0, 0, 0][:4]
    return min(x, u), min(y, v), max(x, u), max(y, v)


def _overlap(one: Any, other: Any) -> bool:
    lefts, bottoms, rights, tops = zip(_rectangle(one), _rectangle(other), strict=True)
    return max(lefts) < min(rights) and max(bottoms) < min(tops)


def _typed(value: Any, default: Any) -> Any:
    """The value, unless the file has left it out or given one of another type than `default`."""
    kind = next(kind for kind in (Dictionary, Array, Name, int) if isinstance(default, kind))
    return value if isinstance(value, kind) else default


def _text(value: Any) -> str:
    if isinstance(value, pikepdf.Stream):
        value = pikepdf.String(value.read_bytes())
    return str(value) if isinstance(value, pikepdf.String | int | Decimal) else ""


def _numbers(value: Any) -> list[float]:
    return [float(one) for one in _typed(value, Array()) if isinstance(one, int | Decimal)]
