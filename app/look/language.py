"""The language of the interface, its fonts, and the translation of the library's messages."""

from functools import cache
from xml.etree import ElementTree

from PySide6.QtCore import (
    QT_TRANSLATE_NOOP,
    QByteArray,
    QCoreApplication,
    QLibraryInfo,
    QLocale,
    Qt,
    QTranslator,
)
from PySide6.QtGui import QFont, QFontDatabase
from PySide6.QtWidgets import QApplication

from mirqam import resources
from mirqam.app.settings import recall
from mirqam.core.errors import Message, filled, message_of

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


def text_font(points: float) -> QFont:
    """The font for the document's text: a book face with full vowel marks."""
    font = QFont([bundled_family("Amiri-Regular"), *sign_families(), interface_family()])
    font.setPointSizeF(points)
    return font


def interface_family() -> str:
    """The Arabic font of the interface. Its low lines let a long menu fit a small screen."""
    bundled_family("IBMPlexSansArabic-Bold")
    return bundled_family("IBMPlexSansArabic-Regular")


def sign_families() -> list[str]:
    """The fonts for the bullets, ticks and honorific signs that the other fonts lack."""
    return [bundled_family("NotoSansSymbols2-Subset"), bundled_family("NotoNaskhHonorifics")]


@cache
def bundled_family(stem: str) -> str:
    file = resources.ROOT / "fonts" / f"{stem}.ttf"
    key = QFontDatabase.addApplicationFontFromData(QByteArray(file.read_bytes()))
    return next(iter(QFontDatabase.applicationFontFamilies(key)), "")


def language() -> str:
    """The code of the interface's language: that in the settings, or else the system's."""
    wishes = [recall("language", ""), *(tag[:2] for tag in QLocale.system().uiLanguages())]
    return next((wish for wish in wishes if wish in LANGUAGES), "en")


def apply_language() -> None:
    """Set the translations, font and direction for the windows that are made from now on."""
    application, code = QCoreApplication.instance(), language()
    assert application is not None
    for old in application.findChildren(QTranslator):
        application.removeTranslator(old)
        old.setParent(None)
    qt_folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    for path in (f"{qt_folder}/qtbase_{code}.qm", f"{FOLDER}/mirqam_{code}.qm"):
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
    font.setFamilies([*font.families(), *sign_families()])
    QApplication.setFont(font)
    QApplication.setLayoutDirection(direction)


def isolated(text: object) -> str:
    """Wrap a name or word so that it keeps its own direction inside a sentence."""
    return f"\u2068{text}\u2069"


def translated(said: Message | BaseException) -> str:
    """Translate a message or error of the library. One with no translation stays in English."""
    message = said if isinstance(said, Message) else message_of(said)
    key = message.key.encode(errors="replace").decode()  # Qt refuses a broken file name.
    if (wording := QCoreApplication.translate("", key)) == key:  # Keys belong to no class.
        return str(message)
    parts = {
        name: isolated(translated(part) if isinstance(part, Message) else part)
        for name, part in message.arguments.items()
    }
    return filled(wording, parts)


def retranslated(text: str) -> str:
    """Translate a string of the interface, in either language, into the present one."""
    english, arabic = _in_both_languages().get(text, (text, text))
    return english if language() == "en" else arabic


@cache
def _in_both_languages() -> dict[str, tuple[str, str]]:
    pairs = [
        (message.findtext("source", ""), message.findtext("translation", ""))
        for message in ElementTree.parse(FOLDER / "mirqam_ar.ts").iter("message")
    ]
    return {text: pair for pair in pairs for text in pair}
