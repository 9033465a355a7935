"""Collects what the user must be told of an export: what it left out, and what it changed."""

import re
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from mirqam.core.errors import Message
from mirqam.core.export.options import printable
from mirqam.core.sources import Scan


class Place(NamedTuple):
    file: str
    page: int | None = None  # From 1. None stands for the whole file.


class ExportNotes:
    """A remark that holds for many pages is made once, and names them all."""

    def __init__(self) -> None:
        self.queries: list[tuple[str, str]] = []  # Each queried word, with the user's note on it.
        self._remarks: dict[Message, list[Place]] = {}
        self._left_out: dict[str, list[tuple[str, Place]]] = {}

    def add(self, remark: Message, place: Place) -> None:
        self._remarks.setdefault(remark, []).append(place)

    def add_left_out(self, texts: Iterable[str], place: Place) -> None:
        """Note running heads and page numbers. Those with the same words are listed together."""
        for text in texts:
            self._left_out.setdefault(re.sub(r"[\W\d]", "", text), []).append((text, place))

    def messages(self) -> list[Message]:
        remarks = dict(self._remarks)
        for lines in self._left_out.values():
            texts = " · ".join(dict.fromkeys(text.replace("\t", " ") for text, _ in lines))
            remark = Message("Left out as a running head or page number: {text}", text=texts)
            remarks[remark] = [place for _, place in lines]
        return [
            Message("{pages}: {remark}", pages=_listed(places), remark=remark)
            for remark, places in remarks.items()
        ]


def place_of(scan: Scan) -> Place:
    return Place(printable(scan.source.name), scan.index + 1 if len(scan.source) > 1 else None)


def _listed(places: Iterable[Place]) -> str:
    """For example, `a.pdf (1-3, 7), b.png`."""
    files: dict[str, set[int]] = {}
    for name, number in places:
        files.setdefault(name, set()).update([number] if number else [])
    return ", ".join(f"{name} ({_ranges(own)})" if own else name for name, own in files.items())


def _ranges(numbers: set[int]) -> str:
    groups = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    runs = ([number for _, number in run] for _, run in groups)
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
