import sys
import threading
from dataclasses import replace

import docx
import numpy as np
import pikepdf
import pytest
from PySide6.QtCore import QMimeData, Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QImage
from PySide6.QtWidgets import QApplication, QFileDialog, QProgressDialog, QWidget

from mirqam.app import transfer
from mirqam.app.transfer import exporting, progress
from mirqam.app.transfer.exporting import CURRENT, ExportDialog
from mirqam.app.transfer.open_dialogs import Question
from mirqam.app.transfer.scan_dialog import ScanDialog
from mirqam.core.sources.scanner import scanning
from tests.files import (
    jam_after_two_pages,
    needs,
    page,
    pdf_of,
    rich_page,
    shade,
    sheet,
    use_test_scanner,
    zone,
)

SHEETS = [sheet(page(zone(0, "أَوّل ١"))), sheet(rich_page()), sheet(page(zone(0, "ثَالِث ٣")))]


@pytest.fixture
def parent(qtbot):
    qtbot.addWidget(widget := QWidget())
    return widget


@pytest.fixture
def pages(tmp_path):
    return transfer.Pages(3, lambda chosen: (SHEETS[n] for n in chosen), 1, tmp_path / "book")


@pytest.fixture
def warnings(monkeypatch):
    said = []
    for module in (exporting, progress):
        monkeypatch.setattr(module, "warn", lambda _, text: said.append(text))
    return said


def answer(monkeypatch, kind, *replies):
    """Each reply fills in one showing of the dialog, which is then accepted if it can be."""
    replies = list(replies)

    def show(dialog):
        replies.pop(0)(dialog)
        return dialog.ok.isEnabled()

    monkeypatch.setattr(kind, "exec", show)


def save_as(monkeypatch, *names):
    names = list(map(str, names))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (names.pop(0), ""))


def test_export_obeys_the_dialog_and_remembers_it(parent, pages, tmp_path, monkeypatch, qtbot):
    def choose(dialog):
        dialog.format.setCurrentIndex(dialog.format.findData("txt"))
        qtbot.keyClicks(dialog.range, "9")
        assert not dialog.ok.isEnabled()
        dialog.range.setText("٣، ١")
        dialog.strip_marks.click()
        dialog.digits.setCurrentIndex(2)

    answer(monkeypatch, ExportDialog, choose, lambda dialog: dialog.scope.setCurrentIndex(CURRENT))
    save_as(monkeypatch, tmp_path / "vol. 1", tmp_path / "two.txt")
    assert transfer.export_pages(parent, pages) == [tmp_path / "vol. 1.txt"]
    assert (tmp_path / "vol. 1.txt").read_text("utf-8") == "ثالث 3\n\fأول 1\n"
    (second,) = transfer.export_pages(parent, pages)
    assert "قال الكاتب (رحمه الله) سنة 1998" in second.read_text("utf-8")


def test_the_choice_of_a_book_outlasts_formats_that_have_none(
    parent, pages, tmp_path, monkeypatch, qtbot
):
    def choose(dialog):
        qtbot.keyClick(dialog.form, Qt.Key.Key_Down)
        for name, is_book, is_free in [("pdf", 0, False), ("epub", 1, False), ("docx", 1, True)]:
            dialog.format.setCurrentIndex(dialog.format.findData(name))
            assert (dialog.form.currentIndex(), dialog.form.isEnabled()) == (is_book, is_free)

    answer(monkeypatch, ExportDialog, choose, lambda _: None)
    save_as(monkeypatch, tmp_path / "a", tmp_path / "b")
    for _ in range(2):
        (path,) = transfer.export_pages(parent, pages)
        assert "[ص ٧٧]" in [paragraph.text for paragraph in docx.Document(path).paragraphs]


def test_no_numbered_file_is_replaced_unasked(parent, pages, tmp_path, monkeypatch):
    (mine := tmp_path / "a.p0002.page.xml").write_text("mine")
    asked = []
    monkeypatch.setattr(exporting, "_agrees", lambda _, text: asked.append(text))
    answer(monkeypatch, ExportDialog, lambda _: None)
    save_as(monkeypatch, tmp_path / "a.page.xml", "")
    assert transfer.export_pages(parent, pages, "page") == []
    assert (mine.read_text(), mine.name in asked[0]) == ("mine", True)


def test_a_scan_is_never_written_over(parent, pages, tmp_path, monkeypatch, warnings):
    (scan := tmp_path / "book.pdf").write_text("the original")
    answer(monkeypatch, ExportDialog, lambda _: None)
    save_as(monkeypatch, scan, "")
    assert transfer.export_pages(parent, replace(pages, inputs=[scan]), "pdf") == []
    assert (scan.read_text(), len(warnings)) == ("the original", 1)


def test_a_fault_is_explained(parent, pages, tmp_path, monkeypatch, warnings):
    (tmp_path / "file").touch()
    answer(monkeypatch, ExportDialog, lambda _: None)
    save_as(monkeypatch, tmp_path / "file" / "out.txt")
    assert transfer.export_pages(parent, pages, "txt") == []
    assert "cannot be written" in warnings[0]


def test_cancel_leaves_no_file(parent, pages, tmp_path, monkeypatch):
    pressed = threading.Event()

    def slowly(chosen):
        assert pressed.wait(30)
        yield from (SHEETS[n] for n in chosen)

    def press():
        parent.findChild(QProgressDialog).close()
        pressed.set()

    answer(monkeypatch, ExportDialog, lambda _: QTimer.singleShot(0, press))
    save_as(monkeypatch, tmp_path / "out.txt")
    assert transfer.export_pages(parent, replace(pages, sheets=slowly), "txt") == []
    assert list(tmp_path.iterdir()) == []


def test_the_word_processor_gets_a_new_file_each_time(parent, pages, monkeypatch, warnings):
    opened = []
    monkeypatch.setattr(
        QDesktopServices, "openUrl", lambda url: opened.append(url) or len(opened) < 2
    )
    first, second = (transfer.open_in_word_processor(parent, pages) for _ in range(2))
    assert opened == [QUrl.fromLocalFile(str(path)) for path in (first, second)]
    assert first != second
    assert docx.Document(first).paragraphs[0].text == "أَوّل ١"
    assert ["No word processor" in warning for warning in warnings] == [True]


def test_rich_text(parent, pages):
    assert transfer.copy_rich_text(parent, pages)
    data = QApplication.clipboard().mimeData()
    assert '<table dir="rtl"' in data.html()
    assert "&lt;b&gt; &amp;" in data.html()
    assert "الوسم <b> &" in data.text()
    QApplication.clipboard().clear()
    both = transfer.rich_text("نص\u2029text")
    assert both.text() == "نص\ntext"
    assert both.html().index('dir="rtl" lang') < both.html().index('dir="ltr"')


def test_paste(qapp, tmp_path):
    image, data = QImage(30, 20, QImage.Format.Format_RGB32), QMimeData()
    image.fill(0x102030)
    data.setUrls([QUrl("https://example.invalid/a.png")])
    assert transfer.pasted(data) == []
    data.setImageData(image)
    (source,) = transfer.pasted(data)
    assert np.array_equal(source.image(0), np.full((20, 30, 3), (16, 32, 48)))
    data.setUrls([QUrl.fromLocalFile(str(tmp_path / "صفحة.png"))])
    assert transfer.pasted(data) == [tmp_path / "صفحة.png"]


def test_password_and_page_range(parent, tmp_path, monkeypatch):
    lock = pikepdf.Encryption(owner="x", user="yes")
    (path := tmp_path / "a.pdf").write_bytes(pdf_of(*map(shade, (1, 2, 3)), encryption=lock))
    asked = []

    def typing(text):
        return lambda dialog: (asked.append(dialog.label.text()), dialog.field.setText(text))

    answer(monkeypatch, Question, *map(typing, ["no", "yes", "2-", "yes", "7"]))
    source, indices = transfer.open_pages(parent, path, ask_range=True)
    assert [source.image(index)[0, 0] for index in indices] == [2, 3]
    assert "wrong" in asked[1]
    assert transfer.open_pages(parent, path, ask_range=True) is None


@needs("scanimage")
def test_scanning_keeps_the_pages_before_a_jam(parent, qtbot, tmp_path, monkeypatch):
    use_test_scanner(monkeypatch, tmp_path)
    added = []
    dialog = ScanDialog(parent, added.append)

    def press(button):
        button.click()
        qtbot.waitUntil(lambda: not dialog.busy, timeout=60_000)

    press(dialog.look)
    assert (dialog.device.count(), dialog.dpi.currentData()) == (2, "300")
    dialog.colour.setCurrentIndex(1)
    press(dialog.scan)
    jam_after_two_pages(monkeypatch, tmp_path)
    dialog.place.setCurrentIndex(1)
    press(dialog.scan)
    dialog.reject()
    assert [page.name for page in added] == ["scan-0001.png", "scan-0002.png", "scan-0003.png"]
    assert added[0].image(0).ndim == 3
    assert "jammed" in dialog.status.text()
    assert dialog.status.text().endswith("3")


def test_no_scanner(parent, qtbot, monkeypatch):
    monkeypatch.setattr(scanning.driver, "list_command", lambda: [sys.executable, "-c", ""])
    dialog = ScanDialog(parent, print)
    qtbot.waitUntil(lambda: not dialog.busy, timeout=60_000)
    dialog.reject()
    assert "No scanner was found" in dialog.status.text()
    assert not dialog.scan.isEnabled()


def test_enter_in_the_dialog_exports(parent, pages, qtbot):
    qtbot.addWidget(dialog := ExportDialog(parent, pages, "txt"))
    with qtbot.waitActive(dialog):
        dialog.show()
    with qtbot.waitSignal(dialog.accepted):
        qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)


def test_the_dialog_previews_each_format_as_its_options_change(parent, pages, qtbot):
    qtbot.addWidget(dialog := ExportDialog(parent, pages, "txt"))
    preview = dialog.preview

    def shown(name):
        dialog.format.setCurrentIndex(dialog.format.findData(name))
        qtbot.waitUntil(preview.isEnabled, timeout=60_000)
        is_text = preview.currentWidget() is preview.text
        return preview.text.toPlainText() if is_text else preview.picture.pixmap().toImage()

    dialog.show()
    assert "قالَ الكاتب" in shown("txt")
    dialog.strip_marks.click()
    assert "قال الكاتب" in shown("txt") and "قال الكاتب" in shown("md")
    assert shown("epub") != shown("xlsx")
    for name in ("docx", "pdf"):
        image = shown(name)  # The grey picture stands where it does on the page.
        colour = image.pixelColor(image.width() // 2, round(0.65 * image.height()))
        assert colour.lightness() == pytest.approx(128, abs=3)
    dialog.reject()
