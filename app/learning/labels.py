"""The names of forms and profiles, and the field in which a glyph's label is typed."""

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import QLineEdit

from mirqam.app.look.language import text_font
from mirqam.core.arabic.alphabet import REJECTED, normalise
from mirqam.core.arabic.forms import Form
from mirqam.core.document import OWN_PROFILE
from mirqam.core.learning import DEFAULT_PROFILE
from mirqam.core.learning.pnn import LONGEST_LABEL


def form_names() -> dict[Form, str]:
    return {
        Form.ISOLATED: QCoreApplication.translate("Forms", "isolated"),
        Form.INITIAL: QCoreApplication.translate("Forms", "initial"),
        Form.MEDIAL: QCoreApplication.translate("Forms", "medial"),
        Form.FINAL: QCoreApplication.translate("Forms", "final"),
    }


def profile_title(name: str) -> str:
    titles = {
        OWN_PROFILE: QCoreApplication.translate("Profiles", "This document only"),
        DEFAULT_PROFILE: QCoreApplication.translate("Profiles", "default"),
    }
    return titles.get(name, name)


class LabelField(QLineEdit):
    def __init__(self, label: str) -> None:
        super().__init__(label)
        self.setFont(text_font(18))
        self.setLayoutDirection(Qt.LayoutDirection.RightToLeft)
        self.setMaxLength(LONGEST_LABEL)
        self.selectAll()

    @property
    def label(self) -> str:
        """The typed label, or an empty string if the text cannot be one."""
        label = normalise(self.text()).strip()
        usable = label.isprintable() and REJECTED not in label and len(label) <= LONGEST_LABEL
        return label if usable else ""
