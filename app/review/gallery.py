"""What the views of suspects and of letters share: a list, and the images of its current row."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent, QPalette, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from mirqam.app.review.count_list import CountList
from mirqam.app.review.crops import WordCropper
from mirqam.app.review.tiles import Tile
from mirqam.app.review.word_images import WordImages
from mirqam.core.editing.suspects import follow_span, text_at

_RECOUNT_MS = 400


class Gallery(QWidget):
    """The text pane shows the current image's line. Nothing is worked out while it is hidden."""

    whole_words = True

    def __init__(self, cropper: WordCropper, list_name: str) -> None:
        super().__init__()
        self.session, self.cropper = cropper.session, cropper
        self.count_list, self.images = CountList(list_name), WordImages(cropper)
        self.title = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.title.setMinimumWidth(1)
        font = self.title.font()
        font.setBold(True)
        self.title.setFont(font)
        self.hint = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.hint.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.hint.setFixedHeight(2 * self.fontMetrics().height())
        self.hint.setAlignment(Qt.AlignmentFlag.AlignLeading | Qt.AlignmentFlag.AlignVCenter)
        self._heading, self.column, row = QHBoxLayout(), QVBoxLayout(), QHBoxLayout(self)
        self._heading.addWidget(self.title, 1)
        self.column.setContentsMargins(6, 4, 6, 2)
        self.column.setSpacing(2)
        self.column.addLayout(self._heading)
        self.column.addWidget(self.images, 1)
        self.column.addWidget(self.hint)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(self.count_list)
        row.addLayout(self.column, 1)
        self.setFocusProxy(self.images)
        self._later = QTimer(self, singleShot=True, interval=_RECOUNT_MS)
        self._later.timeout.connect(self.recount)
        self._opening = QTimer(self, singleShot=True, interval=0)  # Once it has been laid out.
        self._opening.timeout.connect(self.begin)
        self.count_list.images_wanted.connect(self.images.setFocus)
        self.images.current_changed.connect(self.show_in_text)
        self.session.changed.connect(self._follow_document)
        self.session.loaded.connect(lambda: self.images.show_tiles([]))

    def begin(self) -> None:
        """It has come into view."""
        raise NotImplementedError

    def recount(self) -> None:
        """The document has changed."""
        raise NotImplementedError

    def tile_changed(self, tile: Tile, old_text: str) -> None:
        """Its page has."""
        raise NotImplementedError

    def add_button(self, text: str) -> QPushButton:
        button = QPushButton(text, autoDefault=True)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._heading.addWidget(button)
        return button

    def show_in_text(self) -> None:
        if self.isVisible() and (tile := self.images.tile):
            self.session.go_to(tile.stored_page, tile.span)

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self._opening.start()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self._later.stop()
            self._opening.stop()
            self.images.show_tiles([])

    def _follow_document(self) -> None:
        if not self.isVisible():
            return
        for row, tile in enumerate(self.images.tiles):
            stored, old_text = self.session.document.stored_page(tile.stored_page.id), tile.text
            if (
                stored is None
                or (tile.stored_page.text and not stored.text)
                or stored.look != tile.stored_page.look
            ):
                self.images.show_tiles([])
                self._opening.start()
                return
            if stored is not tile.stored_page:
                tile.span = follow_span(
                    tile.stored_page.text, stored.text, tile.span, self.whole_words
                )
                tile.stored_page, tile.text = stored, text_at(stored.text, tile.span)
                self.tile_changed(tile, old_text)
                self.images.update(self.images.model().index(row, 0))
        self.images.renumber()
        if not self._later.isActive():
            self._later.start()
