"""Takes away the text that a page had, so that each word is found once, as it was corrected."""

from contextlib import suppress
from typing import Any

import pikepdf
from pikepdf import Name, Operator

from mirqam.core.export.pdf.font import to_unicode

_INVISIBLE = 3
_SHOWS_TEXT = ("Tj", "TJ", "'", '"')


class Eraser:
    """Invisible text is removed. Visible text stays in sight, but copies as spaces."""

    def __init__(self, pdf: pikepdf.Pdf) -> None:
        self._pdf = pdf
        self._seen: set[tuple[int, int]] = set()
        self._spaces: dict[int, pikepdf.Stream] = {}

    def erase(self, page: pikepdf.Page) -> None:
        if (content := self._without_text(page.obj)) is not None:
            page.obj.Contents = self._pdf.make_stream(content)

    def _without_text(self, owner: Any) -> bytes | None:
        """None where nothing had to change, or the content is too damaged to be rewritten."""
        fonts = _resources(owner, Name.Font)
        for form in _resources(owner, Name.XObject):
            if form.get(Name.Subtype) == Name.Form and form.objgen not in self._seen:
                self._seen.add(form.objgen)
                if (content := self._without_text(form)) is not None:
                    form.write(content)
        for font in fonts:
            font.ToUnicode = self._all_spaces(4 if font.get(Name.Subtype) == Name.Type0 else 2)
        with suppress(pikepdf.PdfError, TypeError, ValueError, IndexError):
            return _visible_only(owner) if fonts else None
        return None

    def _all_spaces(self, digits: int) -> pikepdf.Stream:
        if digits not in self._spaces:
            meanings = {f"{code:0{digits}x}": " " for code in range(16**digits)}
            self._spaces[digits] = self._pdf.make_stream(to_unicode(meanings, digits))
        return self._spaces[digits]


def _resources(owner: Any, kind: Name) -> list[Any]:
    resources = owner.get(Name.Resources)
    named = resources.get(kind) if isinstance(resources, pikepdf.Dictionary) else None
    found = [item for _, item in named.items()] if isinstance(named, pikepdf.Dictionary) else []
    return [item for item in found if isinstance(item, pikepdf.Dictionary | pikepdf.Stream)]


def _visible_only(owner: Any) -> bytes:
    kept: list[Any] = []
    modes = [0]  # The rendering mode is saved and restored with the graphics state.
    for step in pikepdf.parse_content_stream(owner):
        operator, operands = str(step.operator), step.operands
        if operator == "q":
            modes.append(modes[-1])
        elif operator == "Q" and len(modes) > 1:
            modes.pop()
        elif operator == "Tr":
            modes[-1] = int(operands[0])
        if operator == "BDC" and _has_actual_text(operands[1]):
            kept.append(([operands[0]], Operator("BMC")))
        elif operator not in _SHOWS_TEXT or modes[-1] != _INVISIBLE:
            kept.append(step)
    return pikepdf.unparse_content_stream(kept)


def _has_actual_text(properties: Any) -> bool:
    return isinstance(properties, pikepdf.Dictionary) and Name.ActualText in properties
