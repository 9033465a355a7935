from functools import cache

import pytest
from PySide6.QtCore import QPoint, Qt

from mirqam.app.jobs import Worker
from mirqam.app.steps import StepsView, WordStage
from mirqam.core import pipeline
from mirqam.core.detection.page_image import PageImage
from mirqam.core.engines.registry import create_engine
from mirqam.core.errors import ProfileError
from tests import printing

shipped = cache(create_engine)


@cache
def a_word():
    image, _ = printing.printed_page(printing.SAMPLE_TEXT.split()[:20], printing.NASKH)
    (page,) = pipeline.read_image(image[:600], shipped("moments-pnn"))
    cleaned, line = PageImage.of(image[:600], page), next(page.lines)
    return (lambda: cleaned), line, line.words[3]


@pytest.fixture
def make_view(qtbot):
    worker = Worker()

    def make(open_engine=shipped):
        view = StepsView(worker, open_engine)
        qtbot.addWidget(view)
        view.settle = lambda: qtbot.waitUntil(lambda: not worker.jobs, timeout=60_000)
        view.show_word(*a_word())
        return view

    yield make
    worker.stop()


def first_cell(table):
    return table.topLevelItem(0).text(0)


def test_it_shows_each_glyph_of_the_word(make_view, qtbot):
    view = make_view()
    view.show()
    view.settle()
    assert "".join(map(view.letters.tabText, range(view.letters.count()))) == "الورق"
    assert (first_cell(view.classes), first_cell(view.features)) == ("ا", "φ1")
    assert view.word.cuts
    pictures = [picture.grab().toImage() for picture in view.pictures.values()]
    assert pictures[0] != pictures[1] != pictures[2]
    qtbot.mouseClick(view.pictures[WordStage.CUTS], Qt.MouseButton.LeftButton, pos=QPoint(2, 40))
    assert first_cell(view.classes) == "ق"
    view.clear()
    assert view.message.isVisible()
    assert not view.classes.isVisible()


def test_it_follows_the_engine(make_view):
    view = make_view()
    view.show()
    for name, feature in (("structural-knn", "F1"), ("neural", "F1"), ("bitmap-network", "1,1")):
        view.set_engine(name)
        view.settle()
        assert first_cell(view.features) == feature


def test_it_opens_no_engine_while_hidden_and_shows_why_one_fails(make_view):
    opened = []

    def fail(name):
        opened.append(name)
        raise ProfileError("The profile is damaged.")

    view = make_view(fail)
    view.settle()
    assert not opened
    view.show()
    view.settle()
    assert view.message.text() == "The profile is damaged."
