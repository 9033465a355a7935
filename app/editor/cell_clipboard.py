"""Blocks of table cells on the clipboard, in the forms that spreadsheets read and write."""

from html import escape

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QTextCursor, QTextDocument, QTextTable


def copied_cells(rows: list[list[str]]) -> QMimeData:
    """Rows of texts as an HTML table, and as plain text with tabs."""
    from mirqam.app import transfer

    data = transfer.rich_text("\n".join("\t".join(row).replace("\n", " ") for row in rows))
    cell = '<td style="white-space:pre-wrap">{}</td>'
    cells = ("".join(cell.format(escape(t).replace("\n", "<br>")) for t in row) for row in rows)
    body = "".join(f"<tr>{row}</tr>" for row in cells)
    data.setHtml(f'<meta charset="utf-8"><table dir="rtl">{body}</table>')
    return data


def cells_in(data: QMimeData) -> list[list[str]]:
    """The rows of a copied table, or of plain text with tabs. Empty for any other text."""
    document = QTextDocument()
    document.setHtml(data.html())
    frames = document.rootFrame().childFrames()
    if len(frames) == 1 and isinstance(table := frames[0], QTextTable) and not table.childFrames():
        rows, columns = range(table.rows()), range(table.columns())
        texts = [[_cell_text(table, row, column) for column in columns] for row in rows]
        table.removeRows(0, table.rows())
        if not document.toPlainText().strip():  # Text beside the table must not be dropped.
            return texts
    text = data.text()
    return [line.split("\t") for line in text.splitlines()] if "\t" in text else []


def _cell_text(table: QTextTable, row: int, column: int) -> str:
    """The text at a place of a table. A merged cell's is at its first place only."""
    cell = table.cellAt(row, column)
    cursor = cell.firstCursorPosition()
    if (cell.row(), cell.column()) == (row, column):
        cursor.setPosition(cell.lastPosition(), QTextCursor.MoveMode.KeepAnchor)
    return cursor.selectedText().strip()
