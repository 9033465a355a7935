"""Qt takes any text with a tag in it for HTML, unless it is told not to."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QInputDialog, QLabel, QMessageBox, QToolTip

from tests.app.driving import trigger

NAME = "<h1>كتاب<img src='x'>.png"


def formats_of(words):
    labels = (widget for widget in QApplication.allWidgets() if isinstance(widget, QLabel))
    return [label.textFormat() for label in labels if label.isVisible() and words in label.text()]


def test_a_name_with_a_tag_is_shown_as_it_is_everywhere(window):
    QLabel(NAME, window).show()
    QMessageBox(QMessageBox.Icon.Question, "", NAME, parent=window, informativeText=NAME).show()
    QInputDialog(window, labelText=NAME).show()
    QToolTip.showText(QPoint(50, 50), NAME, window)
    assert formats_of(NAME) == [Qt.TextFormat.PlainText] * 5
    QToolTip.hideText()


def test_the_about_box_is_still_set_in_html(window):
    trigger(window, "About Mirqam")
    assert formats_of("<h3>") == [Qt.TextFormat.RichText]
