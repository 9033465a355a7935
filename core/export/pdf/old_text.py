"""Takes away the text that a PDF had, so that each word is found once, as it was corrected."""

from typing import Any

import pikepdf
from pikepdf import AnnotationFlag, Array, Dictionary, Name, Operator, Stream

from mirqam.core.export.pdf.font import to_unicode

SHOWS_TEXT = ("Tj", "TJ", "'", '"')
_STARTS_LINE = ("BT", "Td", "TD", "Tm", "T*", "'", '"')
_INVISIBLE = 3  # A text rendering mode.
# Entries that may hold words which the page does not show, or an earlier state of the page.
_UNSEEN_IN_CONTENT = {"/Thumb", "/PieceInfo", "/Metadata", "/StructParent", "/StructParents"}
_UNSEEN_IN_CATALOG = {"/StructTreeRoot", "/MarkInfo", "/PieceInfo"}


class CannotErase(Exception):
    """The page's text cannot be taken away without changing how the page looks."""


class Eraser:
    """Removes invisible text, tags and hidden annotations. Visible text copies as spaces."""

    def __init__(self, pdf: pikepdf.Pdf) -> None:
        self._pdf = pdf
        self._erased: set[tuple[int, int]] = set()  # Forms, which many pages may share.
        self._fonts: list[Any] = []
        self._codes: dict[int, set[bytes]] = {1: set(), 2: set()}  # Shown, by their size in bytes.

    def erase(self, page: pikepdf.Page) -> None:
        """Erase a page's text. Raises `CannotErase`, or the parser's error if it is damaged."""
        page.obj.Contents = self._pdf.make_stream(self._cleaned(page.obj, page.obj))
        _drop_hidden_annotations(page)
        for look in appearances(page):
            self._erase_form(look, page.obj)

    def finish(self) -> None:
        """Finish the erasing. Call it once, before the pages are saved or copied."""
        maps = {
            size: self._pdf.make_stream(
                to_unicode({one.hex(): " " for one in sorted(own)}, 2 * size)
            )
            for size, own in self._codes.items()
        }
        for font in self._fonts:
            font.ToUnicode = maps[2 if font.get(Name.Subtype) == Name.Type0 else 1]
        drop_keys(self._pdf.Root, _UNSEEN_IN_CATALOG)

    def _erase_form(self, form: Any, lender: Any) -> None:
        if form.objgen not in self._erased:
            form.write(self._cleaned(form, lender))
            self._erased.add(form.objgen)

    def _cleaned(self, owner: Any, lender: Any) -> bytes:
        """The new content of a page or a form. The forms that it draws are rewritten in place.

        A form with no resources of its own has those of the `lender`.
        """
        lender = owner if Name.Resources in owner else lender
        drop_keys(owner, _UNSEEN_IN_CONTENT)
        steps = _without_invisible_text([*map(_untagged, pikepdf.parse_content_stream(owner))])
        for step in steps:
            if str(step.operator) in SHOWS_TEXT:
                self._note_codes(step.operands[-1])
            elif is_form(form := xobject_drawn(step, lender)):
                self._erase_form(form, lender)
        fonts = resources(lender, "/Font").items()
        self._fonts += [font for _, font in fonts if isinstance(font, Dictionary)]
        return pikepdf.unparse_content_stream(steps)

    def _note_codes(self, shown: Any) -> None:
        parts = shown if isinstance(shown, Array) else [shown]
        for data in (bytes(part) for part in parts if isinstance(part, pikepdf.String)):
            for size, codes in self._codes.items():
                codes.update(data[n : n + size] for n in range(0, len(data) - size + 1, size))


def _untagged(step: Any) -> Any:
    """The step without its marked-content properties, where ActualText and Alt are kept."""
    operator = str(step.operator)
    if operator == "DP" or (operator == "BDC" and step.operands[0] != Name.OC):
        plain = Operator("MP" if operator == "DP" else "BMC")
        return pikepdf.ContentStreamInstruction([step.operands[0]], plain)
    return step


def _without_invisible_text(steps: list[Any]) -> list[Any]:
    kept: list[Any] = []
    modes = [0]  # The rendering mode is saved and restored with the graphics state.
    displaced = False  # Some text that moved the pen along this line has been removed.
    for step in steps:
        operator = str(step.operator)
        displaced &= operator not in _STARTS_LINE
        if operator == "q":
            modes.append(modes[-1])
        elif operator == "Q" and len(modes) > 1:
            modes.pop()
        elif operator == "Tr":
            modes[-1] = int(step.operands[0])
        elif operator in SHOWS_TEXT and modes[-1] == _INVISIBLE:
            displaced = True
            if operator in ("Tj", "TJ"):
                continue
            step = pikepdf.ContentStreamInstruction(
                [*step.operands[:-1], pikepdf.String("")], step.operator
            )
        elif operator in SHOWS_TEXT and displaced:
            raise CannotErase
        kept.append(step)
    return kept


def _drop_hidden_annotations(page: pikepdf.Page) -> None:
    hidden = AnnotationFlag.hidden | AnnotationFlag.no_view
    shown = []
    for annotation in annotations(page):
        if int(annotation.get(Name.F, 0)) & hidden:
            drop_keys(annotation, annotation.keys())  # A reply or a pop-up may still refer to it.
        else:
            shown.append(annotation)
    if Name.Annots in page.obj:
        page.obj.Annots = shown


def xobject_drawn(step: Any, owner: Any) -> Any:
    """The image or form that a step draws; None if it draws neither."""
    is_drawing = str(step.operator) == "Do"
    item = resources(owner, "/XObject").get(step.operands[0]) if is_drawing else None
    return item if isinstance(item, Stream) else None


def is_form(item: Any) -> bool:
    return isinstance(item, Stream) and item.get(Name.Subtype) == Name.Form


def resources(owner: Any, kind: str) -> Any:
    """The named resources of one kind that a page or a form has."""
    every = owner.get(Name.Resources)
    named = every.get(kind) if isinstance(every, Dictionary) else None
    return named if isinstance(named, Dictionary) else Dictionary()


def annotations(page: pikepdf.Page) -> list[Any]:
    listed: Any = page.obj.get(Name.Annots)
    return (
        [one for one in listed if isinstance(one, Dictionary)] if isinstance(listed, Array) else []
    )


def appearance(annotation: Any) -> Any:
    """The form that draws an annotation; None if viewers draw it themselves."""
    looks = annotation.get(Name.AP)
    look = looks.get(Name.N) if isinstance(looks, Dictionary) else None
    if isinstance(look, Dictionary):
        look = look.get(annotation.get(Name.AS, Name.Off))
    return look if isinstance(look, Stream) else None


def drop_keys(item: Any, keys: set[str]) -> None:
    for key in keys & item.keys():
        del item[key]


def appearances(page: pikepdf.Page) -> list[Any]:
    return [look for look in map(appearance, annotations(page)) if look is not None]
