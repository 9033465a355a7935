"""The commands that set bold, italic and the other styles."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QMenu

from mirqam.app.commands import Commands, Need
from mirqam.app.editor.text_view import TextView
from mirqam.app.keyboard import Modifier, modifiers_of
from mirqam.core.editing.styles import set_style, shared_styles
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.text import TextPlace, word_at
from mirqam.core.page import Style

# With Ctrl. They belong to other commands, except while the user has selected some text.
_KEYS: dict[int, Style] = {
    Qt.Key.Key_B: Style.BOLD,
    Qt.Key.Key_I: Style.ITALIC,
    Qt.Key.Key_U: Style.UNDERLINE,
}


class Styles(QObject):
    def __init__(
        self, view: TextView, selection: Callable[[], list[tuple[TextPlace, TextPlace]]]
    ) -> None:
        super().__init__(view)
        self._view, self._session, self._selection = view, view.session, selection
        self._actions: dict[Style, QAction] = {}
        view.installEventFilter(self)

    def add_to(self, menu: QMenu, commands: Commands) -> None:
        for style, name, key in (
            (Style.BOLD, self.tr("&Bold") + "\tCtrl+B", ()),
            (Style.ITALIC, self.tr("&Italic") + "\tCtrl+I", ()),
            (Style.UNDERLINE, self.tr("&Underlined") + "\tCtrl+U", ()),
            (Style.STRIKE, self.tr("&Struck Out"), "Ctrl+Shift+X"),
            (Style.RAISED, self.tr("&Raised"), "Ctrl+Shift+U"),
            (Style.LOWERED, self.tr("&Lowered"), "Ctrl+Shift+D"),
        ):
            toggle = partial(self.toggle, style)
            self._actions[style] = commands.add(menu, name, toggle, key, needs=Need.TEXT)
            self._actions[style].setCheckable(True)
        menu.aboutToShow.connect(self._tick)

    def toggle(self, style: Style) -> None:
        """Style the selection, or else the caret's word. If all of it has the style, clear it."""
        if page := self._session.page:
            spans = self._spans()
            on = style not in shared_styles(page, spans)
            self._session.edit(self.tr("Change style"), set_style(page, spans, style, on))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.key() not in _KEYS:
            return False
        if modifiers_of(event) != Modifier.ControlModifier or not self._view.has_own_selection:
            return False
        if event.type() == QEvent.Type.KeyPress:
            self.toggle(_KEYS[event.key()])
        event.accept()  # Which also overrides the shortcut.
        return True

    def _tick(self) -> None:
        page = self._session.page
        shared = shared_styles(page, self._spans()) if page else Style(0)
        for style, action in self._actions.items():
            action.setChecked(style in shared)

    def _spans(self) -> list[Span]:
        session = self._session
        if session.page is None or session.line is None:
            return []
        if not self._view.textCursor().hasSelection():
            word = word_at(session.line, session.caret.offset)
            return [Span(session.caret.line, word.start, word.end)] if word else []
        lengths = [len(line.chars) for line in session.page.lines]
        return [
            Span(n, start.offset * (n == start.line), end.offset if n == end.line else lengths[n])
            for start, end in self._selection()
            for n in range(start.line, end.line + 1)
        ]
