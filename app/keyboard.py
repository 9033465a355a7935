"""What a key means, and shortcuts under an Arabic or Persian layout, by where the key is."""

import sys

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QGuiApplication, QInputMethodEvent, QKeyEvent
from PySide6.QtWidgets import QApplication

from mirqam.core.arabic.alphabet import NON_JOINER
from mirqam.core.editing.digits import is_number

Modifier = Qt.KeyboardModifier
ENTER = Qt.Key.Key_Return, Qt.Key.Key_Enter
# The rows of a US keyboard, each by the PC scan code of its first key.
_ROWS = {2: "1234567890-=", 16: "QWERTYUIOP[]", 30: "ASDFGHJKL;'`", 44: "ZXCVBNM,./"}
_KEYS = {first + place: key for first, row in _ROWS.items() for place, key in enumerate(row)}
_FIRST_SCAN_CODE = 8 if sys.platform.startswith(("linux", "freebsd")) else 0
# With Shift these keys give ASCII signs in the Arabic layout, but not in any Latin one.
_SHIFTED = {"Z": "~", "C": "}{", "V": "{}", "D": "][", "F": "[]", "L": "/", "M": "'", "O": "["}
# X11 types these keys through the input method, even while Ctrl is held.
_LIGATURES = {"لا": "B", "لآ": "B", "لأ": "G", "لإ": "T"}
_LAST_LATIN = 0x24F


def modifiers_of(event: QKeyEvent) -> Modifier:
    return _without(event.modifiers(), Modifier.KeypadModifier | Modifier.GroupSwitchModifier)


def besides_shift(event: QKeyEvent) -> Modifier:
    return _without(modifiers_of(event), Modifier.ShiftModifier)


def _without(held: Modifier, dropped: Modifier) -> Modifier:
    """Take some modifiers out of others.

    `held & ~dropped` cannot serve: in PySide for Windows, `~` loses the other modifiers too.
    """
    return held ^ (held & dropped)


def is_typing(event: QKeyEvent) -> bool:
    """Whether a key types a character.

    AltGr comes as Ctrl and Alt, and some layouts put the non-joiner on Ctrl+Shift+2.
    """
    text, modifiers = event.text(), besides_shift(event)
    alt_gr = Modifier.ControlModifier | Modifier.AltModifier
    plain = not modifiers or (modifiers == alt_gr and not text.isascii())
    return text == NON_JOINER or (bool(text) and text.isprintable() and plain)


def is_missed_command(event: QKeyEvent) -> bool:
    """Whether it is Alt with a key that Qt would type. On macOS, that is how signs are typed."""
    held = besides_shift(event) == Modifier.AltModifier
    return held and bool(event.text()) and sys.platform != "darwin"


def picked_number(event: QKeyEvent, word: str, offered: int) -> int:
    """The number of the reading that a key picks, or 0. In a number, picking takes Alt too."""
    digit = chr(event.key()) if Qt.Key.Key_1 <= event.key() <= Qt.Key.Key_9 else event.text()
    if not digit.isdecimal() or (is_number(word) and not event.modifiers() & Modifier.AltModifier):
        return 0
    return int(digit) if int(digit) <= offered else 0


class LatinShortcuts(QObject):
    """Sees only the keys that no shortcut has taken, and sends them again as a US keyboard would.

    It watches only what has the keyboard: watching the application would send every event
    through Python.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        application = QGuiApplication.instance()
        # macOS does this itself, and has other scan codes.
        if isinstance(application, QGuiApplication) and sys.platform != "darwin":
            application.focusWindowChanged.connect(self._watch)
            application.focusObjectChanged.connect(self._watch)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            key, modifiers = _latin_key(event), event.modifiers()
        elif isinstance(event, QInputMethodEvent) and event.commitString() in _LIGATURES:
            modifiers = QGuiApplication.queryKeyboardModifiers()
            key = _LIGATURES[event.commitString()] if _is_command(modifiers) else ""
        else:
            return False
        target = QApplication.focusWidget() or QApplication.activeWindow()
        if not key or target is None or QApplication.activePopupWidget():
            return False
        QApplication.sendEvent(target, QKeyEvent(QEvent.Type.KeyPress, ord(key), modifiers))
        return True

    def _watch(self, focus: QObject | None) -> None:
        if focus:
            focus.installEventFilter(self)


def _is_command(modifiers: Modifier) -> bool:
    """Whether Ctrl or Alt is held. Both together are AltGr, which types."""
    held = modifiers & (Modifier.ControlModifier | Modifier.AltModifier)
    return held in (Modifier.ControlModifier, Modifier.AltModifier)


def _latin_key(event: QKeyEvent) -> str:
    """The US keyboard's key in this place. Empty if it is no command, or is Latin already."""
    key = _KEYS.get(event.nativeScanCode() - _FIRST_SCAN_CODE, "")
    if not key or not _is_command(event.modifiers()) or event.text() == NON_JOINER:
        return ""
    code, shifted = event.key(), event.modifiers() & Modifier.ShiftModifier
    sign = bool(shifted) and key.isalpha() and (code > 0x7F or chr(code) in _SHIFTED.get(key, ""))
    foreign = code == 0 or _LAST_LATIN < code < Qt.Key.Key_Escape or code == Qt.Key.Key_unknown
    return key if foreign or sign else ""
