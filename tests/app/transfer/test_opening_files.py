from mirqam.core import pipeline
from mirqam.core.page import Page
from tests.app.driving import click_button, lines_of, open_files, settle, trigger
from tests.files import encoded, page, pdf_claiming, shade, write_shades, zipped, zone


def names(window):
    document = window.session.document
    return [document.scan(stored).file_name for stored in document.stored_pages]


def test_subfolders_are_offered_and_archives_opened(window, tmp_path):
    write_shades(tmp_path / "in" / "a.png", 255)
    write_shades(tmp_path / "in" / "v1" / "deep" / "d.png", 255)
    files = dict.fromkeys(["c.png", "b.png"], encoded(shade(255)))
    (tmp_path / "in" / "v1" / "book.cbz").write_bytes(zipped(files))
    open_files(window, tmp_path / "in")
    assert names(window) == ["a.png"]
    click_button(window.notices, "Open Them Too")
    settle(window)
    assert names(window) == ["a.png", "b.png", "c.png", "d.png"]


def test_the_text_in_a_pdf_is_used_until_it_is_turned_off(window, tmp_path, monkeypatch):
    found = page(zone(100, "?", doubtful="?"))
    monkeypatch.setattr(pipeline, "find_pages", lambda *_: [Page(found.frame)])
    monkeypatch.setattr(pipeline, "lay_out_page", lambda *_: found)
    (path := tmp_path / "a.pdf").write_bytes(pdf_claiming(["€"]))
    open_files(window, path)
    assert lines_of(window) == ["€"]
    trigger(window, "Use the Text in PDFs")
    settle(window)
    assert lines_of(window) == ["?"]
