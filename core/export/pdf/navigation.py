"""Bookmarks and page labels: an original's own, or else the printed headings and numbers."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

import pikepdf
from pikepdf import Array, Dictionary, Name, OutlineItem

from mirqam.core.sources.pdf_pages import destination_of, named_destinations

_LONGEST_TITLE = 200
_PAGE_NUMBER = re.compile(r"(?i)\d{1,5}|[ivxlc]{1,8}|[ء-ي]{1,2}")
_COVER = "الغلاف"


class Bookmark(NamedTuple):
    level: int  # From 1.
    title: str
    view: list[Any]  # What follows the page in a destination.


def heading_mark(level: int, title: str, top: float) -> Bookmark:
    short = title if len(title) <= _LONGEST_TITLE else f"{title[:_LONGEST_TITLE]}…"
    return Bookmark(level, short, [Name.XYZ, None, round(top), None])


def own_bookmarks(pdf: pikepdf.Pdf, indices: Collection[int]) -> dict[int, list[Bookmark]]:
    """The bookmarks of these pages. A title that leads elsewhere may be another page's words."""
    pages = {page.obj.objgen: index for index, page in enumerate(pdf.pages) if index in indices}
    named, found = named_destinations(pdf), dict[int, list[Bookmark]]()

    def gather(items: list[OutlineItem], level: int) -> None:
        for item in items:
            target = destination_of(item.obj, named)
            page, *view = target if isinstance(target, Array) and len(target) else [None]
            index = pages.get(page.objgen) if isinstance(page, Dictionary) else None
            if index is not None:
                plain = [one if isinstance(one, Name) else _number(one) for one in view]
                found.setdefault(index, []).append(Bookmark(level, str(item.title), plain))
            gather(item.children, level + (index is not None))

    gather(pdf.open_outline().root, 1)
    return found


def _number(value: Any) -> float | None:
    return None if value is None or isinstance(value, pikepdf.Object) else float(value)


def set_bookmarks(pdf: pikepdf.Pdf, bookmarks: Sequence[Sequence[Bookmark]]) -> None:
    """Write the bookmarks of each page."""
    with pdf.open_outline() as outline:
        parents = [(0, outline.root)]
        for page, own in zip(pdf.pages, bookmarks, strict=True):
            for level, title, view in own:
                while parents[-1][0] >= level:
                    parents.pop()
                view = [Name(str(one)) if isinstance(one, Name) else one for one in view]
                parents[-1][1].append(item := OutlineItem(title, Array([page.obj, *view])))
                parents.append((level, item.children))


def printed_label(numbers: Sequence[str]) -> str:
    """A label for a page or a spread, in the digits that are typed into a viewer."""
    sound = (number for number in numbers if _PAGE_NUMBER.fullmatch(number))
    return "-".join(str(int(one)) if one.isdecimal() else one for one in sound)


def set_labels(pdf: pikepdf.Pdf, labels: Sequence[str], has_cover: bool) -> None:
    """Label the pages. One with no label has its place, in brackets if another has that number."""
    places, taken = [str(number + 1) for number in range(len(labels))], set(labels)
    labels = [_COVER] * has_cover + [
        label or (f"[{place}]" if place in taken else place)
        for label, place in zip(labels, places, strict=True)
    ]
    if labels != places:
        pdf.Root.PageLabels = Dictionary(Nums=[*_ranges(labels)])
    elif Name.PageLabels in pdf.Root:
        del pdf.Root.PageLabels


def _ranges(labels: Sequence[str]) -> Iterator[Any]:
    following = ""
    for index, label in enumerate(labels):
        counts = label.isascii() and label.isdecimal() and label[0] != "0" and len(label) < 10
        if label != following:
            yield index
            yield Dictionary(S=Name.D, St=int(label)) if counts else Dictionary(P=label)
        following = str(int(label) + 1) if counts else ""
