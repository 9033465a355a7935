"""A choice of pages, written as in a print dialog."""

import re
from dataclasses import dataclass

from mirqam.core.arabic.alphabet import normalise
from mirqam.core.errors import Message, SourceError

_DASH = re.compile(r"\s*[-–—−]\s*")
_RANGE = re.compile(r"(\d{1,9})?(-)?(\d{1,9})?")


@dataclass(frozen=True)
class PageRanges:
    spans: tuple[tuple[int, int | None], ...] = ((1, None),)  # First and last, counted from 1.

    @classmethod
    def parse(cls, text: str) -> "PageRanges":
        """Parse text such as `1-3,7,10-`, with Western or Arabic digits and commas."""
        parts = re.findall(r"[^\s,،;؛]+", _DASH.sub("-", normalise(text)))
        spans = [_span(part) for part in parts]
        if not spans or None in spans:
            raise SourceError(
                "“{text}” is not a choice of pages: write it like 1-3,7,10-", text=text
            )
        return cls(tuple(span for span in spans if span))

    def indices(self, count: int, name: str = "The file") -> list[int]:
        """The chosen pages that exist, counted from 0, each once and in the order given."""
        ranges = (range(first - 1, min(last or count, count)) for first, last in self.spans)
        if chosen := list(dict.fromkeys(index for pages in ranges for index in pages)):
            return chosen
        pages = Message("1 page") if count == 1 else Message("{count} pages", count=count)
        raise SourceError(
            "{name} has only {pages}: choose pages that it has.", name=name, pages=pages
        )


def _span(part: str) -> tuple[int, int | None] | None:
    match = _RANGE.fullmatch(part)
    if not match or not (match[1] or match[3]) or (match[3] and not match[2]):
        return None
    first = int(match[1] or 1)
    last = int(match[3]) if match[3] else None if match[2] else first
    return (first, last) if first >= 1 and (last is None or last >= first) else None
