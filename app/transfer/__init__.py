"""Pages in and out of the window: exporting, the clipboard, scanners, passwords and page ranges."""

from mirqam.app.transfer.clipboard import copy_rich_text, pasted, rich_text
from mirqam.app.transfer.exporting import Pages, export_pages, open_in_word_processor
from mirqam.app.transfer.open_dialogs import open_pages
from mirqam.app.transfer.scan_dialog import scan_pages

__all__ = [
    "Pages",
    "copy_rich_text",
    "export_pages",
    "open_in_word_processor",
    "open_pages",
    "pasted",
    "rich_text",
    "scan_pages",
]
