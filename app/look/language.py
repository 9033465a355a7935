"""The language of the interface."""

from PySide6.QtCore import (
    QT_TRANSLATE_NOOP,
    QCoreApplication,
    QLibraryInfo,
    QLocale,
    Qt,
    QTranslator,
)
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QApplication

from mirqam import resources
from mirqam.app.look.fonts import interface_family, symbol_family
from mirqam.app.settings import recall

FOLDER = resources.ROOT / "translations"
LANGUAGES = {"en": "English", "ar": "العربية"}
# Qt's own strings that we translate otherwise: keys as keyboards name them, and buttons as nouns.
_RETRANSLATED = (
    QT_TRANSLATE_NOOP("QPlatformTheme", "Save"),
    QT_TRANSLATE_NOOP("QPlatformTheme", "Discard"),
    QT_TRANSLATE_NOOP("QPlatformTheme", "Cancel"),
    QT_TRANSLATE_NOOP("QPlatformTheme", "Close"),
    QT_TRANSLATE_NOOP("QPlatformTheme", "Open"),
    QT_TRANSLATE_NOOP("QShortcut", "Up"),
    QT_TRANSLATE_NOOP("QShortcut", "Down"),
    QT_TRANSLATE_NOOP("QShortcut", "PgUp"),
    QT_TRANSLATE_NOOP("QShortcut", "PgDown"),
    QT_TRANSLATE_NOOP("QShortcut", "Return"),
    QT_TRANSLATE_NOOP("QShortcut", "Del"),
)


def language() -> str:
    """The one in the settings, or else the system's."""
    wishes = [recall("language", ""), *(tag[:2] for tag in QLocale.system().uiLanguages())]
    return next((wish for wish in wishes if wish in LANGUAGES), "en")


def apply_language() -> None:
    """For windows that are made from now on."""
    application, code = QCoreApplication.instance(), language()
    assert application is not None
    for old in application.findChildren(QTranslator):
        application.removeTranslator(old)
        old.setParent(None)
    qt_folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    for path in (f"{qt_folder}/qtbase_{code}.qm", *map(str, FOLDER.glob(f"*_{code}.qm"))):
        translator = QTranslator(application)
        if translator.load(path):
            application.installTranslator(translator)
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.GeneralFont)
    direction = Qt.LayoutDirection.LeftToRight
    font.setFamilies([font.family(), interface_family()])
    if code == "ar":
        font.setFamilies(font.families()[::-1])
        font.setPointSizeF(max(font.pointSizeF(), 10))
        direction = Qt.LayoutDirection.RightToLeft
    font.setFamilies([*font.families(), symbol_family()])
    QApplication.setFont(font)
    QApplication.setLayoutDirection(direction)


def isolated(text: object) -> str:
    """A name or word that keeps its own direction inside a sentence in either language."""
    return f"\u2068{text}\u2069"
