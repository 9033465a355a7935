"""The user's queries, as Word's comments."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.assembly.flow.blocks import Footnote, PageMark, Paragraph, Run
from mirqam.core.export.options import printable
from mirqam.core.export.word.styles import Styles, element


class Comments:
    def __init__(self, document: Any, styles: Styles, queries: list[tuple[str, str]]) -> None:
        """Each of the `queries` is taken off that list as its comment is placed."""
        self._document, self._styles, self._expected = document, styles, queries

    def marked_spans(self, paragraph: Paragraph) -> Iterator[Run | Footnote | PageMark | str]:
        """A paragraph's spans, with the XML that opens and closes each comment among them."""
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
        """A footnote's comments, to go by its mark: LibreOffice 7.4 refuses them inside it."""
        xml = ""
        for start, end, note in footnote.queries:
            self._place(word := footnote.text[start:end], note)
            xml += "".join(self._add(f"«{word}» {note}"))
        return xml

    def unplaced(self) -> str:
        """The comments on words that are not in the file, such as page numbers or deleted lines."""
        texts = (f"«{word}» {note}" if word else note for word, note in self._expected)
        return "".join("".join(self._add(text)) for text in texts)

    def _place(self, word: str, note: str) -> None:
        if alike := [pair for pair in self._expected if pair[1] == note]:
            self._expected.remove((word, note) if (word, note) in alike else alike[0])

    def _add(self, note: str) -> tuple[str, str]:
        """Add a comment, and return the XML to put before its words and after them."""
        text = "\n".join(map(printable, note.splitlines()))
        comment = self._document.comments.add_comment(text, author="Mirqam", initials="M")
        for paragraph in comment.paragraphs:
            paragraph._p.style = self._styles.id_of("annotation text")
            for run in paragraph._p.xpath("w:r[w:annotationRef]"):
                run.style = self._styles.id_of("annotation reference")
            if not is_left_to_right(paragraph.text):
                paragraph.paragraph_format.element.get_or_add_pPr().append(element("<w:bidi/>"))
                for run in paragraph.runs:
                    run.font.rtl = True
        key = f'w:id="{comment.comment_id}"'
        style = self._styles.of_run("annotation reference")
        mark = f"<w:r><w:rPr>{style}</w:rPr><w:commentReference {key}/></w:r>"
        return f"<w:commentRangeStart {key}/>", f"<w:commentRangeEnd {key}/>{mark}"
