"""The dialog that asks for a glyph's box, label and form, and shows what the engine reads there."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPalette,
    QPen,
    QPixmap,
    QTransform,
)
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.learning.labels import LabelField, form_names
from mirqam.app.look import theme
from mirqam.app.look.language import isolated, text_font
from mirqam.app.session.images import ShownImage
from mirqam.core.arabic.alphabet import by_shape, strip_marks
from mirqam.core.arabic.forms import Form
from mirqam.core.geometry import Box
from mirqam.core.page import Char

_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
_LEAST = 2  # Pixels of width and height.

_PICTURE = QSize(200, 170)
_CENTRE = Qt.AlignmentFlag.AlignCenter


class BoxEditor(QWidget):
    box_changed = Signal()

    def __init__(self, image: ShownImage, box: Box) -> None:
        super().__init__()
        down = max(box.height // 2, box.width // 3, 12)
        across = max(box.height * 3 // 2, 30)
        room = Box(box.left - across, box.top - down, box.right + across, box.bottom + down)
        self._room = room.clipped(Box(0, 0, image.width, image.height))
        self._image, self._picture = image, image.crop(self._room)
        self._edge = "left"
        self.box = box.clipped(self._room)
        self.setMinimumSize(460, 240)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.SizeAllCursor)
        self.setAccessibleName(self.tr("The glyph's box"))

    @property
    def crop(self) -> QImage:
        """The image inside the box."""
        return self._image.crop(self.box)

    def to_view(self) -> QTransform:
        room = self._room
        scale = min(self.width() / room.width, self.height() / room.height)
        x, y = room.centre
        centred = QTransform.fromTranslate(self.width() / 2, self.height() / 2)
        return centred.scale(scale, scale).translate(-x, -y)

    def paintEvent(self, event: QPaintEvent) -> None:
        room, box = (self.to_view().mapRect(_rect(part)) for part in (self._room, self.box))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(room, self._picture)
            accent = theme.colours().accent
            painter.setPen(QPen(accent, 3 if self.hasFocus() else 2))
            painter.setBrush(QColor(accent.red(), accent.green(), accent.blue(), 30))
            painter.drawRect(box)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Start dragging the nearest edge."""
        point, box = self._on_page(event), self.box
        off_x = max(box.left - point.x(), point.x() - box.right, 0)
        off_y = max(box.top - point.y(), point.y() - box.bottom, 0)
        distances = {
            "left": abs(point.x() - box.left) + off_y,
            "right": abs(point.x() - box.right) + off_y,
            "top": abs(point.y() - box.top) + off_x,
            "bottom": abs(point.y() - box.bottom) + off_x,
        }
        self._edge = min(distances, key=distances.__getitem__)
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = self._on_page(event)
        value = round(point.x() if self._edge in ("left", "right") else point.y())
        self._set(self.box._replace(**{self._edge: value}))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if Qt.Key(event.key()) not in _ARROWS:
            super().keyPressEvent(event)
            return
        (dx, dy), box = _ARROWS[Qt.Key(event.key())], self.box
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._set(box._replace(left=box.left + dx, bottom=box.bottom + dy))
        else:
            self._set(box._replace(right=box.right + dx, top=box.top + dy))

    def _on_page(self, event: QMouseEvent) -> QPointF:
        return self.to_view().inverted()[0].map(event.position())

    def _set(self, box: Box) -> None:
        box = box.clipped(self._room)
        if min(box.width, box.height) >= _LEAST:
            self.box = box
            self.update()
            self.box_changed.emit()


def _rect(box: Box) -> QRectF:
    return QRectF(box.left, box.top, box.width, box.height)


class GlyphCheck(QWidget):
    """The picture and its reading. The dialog places the `warning` label itself."""

    def __init__(self, editor: BoxEditor, field: LabelField) -> None:
        super().__init__()
        self._editor, self._field = editor, field
        self._line: tuple[Char, ...] | None = None
        self._picture = QLabel(alignment=_CENTRE)
        self._picture.setFrameShape(QFrame.Shape.StyledPanel)
        self._picture.setFixedSize(_PICTURE)
        self._picture.setAccessibleName(self.tr("What the box holds"))
        self.reading = QLabel("…", alignment=_CENTRE, textFormat=Qt.TextFormat.PlainText)
        self.reading.setFont(text_font(20))
        self.reading.setFixedWidth(_PICTURE.width())
        self.warning = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.warning.setMinimumHeight(2 * self.fontMetrics().height())
        palette = self.warning.palette()
        palette.setColor(QPalette.ColorRole.WindowText, theme.colours().warning)
        self.warning.setPalette(palette)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self._picture)
        column.addWidget(QLabel(self.tr("Mirqam reads here:"), alignment=_CENTRE))
        column.addWidget(self.reading)
        editor.box_changed.connect(self._show)
        field.textChanged.connect(self._show)
        self._show()

    def set_reading(self, line: tuple[Char, ...]) -> None:
        self._line = line
        self._show()

    def _show(self) -> None:
        ratio, smooth = self.devicePixelRatioF(), Qt.TransformationMode.SmoothTransformation
        room = (_PICTURE - QSize(12, 12)) * ratio
        large = self._editor.crop.scaled(room, Qt.AspectRatioMode.KeepAspectRatio, smooth)
        large.setDevicePixelRatio(ratio)
        self._picture.setPixmap(QPixmap.fromImage(large))
        if (line := self._line) is not None:
            box = self._editor.box
            held = [n for n, char in enumerate(line) if box.contains(*char.box.centre)]
            start, end = (held[0], held[-1] + 1) if held else (0, 0)
            before, read, after = map(_text, (line[:start], line[start:end], line[end:]))
            self.reading.setText(read.strip() or "—")
            self.warning.setText(self._disagreement(before, read.strip(), after))

    def _disagreement(self, before: str, read: str, after: str) -> str:
        label = self._field.label
        wanted = _bare(label)
        if not wanted or wanted == _bare(read):
            return ""
        if not read:
            text = self.tr("Mirqam reads nothing in the box. Add it only if it shows “{0}”.")
        elif _bare(before).endswith(wanted) or _bare(after).startswith(wanted):
            text = self.tr(
                "The box seems to be on the wrong letter: it holds “{1}”, and “{0}” is beside it."
            )
        else:
            text = self.tr(
                "The label is “{0}”, but the box looks like “{1}”. "
                "Add it only if the picture really shows “{0}”, and nothing more."
            )
        return "⚠ " + text.format(isolated(label), isolated(read))


def _text(chars: tuple[Char, ...]) -> str:
    return "".join(char.text for char in chars)


def _bare(text: str) -> str:
    return strip_marks(by_shape(text))


class GlyphDialog(QDialog):
    def __init__(self, parent: QWidget, label: str, form: Form, editor: BoxEditor | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Add Glyph") if editor else self.tr("Relabel"))
        self.editor, self.field, self._forms = editor, LabelField(label), QComboBox()
        self.check = GlyphCheck(editor, self.field) if editor else None
        self.field.setToolTip(self.tr("A letter, a ligature or any sign."))
        self._forms.addItems(list(form_names().values()))
        self._forms.setCurrentIndex(list(form_names()).index(form))
        self._typed = self._form_chosen = False
        self.field.textEdited.connect(self._note_typing)
        self._forms.activated.connect(self._note_form)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        name = self.tr("&Add to Training Set") if editor else self.tr("&Relabel")
        self._accept = buttons.addButton(name, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.field.textChanged.connect(self._check)
        fields = QFormLayout()
        fields.addRow(self.tr("&Label:"), self.field)
        fields.addRow(self.tr("&Form:"), self._forms)
        layout = QVBoxLayout(self)
        if editor and self.check:
            hint = self.tr(
                "Drag the edges until the box holds just the glyph. In the picture, the arrow "
                "keys move the top and right edges, and with Shift the other two."
            )
            layout.addWidget(QLabel(hint, wordWrap=True))
            pictures = QHBoxLayout()
            pictures.addWidget(editor, 1)
            pictures.addWidget(self.check)
            layout.addLayout(pictures, 1)
            layout.addWidget(self.check.warning)
        layout.addLayout(fields)
        layout.addWidget(buttons)
        self._accept.setDefault(True)
        self._check()
        self.field.setFocus()
        self.finished.connect(self.deleteLater)

    @property
    def form(self) -> Form:
        return list(form_names())[self._forms.currentIndex()]

    def propose(self, label: str, form: Form) -> None:
        """Follow the box, but leave a label or a form that the user has given."""
        if not self._typed:
            self.field.setText(label)
            self.field.selectAll()
        if not self._form_chosen:
            self._forms.setCurrentIndex(list(form_names()).index(form))

    def set_reading(self, chars: tuple[Char, ...]) -> None:
        if self.check:
            self.check.set_reading(chars)

    def _note_typing(self, text: str) -> None:
        self._typed = bool(text)

    def _note_form(self) -> None:
        self._form_chosen = True

    def _check(self) -> None:
        self._accept.setEnabled(bool(self.field.label))
