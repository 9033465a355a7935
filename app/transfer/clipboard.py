"""Images from the clipboard, and right-to-left text to it."""

import re
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QBuffer, QCoreApplication, QMimeData, QStringListModel
from PySide6.QtGui import QGuiApplication, QImage, QPixmap
from PySide6.QtWidgets import QWidget

from mirqam.app.transfer.exporting import Pages, recall_options
from mirqam.app.transfer.progress import ItemCounter, wait_for
from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.assembly.flow.blocks import Paragraph
from mirqam.core.export.formats import prepared
from mirqam.core.export.options import ExportNotes
from mirqam.core.export.text import page_text
from mirqam.core.page import Role
from mirqam.core.sources import Source, source_from_bytes


def pasted(data: QMimeData) -> list[Path | Source]:
    """Copied files, or else the image itself. An address on the web is never fetched."""
    if paths := [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]:
        return list(paths)
    image = data.imageData() if data.hasImage() else None
    if not isinstance(image, QImage | QPixmap) or image.isNull():
        return []
    png = QBuffer()
    image.save(png, "PNG", 80)  # type: ignore[call-overload]
    name = f"pasted-{datetime.now():%H%M%S}.png"
    return [source_from_bytes(name, bytes(png.data().data()))]


def rich_text(text: str) -> QMimeData:
    """Plain text, and HTML in which each line starts at its proper side."""
    from mirqam.core.export.web_page import Markup

    lines = re.split("[\n\u2028\u2029]", text)
    blocks = (Paragraph(Role.BODY, line, frozenset(), not is_left_to_right(line)) for line in lines)
    return _both("\n".join(lines), Markup().blocks(blocks))


def copy_rich_text(parent: QWidget, pages: Pages) -> bool:
    """Copy the page in view, with its headings, tables and pictures."""
    from mirqam.core.export.web_page import page_html

    options, notes = recall_options(pages.threshold), ExportNotes()

    def render(_: ItemCounter) -> tuple[str, str]:
        (sheet,) = pages.sheets([pages.current])
        sheet = prepared(sheet, options, notes)
        plain = replace(options, reflow=options.reflow is not False)
        return page_text(sheet.page, plain), page_html(sheet, options, notes)

    if both := wait_for(parent, QCoreApplication.translate("Transfer", "Copying…"), 1, render):
        QGuiApplication.clipboard().setMimeData(_both(*both))
        pages.tell(notes.messages())
    return bool(both)


def _both(plain: str, html: str) -> QMimeData:
    # Made by Qt itself: one made in Python crashes at exit if the clipboard still holds it.
    model = QStringListModel([""])
    data = model.mimeData([model.index(0)])
    data.clear()
    data.setText(plain)
    data.setHtml(f'<html><head><meta charset="utf-8"></head><body dir="rtl">{html}</body></html>')
    return data
