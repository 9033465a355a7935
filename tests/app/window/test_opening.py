import threading

import pikepdf
import pytest
from PIL import Image
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QGuiApplication, QImage
from PySide6.QtTest import QSignalSpy
from PySide6.QtWidgets import QApplication
from rapidfuzz.distance import Levenshtein

from mirqam.app.transfer.open_dialogs import Question
from mirqam.app.window.opening import SAMPLE
from mirqam.core import learning, pipeline
from mirqam.core.document import Stage
from mirqam.core.editing.suspects import suspect_spans
from mirqam.core.editing.text import TextPlace
from mirqam.core.errors import MirqamError
from tests.app.driving import (
    LEFT,
    PLAIN,
    click_button,
    lines_of,
    open_files,
    press,
    save_as,
    settle,
    trigger,
    type_text,
    wait_until,
)
from tests.pages import BOOK


def blank(path):
    Image.new("L", (300, 400), 255).save(path)
    return path


@pytest.fixture
def gate(monkeypatch):
    """A recogniser that gives the first made-up page, but stops after two lines until let go."""
    go = threading.Event()
    go.order = []

    def read_page(image, page, engine, layer):
        go.order.append(image.source.shape[1])
        first = BOOK[0].zones[0]
        part = type(first)(first.kind, first.box, first.lines[:2])
        while not go.wait(0.01):
            yield pipeline.Progress(type(page)(page.frame, (part,)), 2, 5)
        yield pipeline.Progress(type(page)(page.frame, BOOK[0].zones), 5, 5)

    monkeypatch.setattr(pipeline, "read_page", read_page)
    yield go
    go.set()


def test_the_sample_is_read_with_the_real_model_and_its_suspects_highlighted(window, tmp_path):
    assert window.welcome.isVisible()
    click_button(window.welcome, "Try the Sample Page")
    settle(window)
    truth = SAMPLE.with_suffix(".gt.txt").read_text(encoding="utf-8").split()
    text = "\n".join(lines_of(window))
    assert Levenshtein.normalized_distance(" ".join(text.split()), " ".join(truth)) < 0.05

    # However sure the model is, its least sure word is the one to be marked.
    lines = list(window.session.page.lines)
    weakest = min((word for line in lines for word in line.words), key=lambda word: word.confidence)
    window.status.sensitivity.setValue(99)
    marked = [lines[line].text[start:end].strip() for line, start, end in window.editor.highlights]
    assert weakest.text in marked
    suspects = suspect_spans(window.session.page, 0.99)  # The image shows no doubtful marks.
    assert len(suspects) == len(window.page_view.highlights) <= len(marked) < len(truth) / 2
    assert any(box.contains(*weakest.box.centre) for box in window.page_view.highlights)

    saves = []
    window.session.saved.connect(lambda: saves.append(1))
    save_as(window, tmp_path / "نص", "Save as Text…")
    assert (tmp_path / "نص.txt").read_text(encoding="utf-8-sig").split() == text.split()
    assert saves == [1]


def test_lines_appear_while_reading_and_edits_made_meanwhile_stay(window, gate, tmp_path):
    window.opening.open([blank(tmp_path / "a.png")])
    wait_until(lambda: window.session.line)
    assert len(lines_of(window)) == 2
    assert window.status.cancel.isVisible()
    window.session.select(TextPlace(1, 4))
    type_text(window, "ت")
    gate.set()
    settle(window)
    assert lines_of(window)[1] == "وقرأت كناب التاريخ"
    assert (len(lines_of(window)), window.session.caret) == (5, (1, 5))
    assert not window.status.cancel.isVisible()


def test_cancel_keeps_the_lines_so_far_and_reading_can_go_on(window, gate, tmp_path):
    window.opening.open([blank(tmp_path / "a.png"), blank(tmp_path / "b.png")])
    wait_until(lambda: window.session.line)
    click_button(window.status, "Cancel")
    type_text(window, "و")
    settle(window)
    assert window.text_pane.remark.text() == "Reading was stopped."
    assert [stored.waiting for stored in window.session.document.stored_pages] == [True, True]
    gate.set()
    click_button(window.text_pane, "Continue Reading")
    settle(window)
    assert [stored.stage for stored in window.session.document.stored_pages] == [Stage.READ] * 2


def test_the_visible_page_is_read_first(window, gate, tmp_path):
    for width in (301, 302, 303, 304):
        Image.new("L", (width, 400), 255).save(tmp_path / f"{width}.png")
    window.opening.open([tmp_path])
    wait_until(lambda: window.session.line)
    window.session.turn_to(2)
    wait_until(lambda: window.session.line)
    gate.set()
    settle(window)
    assert gate.order == [301, 303, 304, 301, 302]


def test_a_blank_page_says_that_it_has_no_text(window, tmp_path):
    open_files(window, blank(tmp_path / "blank.png"))
    assert lines_of(window) == [""]
    assert window.text_pane.remark.text().startswith("No text was found")


@pytest.mark.parametrize(
    "content",
    [None, b"", b"not an image", SAMPLE.read_bytes()[:3000]],
    ids=["missing", "empty", "text", "cut"],
)
def test_a_bad_file_is_named_in_one_message(window, tmp_path, content):
    path = tmp_path / "صفحة.png"
    if content is not None:
        path.write_bytes(content)
    open_files(window, path)
    said = [*window.notices.texts, *filter(None, [window.text_pane.remark.text()])]
    assert len(said) == 1
    assert "صفحة.png" in said[0]


def test_a_bad_file_leaves_the_open_document_and_the_good_files(desk, tmp_path):
    open_files(desk, tmp_path / "gone.png")
    assert desk.session.page == BOOK[0]
    open_files(desk, tmp_path / "gone.png", blank(tmp_path / "good.png"))
    assert desk.documents.name == "good"
    assert "gone.png" in desk.notices.texts[0]


def test_dropped_files_and_pasted_pictures_join_the_document(desk, tmp_path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(blank(tmp_path / "dropped.png")))])
    desk.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, PLAIN))
    settle(desk)
    assert desk.session.row == 3
    picture = QImage(200, 100, QImage.Format.Format_RGB32)
    picture.fill(Qt.GlobalColor.white)
    QGuiApplication.clipboard().setImage(picture)
    press(desk, "Ctrl+V")
    settle(desk)
    assert (desk.session.row, desk.session.page.frame.source_size) == (4, (200, 100))
    press(desk, "Ctrl+Z", "Ctrl+Z")
    assert len(desk.session.document.stored_pages) == 3


def test_a_locked_pdf_asks_for_its_password_whenever_it_is_opened(window, tmp_path, monkeypatch):
    asked = []

    def answer(question):
        asked.append(question.windowTitle())
        question.field.setText("سر")
        return True

    with pikepdf.new() as pdf:
        pdf.add_blank_page(page_size=(100, 100))
        pdf.save(tmp_path / "locked.pdf", encryption=pikepdf.Encryption(user="سر", owner="o"))
    monkeypatch.setattr(Question, "exec", answer)
    open_files(window, tmp_path / "locked.pdf")
    save_as(window, tmp_path / "kept.mirqam")
    press(window, "Ctrl+W")
    trigger(window, "Open Recent", "kept.mirqam")
    settle(window)
    assert window.images.get(window.session.stored_page).width > 100
    assert asked == ["Password"] * 2


def test_the_window_rests_while_it_has_no_text_to_show(desk, tmp_path):
    def edits_while_idle():
        settle(desk)
        spy = QSignalSpy(desk.editor.textChanged)
        for _ in range(50):
            QApplication.processEvents()
        return spy.count()

    press(desk, "Ctrl+W")
    assert edits_while_idle() < 5
    open_files(desk, blank(tmp_path / "a.png"))
    assert edits_while_idle() < 5


def test_an_engine_that_crashes_costs_one_page_and_is_logged(
    window, tmp_path, monkeypatch, mirqam_home
):
    def read_page(image, page, engine, layer):
        raise ZeroDivisionError("deep inside")

    monkeypatch.setattr(pipeline, "read_page", read_page)
    open_files(window, blank(tmp_path / "a.png"))
    assert window.notices.texts == [
        "Something went wrong. Your work is kept, and the log has the details."
    ]
    assert "deep inside" in (mirqam_home / "logs" / "mirqam.log").read_text(encoding="utf-8")
    assert window.session.stored_page.stage is Stage.FAILED
    monkeypatch.setattr(pipeline, "read_page", lambda _, page, *__: [pipeline.Progress(page, 0, 0)])
    press(window, "F5")
    settle(window)
    assert window.session.stored_page.stage is Stage.READ


def test_an_engine_that_cannot_start_fails_no_page(window, tmp_path, monkeypatch):
    def open_engine(*_):
        raise MirqamError("The profile is damaged.")

    with monkeypatch.context() as patch:
        patch.setattr(learning, "open_engine", open_engine)
        open_files(window, blank(tmp_path / "a.png"), blank(tmp_path / "b.png"))
    assert window.notices.texts == ["The profile is damaged."]
    click_button(window.text_pane, "Continue Reading")
    settle(window)
    assert [stored.stage for stored in window.session.document.stored_pages] == [Stage.READ] * 2


def test_choosing_an_engine_reads_the_page_with_it(desk, monkeypatch):
    opened, real = [], learning.open_engine
    monkeypatch.setattr(learning, "open_engine", lambda name, *_: opened.append(name) or real())
    trigger(desk, "Accumulative Moments")
    settle(desk)
    assert opened == ["accumulative-moments"]
    assert desk.session.page != BOOK[0]
    press(desk, "Ctrl+Z")
    assert desk.session.page == BOOK[0]


def test_several_scans_are_saved_beside_them_as_one_is(window, tmp_path):
    (folder := tmp_path / "scans").mkdir()
    open_files(window, blank(folder / "front.png"), blank(folder / "back.png"))
    assert window.documents.stem.parent == folder
