"""Help ▸ How to Proofread a Book: the job on one page."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QVBoxLayout, QWidget

from mirqam.app.look.theme import resize_within_screen


class Guide(QDialog):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.setWindowTitle(self.tr("How to Proofread a Book"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.text, way = QTextBrowser(), "rtl" if self.isRightToLeft() else "ltr"
        self.text.setAccessibleName(self.windowTitle())
        self.text.document().setDocumentMargin(14)
        self.text.setHtml(
            "".join(
                f'<h3 dir="{way}">{escape(title)}</h3><p dir="{way}">{escape(text)}</p>'
                for title, text in self._sections().items()
            )
        )
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(self.text)
        layout.addWidget(buttons)
        resize_within_screen(self, 660, 620)

    def _sections(self) -> dict[str, str]:
        return {
            self.tr("Open and read"): self.tr(
                "Open images, PDFs or a folder, or scan. Reading starts by itself, and you can "
                "work meanwhile. The arrow beside Read sets the language: Arabic, Persian, or "
                "automatic. If a page's zones are wrong, correct them with the tools above it."
            ),
            self.tr("Check the suspects of the whole book"): self.tr(
                "All Suspects lists the doubtful words, the most frequent first, with their "
                "images side by side. Enter accepts all that are ticked; a digit or typing "
                "corrects them all. The words that are in doubt only once come a screenful at a "
                "time: correct the wrong ones, and Enter accepts the rest."
            ),
            self.tr("Look over the letters and digits"): self.tr(
                "Letters shows everything that was read as one letter or digit, so that the odd "
                "one stands out. Click it and type the right one."
            ),
            self.tr("Go through the pages"): self.tr(
                "In the text, Tab goes to the next suspect, and a click on one offers its "
                "readings. In a table, Tab goes to the next cell. The box above the text makes a "
                "paragraph a heading, a footnote or verse. Mark each page as checked: the count at "
                "the foot of the window then leads to the next one that is not."
            ),
            self.tr("Let it learn"): self.tr(
                "Each save teaches Mirqam your corrections, for this document alone. The words "
                "that would change are listed under Changes, to accept or refuse. The button at "
                "the foot of the window shows the lessons, and takes any one back. The Training "
                "menu also lets it learn the book by itself."
            ),
            self.tr("Leave what you cannot settle"): self.tr(
                "Bookmark the page, or put a query on the word. Bookmarks and Queries lists both, "
                "and queries become comments in a Word file."
            ),
            self.tr("Find, replace and export"): self.tr(
                "Find lists every match in its context, and shows each replacement before it is "
                "made. Export writes Word, PDF, text and more. Every change can be undone, and is "
                "kept as you type."
            ),
            self.tr("Limits"): self.tr(
                "Mirqam works offline, and is for printed Arabic and Persian, with Latin words and "
                "numbers in them. Calligraphy and running handwriting read badly, and Urdu is not "
                "covered. Not every error is highlighted, so a text that must be exact still has "
                "to be read through. Learning helps most with unfamiliar typefaces."
            ),
        }
