"""The user's queries, as Word comments on their words."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.assembly.flow.blocks import Note, PageMark, Paragraph, Run
from mirqam.core.export.options import printable
from mirqam.core.export.word.parts import element
from mirqam.core.sheet import Sheet


class Comments:
    def __init__(self, document: Any) -> None:
        self._document = document
        self._expected: list[tuple[str, str]] = []  # Words and their notes.

    def expecting(self, sheets: Iterable[Sheet]) -> Iterator[Sheet]:
        for sheet in sheets:
            for line in sheet.page.lines:
                self._expected += [(line.text[low:high], note) for low, high, note in line.queries]
            yield sheet

    def marked_spans(self, paragraph: Paragraph) -> Iterator[Run | Note | PageMark | str]:
        """Its spans, cut where a comment begins or ends, with the XML that says so in between."""
        marks: dict[int, str] = {}
        for start, end, note in paragraph.queries:
            opening, closing = self._add(note)
            marks[start] = marks.get(start, "") + opening
            marks[end] = closing + marks.get(end, "")
            self._place(paragraph.text[start:end], note)
        at = 0
        for span in paragraph.spans(by_direction=True):
            end = at + (len(span.text) if isinstance(span, Run) else 1)
            for low, high in pairwise([at, *sorted(n for n in marks if at < n < end), end]):
                yield marks.pop(low, "")
                text = paragraph.text[low:high]
                yield span._replace(text=text) if isinstance(span, Run) else span
            at = end
        yield from marks.values()

    def of_footnote(self, footnote: Paragraph) -> str:
        """To stand by its mark. LibreOffice 7.4 opens no file with a comment inside a footnote."""
        xml = ""
        for start, end, note in footnote.queries:
            self._place(word := footnote.text[start:end], note)
            xml += "".join(self._add(f"«{word}» {note}"))
        return xml

    def unplaced(self) -> str:
        """For words that a book leaves out, such as page numbers and the marks of footnotes."""
        return "".join("".join(self._add(f"«{word}» {note}")) for word, note in self._expected)

    def _place(self, word: str, note: str) -> None:
        if alike := [pair for pair in self._expected if pair[1] == note]:
            self._expected.remove((word, note) if (word, note) in alike else alike[0])

    def _add(self, note: str) -> tuple[str, str]:
        """The XML before the comment's words, and after them."""
        text = "\n".join(map(printable, note.splitlines()))
        comment = self._document.comments.add_comment(text, author="Mirqam", initials="M")
        for paragraph in comment.paragraphs:
            if not is_left_to_right(paragraph.text):
                paragraph.paragraph_format.element.get_or_add_pPr().append(element("<w:bidi/>"))
                for run in paragraph.runs:
                    run.font.rtl = True
        key = f'w:id="{comment.comment_id}"'
        closing = f"<w:commentRangeEnd {key}/><w:r><w:commentReference {key}/></w:r>"
        return f"<w:commentRangeStart {key}/>", closing
