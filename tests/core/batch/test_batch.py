import io
import multiprocessing
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pikepdf
import pytest

from mirqam.core.batch import Observer, Output, Reading, run_batch
from mirqam.core.batch.workers import Workers
from mirqam.core.document import write_document
from mirqam.core.errors import MirqamError
from mirqam.core.export import FORMATS
from mirqam.core.sources import PageRanges
from tests.files import (
    BLANK,
    CRASHES,
    RAISES,
    ShadeEngine,
    encoded,
    page,
    pdf_of,
    shade,
    sheet,
    write_shades,
    zipped,
    zone,
)

READING = Reading(ShadeEngine, as_lines=True)


def run(inputs, to, formats=("txt",), reading=READING, observer=None, **choices):
    with ThreadPoolExecutor(2) as threads:
        return run_batch(inputs, Output(to, formats, **choices), reading, threads, 2, observer)


def texts(folder):
    return {path.name: path.read_text().replace("\n", "") for path in folder.glob("*.txt")}


def test_a_folder_and_a_format_may_be_given_as_plain_strings(tmp_path):
    run([write_shades(tmp_path / "a.png", 21)], str(tmp_path / "out"), "txt")
    assert texts(tmp_path / "out") == {"a.txt": "21"}


def test_an_earlier_output_of_another_input_can_be_kept(tmp_path):
    for folder, value in (("a", 21), ("b", 22), ("a", 21)):
        (tmp_path / folder).mkdir(exist_ok=True)
        run([write_shades(tmp_path / folder / "1.png", value)], tmp_path / "out", keep_earlier=True)
    assert texts(tmp_path / "out") == {"1.txt": "21", "1.ocr.txt": "22"}


def test_a_stream_takes_pages_in_natural_order(tmp_path):
    write_shades(tmp_path / "p10.png", 99)
    write_shades(tmp_path / "p2.pdf", *range(20, 60))
    report = run([tmp_path, tmp_path / "p10.png"], stream := io.BytesIO())
    assert stream.getvalue().decode() == "\f".join(f"{n}\n" for n in [*range(20, 60), 99])
    assert [note.number for note in report.least_confident(2)] == [1, 2]


def test_a_bad_file_or_page_does_not_stop_the_rest(tmp_path):
    write_shades(tmp_path / "a.png", RAISES)
    write_shades(tmp_path / "b.pdf", RAISES, 1, BLANK, 2)
    (tmp_path / "c.png").write_text("text")
    write_shades(tmp_path / "d.png", 3)
    (tmp_path / "empty").mkdir()
    report = run([tmp_path, tmp_path / "gone.png", tmp_path / "empty"], tmp_path / "out")
    assert texts(tmp_path / "out") == {"b.txt": "\f1\f\f2", "d.txt": "3"}
    assert {p.name for p in report.failures} == {"a.png", "b.pdf", "c.png", "gone.png", "empty"}
    assert report.failures[tmp_path / "b.pdf"] == ["Page 1 of b.pdf could not be read (a bug)."]
    assert [note.number for note in report.pages if note.confidence is None] == [3]


def test_a_crashed_worker_costs_only_its_page(tmp_path):
    for number in (1, CRASHES, 20, 21):
        write_shades(tmp_path / f"{number}.png", number)
    report = run_batch([tmp_path], Output(tmp_path / "out"), READING, jobs=1)
    assert texts(tmp_path / "out") == {"1.txt": "1", "20.txt": "20", "21.txt": "21"}
    assert "worker crashed" in report.failures[tmp_path / "13.png"][0]
    assert multiprocessing.active_children() == []


def test_a_worker_that_is_killed_loses_nothing():
    with Workers(1) as workers:
        first = workers.submit(os.getpid).result()
        multiprocessing.active_children()[0].kill()
        assert workers.submit(os.getpid).result() not in (first, os.getpid())


def test_an_executor_that_has_broken_down_is_reported(tmp_path):
    (threads := ThreadPoolExecutor()).shutdown()
    path = write_shades(tmp_path / "a.png", 1)
    assert list(run_batch([path], Output(tmp_path), READING, threads).failures) == [path]


def test_inputs_with_one_stem_do_not_collide(tmp_path):
    names = ["x/a.png", "x/A.pdf", "x/b.png", "y/b.png", "x/c.png", "z/x/c.png", "x/a.png.png"]
    run([write_shades(tmp_path / name, n) for n, name in enumerate(names)], tmp_path / "out")
    assert texts(tmp_path / "out") == {
        **{"a.png.txt": "0", "A.pdf.txt": "1", "x-b.txt": "2", "y-b.txt": "3"},
        **{"c-1.txt": "4", "c-2.txt": "5", "a.png.ocr.txt": "6"},
    }


def test_no_input_is_written_over_however_often_it_is_run(tmp_path):
    book = write_shades(tmp_path / "in" / "book.pdf", 1, 2)
    write_shades(tmp_path / "in" / "page.png", 3)
    before = book.read_bytes()
    for _ in range(2):
        report = run([book.parent], tmp_path / "in" / ".." / "in", ["pdf", "mirqam"])
        assert [path.name for path in report.written] == [
            *("book.ocr.pdf", "book.mirqam", "page.pdf", "page.mirqam")
        ]
    assert book.read_bytes() == before


def test_a_file_of_the_users_is_kept_however_often_it_is_run(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    for number in (1, 2):
        report = run([write_shades(tmp_path / "notes.png", number)], tmp_path)
        assert texts(tmp_path) == {"notes.txt": "mine", "notes.ocr.txt": str(number)}
        assert not report.failures
    run([tmp_path], tmp_path, overwrite=True)
    assert texts(tmp_path)["notes.txt"] == "2"


@pytest.mark.parametrize("name", sorted(FORMATS.keys() - {"mirqam"}))
def test_an_output_is_replaced_until_it_is_edited(tmp_path, name):
    book = write_shades(tmp_path / "a.pdf", 1, 2)
    first, again = (run([book], tmp_path / "out", [name]).written for _ in range(2))
    assert first == again
    edited = first[-1].read_bytes() + b" "
    first[-1].write_bytes(edited)
    written = run([book], tmp_path / "out", [name]).written
    assert [path.name for path in written] == [p.name.replace("a.", "a.ocr.", 1) for p in first]
    assert first[-1].read_bytes() == edited


def test_outputs_are_known_after_a_move_and_by_another_account(tmp_path, monkeypatch):
    run([write_shades(tmp_path / "a.png", 1)], tmp_path / "out")
    moved = (tmp_path / "out").rename(tmp_path / "moved")
    run([write_shades(tmp_path / "a.png", 2)], moved)
    monkeypatch.setenv("MIRQAM_HOME", str(tmp_path / "a.png" / "unwritable"))
    run([tmp_path / "a.png"], moved)
    assert texts(moved) == {"a.txt": "2"}


def test_overwriting_spares_the_inputs(tmp_path):
    before = write_shades(book := tmp_path / "a.pdf", 1).read_bytes()
    assert run([book], tmp_path, ["pdf"], overwrite=True).written == [tmp_path / "a.ocr.pdf"]
    assert book.read_bytes() == before


@pytest.mark.parametrize("to", ["out", "in", "in/out"])
def test_a_tree_is_mirrored_however_often_it_is_run(tmp_path, to):
    root, out = tmp_path / "in", tmp_path / to
    for number, name in enumerate(["a.png", "v2/a.png", "v2/x/a.png", "v10/a.png", ".git/a.png"]):
        write_shades(root / name, number)
    if os.name == "posix":
        (root / "v2" / "loop").symlink_to(root)
    for _ in range(2):
        report = run([root], out, ["txt", "pdf"], recursive=True)
        found = [(p.relative_to(out).as_posix(), p.read_text()) for p in report.written[::2]]
        assert found == [
            *[("a.txt", "0\n"), ("v2/a.txt", "1\n"), ("v2/x/a.txt", "2\n"), ("v10/a.txt", "3\n")]
        ]
        assert not report.failures


def test_an_archive_is_one_book(tmp_path):
    files = {f"{number}.png": encoded(shade(number)) for number in (10, 9)}
    (tmp_path / "a.cbz").write_bytes(zipped(files))
    run_batch([tmp_path], Output(tmp_path), READING, jobs=1)
    assert texts(tmp_path) == {"a.txt": "9\f10"}


def test_skip_existing_does_only_what_is_missing(tmp_path):
    for number in (1, 2, 3):
        write_shades(tmp_path / f"{number}.png", number)
    out = tmp_path / "out"
    run([tmp_path], out, ["txt", "json"])
    for name in ("2.json", "3.txt", "3.json"):
        (out / name).unlink()
    report = run([tmp_path], out, ["txt", "json"], skip_existing=True)
    assert [path.name for path in report.written] == ["2.json", "3.txt", "3.json"]
    assert (report.skipped, len(report.pages)) == ([tmp_path / "1.png"], 2)


def test_merge_and_page_ranges(tmp_path):
    write_shades(tmp_path / "a.pdf", 1, 2, 3)
    write_shades(tmp_path / "b.pdf", 4, 5)
    run([tmp_path], tmp_path, reading=replace(READING, pages=PageRanges.parse("2-")), merge="all")
    assert texts(tmp_path) == {"all.txt": "2\f3\f5"}


def test_a_document_is_exported_with_its_corrections_and_never_replaced(tmp_path):
    corrected = zone(0, "مصحح")
    corrected = replace(corrected, lines=(replace(corrected.lines[0], read="خطأ"),))
    write_document(document := tmp_path / "a.mirqam", [sheet(page(corrected))])
    before = document.read_bytes()
    report = run([write_shades(tmp_path / "a.png", 1)], tmp_path, ["mirqam"])
    assert "holds corrections" in report.failures[tmp_path / "a.png"][0]
    run([document], stream := io.BytesIO())
    assert (stream.getvalue().decode(), document.read_bytes()) == ("مصحح\n", before)


@pytest.mark.parametrize(("answers", "text"), [(["no", "yes"], b"7\n"), (["no", None], b"")])
def test_the_password_is_asked_for_until_it_is_right(tmp_path, answers, text):
    class Asker(Observer):
        def password(self, error):
            return answers.pop(0)

    lock = pikepdf.Encryption(owner="x", user="yes")
    (path := tmp_path / "a.pdf").write_bytes(pdf_of(shade(7), encryption=lock))
    report = run([path], stream := io.BytesIO(), observer=Asker())
    assert (stream.getvalue(), bool(report.failures)) == (text, not text)


@pytest.mark.parametrize(("changed", "text"), [(False, "1\f2\f3\f4"), (True, "5\f6\f7\f8")])
def test_a_long_file_is_picked_up_at_the_page_reached(tmp_path, mirqam_home, changed, text):
    class Interrupter(Observer):
        def progress(self, done, total):
            if done == 3:
                raise KeyboardInterrupt

    class Counter(ThreadPoolExecutor):
        def submit(self, function, scan, reading):
            read.append(scan.index)
            return super().submit(function, scan, reading)

    book, read = write_shades(tmp_path / "a.pdf", 1, 2, 3, 4), []
    with pytest.raises(KeyboardInterrupt):
        run([book], tmp_path, observer=Interrupter())
    (cut,) = mirqam_home.rglob("1.pages")
    cut.write_bytes(cut.read_bytes()[:50])
    if changed:
        os.utime(write_shades(book, 5, 6, 7, 8), (9, 9))
    with Counter() as threads:
        run_batch([book], Output(tmp_path, skip_existing=True), READING, threads)
    assert (texts(tmp_path), read) == ({"a.txt": text}, [0, 1, 2, 3] if changed else [1, 3])
    assert bool(list(mirqam_home.rglob("*.pages"))) == changed


def test_a_page_that_is_refused_is_named(tmp_path):
    class Refusing:
        def read_line(self, image):
            raise MirqamError("This page is too full.")

    path = write_shades(tmp_path / "a.pdf", 1, 2)
    report = run([path], tmp_path / "out", reading=Reading(Refusing, as_lines=True))
    assert report.failures[path][1] == "Page 2 of a.pdf could not be read. This page is too full."


def test_an_exports_notes_are_passed_on(tmp_path, monkeypatch):
    def export(sheets, path, name, options, tell):
        tell("Something was left out.")
        return []

    monkeypatch.setattr("mirqam.core.batch.run.export", export)
    report = run([write_shades(tmp_path / "a.png", 1)], tmp_path / "out")
    assert report.notes == [(tmp_path / "out" / "a.txt", "Something was left out.")]
