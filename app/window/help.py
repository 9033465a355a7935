"""The Help menu's pages: how to proofread a book, the shortcuts, and the About box."""

from collections.abc import Iterator
from html import escape

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QLineEdit,
    QMainWindow,
    QMenu,
    QMessageBox,
    QTextBrowser,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.look.theme import resize_within_screen

Entry = tuple[str, str]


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
                "Check ▸ Words lists the doubtful words, the most frequent first, with their "
                "images side by side. Enter accepts all that are ticked; a digit or typing "
                "corrects them all. The words that are in doubt only once come a screenful at a "
                "time: correct the wrong ones, and Enter accepts the rest."
            ),
            self.tr("Check the structure"): self.tr(
                "Check ▸ Structure shows each doubtful heading, verse or paragraph, each footnote "
                "with no mark, and any unread ink. Enter accepts it, and a digit mends it. Outline "
                "lists the headings, and sets their levels."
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
                "Bookmark the page, or put a query on the word. Outline lists both, "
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


class ShortcutList(QDialog):
    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.setWindowTitle(self.tr("Keyboard Shortcuts"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.tree = QTreeWidget(columnCount=2)
        self.tree.setHeaderHidden(True)
        self.tree.setRootIsDecorated(False)
        self._groups: list[tuple[QTreeWidgetItem, list[QTreeWidgetItem]]] = []
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.tree.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        menus = window.menuBar().findChildren(
            QMenu, options=Qt.FindChildOption.FindDirectChildrenOnly
        )
        by_action = {menu.menuAction(): menu for menu in menus}
        groups = self._unlisted()
        for action in window.menuBar().actions():
            groups[action.iconText()] = list(_entries(by_action[action]))
        for title, entries in groups.items():
            if entries:
                self._add_group(title, entries)
        self.tree.expandAll()
        search = QLineEdit(placeholderText=self.tr("Search"), clearButtonEnabled=True)
        search.setAccessibleName(search.placeholderText())
        self.tree.setAccessibleName(self.windowTitle())
        search.textChanged.connect(self._filter)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (search, self.tree, buttons):
            layout.addWidget(widget)
        resize_within_screen(self, 600, 600)

    def _unlisted(self) -> dict[str, list[Entry]]:
        """The keys that belong to a pane, and so to no menu."""
        return {
            self.tr("In the text"): [
                (self.tr("Next suspect"), "Tab"),
                (self.tr("Previous suspect"), "Shift+Tab"),
                (self.tr("Accept the suspect and go on"), "Enter"),
                (self.tr("Pick another reading"), "1 – 4"),
                (self.tr("Accept it, but not its like elsewhere"), "Shift+Enter"),
                (self.tr("Pick another reading of a number"), "Alt+1 – Alt+4"),
                (self.tr("Leave the suspect, to type digits or split the line"), "Esc"),
                (self.tr("Split the line, or at its start begin a paragraph"), "Enter"),
                (self.tr("At a line's start, join it to the one above"), "Backspace"),
                (self.tr("Make the selection bold, italic or underlined"), "Ctrl+B, I, U"),
            ],
            self.tr("In a table"): [
                (self.tr("Next cell"), "Tab"),
                (self.tr("Previous cell"), "Shift+Tab"),
                (self.tr("Select cells"), "Shift + ← ↑ → ↓"),
            ],
            self.tr("In the suspects of the whole book"): [
                (self.tr("Accept all that are ticked, and go on"), "Enter"),
                (self.tr("Pick another reading"), "1 – 4"),
                (self.tr("Change the text without retyping it"), "Backspace"),
                (self.tr("Delete a word that is in doubt only once"), "Delete"),
                (self.tr("Leave one out"), "Space"),
                (self.tr("Skip them"), "Tab"),
                (self.tr("Back to the text"), "Esc"),
            ],
            self.tr("In the doubtful structure"): [
                (self.tr("Accept it as it is, and go on"), "Enter"),
                (self.tr("Mend it, and go on"), "1 – 9"),
                (self.tr("Skip it"), "↓"),
            ],
            self.tr("In the outline"): [
                (self.tr("Set a heading's level"), "1 – 3"),
                (self.tr("Make a heading body text, or remove a bookmark or query"), "Delete"),
            ],
            self.tr("In the proposed changes"): [
                (self.tr("Accept the ticked, and refuse the others"), "Enter"),
                (self.tr("Leave one out"), "Space"),
                (self.tr("Accept this one"), "Shift+Enter"),
                (self.tr("Refuse this one"), "Delete"),
                (self.tr("Back to the text"), "Esc"),
            ],
            self.tr("On the page"): [
                (self.tr("Next zone"), "Tab"),
                (self.tr("Move the zone"), "← ↑ → ↓"),
                (self.tr("Resize the zone"), "Shift + ← ↑ → ↓"),
                (self.tr("With a drawing tool, put down a zone"), "Enter"),
                (self.tr("Go to the zone's text, or type some if it has none"), "Enter"),
                (self.tr("Delete the zone"), "Delete"),
                (self.tr("Back to the text"), "Esc"),
            ],
        }

    def _add_group(self, title: str, entries: list[Entry]) -> None:
        group, font = QTreeWidgetItem(self.tree, [title]), self.font()
        font.setBold(True)
        group.setFont(0, font)
        items = [QTreeWidgetItem(group, [name, f"\u2066{keys}\u2069"]) for name, keys in entries]
        self._groups.append((group, items))

    def _filter(self, sought: str) -> None:
        for group, items in self._groups:
            for item in items:
                item.setHidden(sought.casefold() not in (item.text(0) + item.text(1)).casefold())
            group.setHidden(all(item.isHidden() for item in items))


def _entries(menu: QMenu) -> Iterator[Entry]:
    submenus = {submenu.menuAction(): submenu for submenu in menu.findChildren(QMenu)}
    for action in menu.actions():
        if action in submenus:
            yield from _entries(submenus[action])
        elif action.shortcuts():
            yield action.iconText(), _keys(action)


def _keys(action: QAction) -> str:
    return action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)


def show_about(window: QWidget) -> None:
    from importlib.metadata import version

    text = QCoreApplication.translate(
        "About",
        "<h3>Mirqam {0}</h3><p>Turns scans of printed Arabic into editable text, "
        "and learns from your corrections. It never uses the network.</p>"
        "<p>Free software under the MIT licence.</p>",
    )
    title = QCoreApplication.translate("About", "About Mirqam")
    box = QMessageBox(window, textFormat=Qt.TextFormat.RichText)
    box.setWindowTitle(title)
    box.setText(text.format(version("mirqam")))
    box.setIconPixmap(window.windowIcon().pixmap(64))
    box.finished.connect(box.deleteLater)
    box.open()
