"""Shows what a glyph's box holds and what the engine reads there, and warns of a wrong label."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPalette, QPixmap
from PySide6.QtWidgets import QFrame, QLabel, QVBoxLayout, QWidget

from mirqam.app.look import theme
from mirqam.app.look.fonts import text_font
from mirqam.app.look.language import isolated
from mirqam.app.training.box_editor import BoxEditor
from mirqam.app.training.labels import LabelField
from mirqam.core.arabic.alphabet import by_shape, strip_marks
from mirqam.core.page import Char

_PICTURE = QSize(200, 170)
_CENTRE = Qt.AlignmentFlag.AlignCenter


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
