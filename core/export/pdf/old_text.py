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
        # By the bytes in a code: the codes that are shown in any font, and their map to spaces.
        self._codes: dict[int, set[bytes]] = {1: set(), 2: set()}
        self._maps = {size: pdf.make_stream(b"") for size in self._codes}

    def erase(self, page: pikepdf.Page) -> None:
        if (content := self._without_text(page.obj)) is not None:
            page.obj.Contents = self._pdf.make_stream(content)

    def finish(self) -> None:
        """Before the pages are saved or copied."""
        for size, codes in self._codes.items():
            meanings = {code.hex(): " " for code in sorted(codes)}
            self._maps[size].write(to_unicode(meanings, 2 * size))

    def _without_text(self, owner: Any, is_form: bool = False) -> bytes | None:
        """None where nothing had to change, or the content is too damaged to be rewritten."""
        fonts = _resources(owner, Name.Font)
        for form in _resources(owner, Name.XObject):
            if form.get(Name.Subtype) == Name.Form and form.objgen not in self._seen:
                self._seen.add(form.objgen)
                if (content := self._without_text(form, is_form=True)) is not None:
                    form.write(content)
        for font in fonts:
            font.ToUnicode = self._maps[2 if font.get(Name.Subtype) == Name.Type0 else 1]
        with suppress(pikepdf.PdfError, TypeError, ValueError, IndexError):
            return self._visible_only(owner) if fonts or is_form else None
        return None

    def _visible_only(self, owner: Any) -> bytes:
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
                if operator in _SHOWS_TEXT:
                    self._note_codes(operands[-1])
        return pikepdf.unparse_content_stream(kept)

    def _note_codes(self, shown: Any) -> None:
        parts = shown if isinstance(shown, pikepdf.Array) else [shown]
        for data in (bytes(part) for part in parts if isinstance(part, pikepdf.String)):
            for size, codes in self._codes.items():
                codes.update(data[n : n + size] for n in range(0, len(data) - size + 1, size))


def _resources(owner: Any, kind: Name) -> list[Any]:
    resources = owner.get(Name.Resources)
    named = resources.get(kind) if isinstance(resources, pikepdf.Dictionary) else None
    found = [item for _, item in named.items()] if isinstance(named, pikepdf.Dictionary) else []
    return [item for item in found if isinstance(item, pikepdf.Dictionary | pikepdf.Stream)]


def _has_actual_text(properties: Any) -> bool:
    return isinstance(properties, pikepdf.Dictionary) and Name.ActualText in properties
