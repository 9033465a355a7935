"""The continuous book in CommonMark, with the tables and footnotes that GitHub and Pandoc read."""

import json
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import BinaryIO

from mirqam.core.assembly.flow.blocks import (
    EMPTY,
    UNSTRESSED,
    Footnote,
    ItemList,
    Numbering,
    PageMark,
    Paragraph,
    Run,
    Table,
    Verse,
)
from mirqam.core.export.flow import Block, Figure, whole_book
from mirqam.core.export.options import ExportNotes, Options
from mirqam.core.export.web_page import data_address, emphasised, plainer
from mirqam.core.page import Role, Style
from mirqam.core.sheet import Sheet

_SIGNS = re.compile(r"[\\`*_\[\]<>|~&#$^]")
# These would make a picture or a link of a note's mark.
_BESIDE_NOTE = re.compile(r"!(?=\[\^)|(?<=\d\])\(")
_OPENS_BLOCK = re.compile(r"^(\s*)([-+=](?!\w)|(?:[0-9]+|[A-Za-z])[.)](?!\S))", re.MULTILINE)
_DIGITS = (Numbering.WESTERN, Numbering.ARABIC, Numbering.PERSIAN)
_SIGNS_OF = {
    Style.BOLD: "**",
    Style.ITALIC: "*",
    Style.BOLD | Style.ITALIC: "***",
    Style.STRIKE: "~~",
}


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    writer, parts, last = _MarkdownWriter(), [], None
    facts = {"title": options.details.title, "author": options.details.author}
    if head := [
        f"{key}: {json.dumps(own, ensure_ascii=False)}" for key, own in facts.items() if own
    ]:
        parts.append("\n".join(["---", *head, "---"]).replace("<", r"\u003c"))
    for block in whole_book(sheets, options, notes):
        if isinstance(block, ItemList) and isinstance(last, ItemList):
            parts.append("<!-- -->")  # Or they would be counted as one.
        parts.append(writer.block(block))
        last = block
    file.write("\n".join(f"{part}\n" for part in (*parts, *writer.notes, *writer.images)).encode())


class _MarkdownWriter:
    def __init__(self) -> None:
        self.notes: list[str] = []
        self.images: list[str] = []

    def block(self, block: Block) -> str:
        if isinstance(block, Figure):
            name = f"[picture-{len(self.images) + 1}]"
            self.images.append(f"{name}: {data_address(block)}")
            return f"![]{name}"
        if isinstance(block, ItemList):
            return self._list(block)
        if isinstance(block, Verse):
            return self._table([(EMPTY, EMPTY), *((*row, EMPTY)[:2] for row in block.rows)])
        if isinstance(block, Table):
            rows = [[cell.paragraph if cell else EMPTY for cell in row] for row in block.rows]
            return self._table(rows)
        if block.role is Role.HEADING:
            return f"{'#' * block.level} {self._text(block, ' ')}"
        return self._text(block)

    def _list(self, items: ItemList) -> str:
        """Write a list. Markdown counts only in digits, so any other label stays in the text."""
        lines = []
        for marker, paragraph, sublists in items.items:
            is_counted = marker.numbering in _DIGITS and not marker.parents
            sign = f"{marker.number}. " if is_counted else "- "
            stays = not is_counted and marker.numbering is not Numbering.BULLET
            text = f"{_escaped(marker.text)} " * stays + self._text(paragraph)
            text = "\n\n".join([_no_blocks(text), *map(self._list, sublists)])
            lines.append(sign + _indented(text, len(sign)))
        return "\n".join(lines)

    def _table(self, rows: Sequence[Sequence[Paragraph]]) -> str:
        head, *body = ([self._text(part, "<br>") for part in row] for row in rows)
        return "\n".join(f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *body))

    def _text(self, paragraph: Paragraph, line_end: str = "\\\n") -> str:
        spans = [plainer(s, paragraph) if isinstance(s, Run) else s for s in paragraph.spans()]
        beside = zip([None, *spans], spans, [*spans[1:], None], strict=False)
        text = "".join(
            self._span(span, _touches(a, span) or _touches(span, b)) for a, span, b in beside
        ).strip()
        text = _BESIDE_NOTE.sub(r"\\\g<0>", text)
        return _direction_mark(paragraph) + _no_blocks(text).replace("\n", line_end)

    def _span(self, span: Run | Footnote | PageMark, is_hemmed: bool) -> str:
        if isinstance(span, Footnote):
            name = f"[^{len(self.notes) + 1}]"
            self.notes.append(f"{name}: {_indented(self._text(span.paragraph), 4)}")
            return name
        if isinstance(span, PageMark):
            return _escaped(span.text)
        text = _emphasised(span, is_hemmed)
        return f"<mark>{text}</mark>" if span.suspect else text


def _touches(one: object, other: object) -> bool:
    """Whether two emphasised runs meet with no space, so that their signs would run together."""
    if not (isinstance(one, Run) and isinstance(other, Run)):
        return False
    is_tight = not (one.text[-1].isspace() or other.text[0].isspace())
    return is_tight and UNSTRESSED not in (one.emphasis, other.emphasis)


def _emphasised(run: Run, is_hemmed: bool) -> str:
    """A run in Markdown's own signs, or in HTML's tags where those signs would not hold."""
    before, words, after = run.text.partition(run.text.strip() or run.text)
    (styles, colour), text = run.emphasis, _escaped(words)
    if words.isspace():
        return run.text
    holds = not is_hemmed and all(unicodedata.category(words[end])[0] in "LMN" for end in (0, -1))
    if holds and styles in _SIGNS_OF and not colour:
        return before + _SIGNS_OF[styles] + text + _SIGNS_OF[styles] + after
    return before + emphasised(text, run.emphasis) + after


def _escaped(text: str) -> str:
    return _SIGNS.sub(r"\\\g<0>", text)


def _no_blocks(text: str) -> str:
    """Escape the start of a line that would be taken for a list item, a rule or a heading."""
    return _OPENS_BLOCK.sub(lambda found: f"{found[2][:-1]}\\{found[2][-1]}", text)


def _indented(text: str, width: int) -> str:
    return re.sub(r"\n(?=.)", "\n" + " " * width, text)


def _direction_mark(paragraph: Paragraph) -> str:
    """A direction mark for a paragraph whose first letter would mislead a reader."""
    text = "".join(span.text for span in paragraph.spans() if not isinstance(span, Footnote))
    kinds = (kind for kind in map(unicodedata.bidirectional, text) if kind in ("L", "R", "AL"))
    first = next(kinds, None)
    if first is None or (first != "L") == paragraph.right_to_left:
        return ""
    return "&rlm;" if paragraph.right_to_left else "&lrm;"
