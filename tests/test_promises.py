"""What a release promises: programs keep working, and stored files keep opening."""

import hashlib
import json
import pkgutil
import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from enum import Enum
from pathlib import Path
from types import ModuleType

import docx
import pytest

from mirqam.app.cli import main
from mirqam.app.settings import recall
from mirqam.core import errors, pipeline
from mirqam.core.arabic.forms import Form
from mirqam.core.assembly.text_layer import with_text_layer
from mirqam.core.batch import Observer, Output, Reading, run_batch
from mirqam.core.document import read_document, write_document
from mirqam.core.editing.words import load_words
from mirqam.core.export import FORMATS as EXPORT_FORMATS
from mirqam.core.export import export
from mirqam.core.layout.templates import encode, load_template
from mirqam.core.learning import open_engine, open_profile
from mirqam.core.page import Origin, PageType, Role, ZoneKind
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan, open_source
from tests.files import ShadeEngine, encoded, shade, write_shades
from tests.invoices import FIELDS, invoice, values
from tests.printing import SAMPLE_LINES, read_text
from tests.released import json_fields, parser_of, shape_of, takes_arguments

ROOT = Path(__file__).parents[1]
LIBRARY = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
FORMATS = ROOT / "tests" / "formats"


def pinned(name):
    """Lines may be added to these files. What a released manual shows is never taken out."""
    return json.loads((FORMATS / f"{name}.json").read_text(encoding="utf-8"))


RELEASED = pinned("interface")


def listed(owner):
    """The names that the manual lists after a module or a class, as it writes them."""
    rows = re.findall(rf"^- `{re.escape(owner)}`: (.+)$", LIBRARY, re.MULTILINE)
    return {name for row in rows for name in re.findall(r"`(\w+)(?:\(\))?`", row)}


def pinned_under(owner):
    return {name for parent, _, name in (p.rpartition(".") for p in RELEASED) if parent == owner}


NAMES = [p for p in RELEASED if isinstance(pkgutil.resolve_name(p.rpartition(".")[0]), ModuleType)]


def test_the_documented_names_are_the_pinned_ones():
    modules = re.findall(r"^- `(mirqam[\w.]+)`: ", LIBRARY, re.MULTILINE)
    assert {f"{module}.{name}" for module in modules for name in listed(module)} == set(NAMES)


def test_the_documented_members_are_the_pinned_ones():
    for path in NAMES:
        thing = pkgutil.resolve_name(path)
        if isinstance(thing, type) and not issubclass(thing, Enum):
            fields = {argument.strip("*=") for argument in RELEASED[path]}
            assert listed(path.rpartition(".")[2]) == fields | pinned_under(path), path


@pytest.mark.parametrize("path", RELEASED)
def test_a_released_name_only_ever_grows(path):
    now, released = shape_of(path), RELEASED[path]
    thing = pkgutil.resolve_name(path)
    if not takes_arguments(thing):
        assert set(released) <= set(now)
        return
    # An argument may gain a default, but a new one must have one.
    assert all(new in (old, f"{old}=") for old, new in zip(released, now, strict=False))
    assert len(now) >= len(released)
    assert all(name.endswith("=") for name in now[len(released) :])
    if isinstance(thing, type) and issubclass(thing, tuple):
        assert len(now) == len(released), "Programs unpack a tuple."


def test_errors_are_still_caught_by_their_bases():
    kinds = [pkgutil.resolve_name(path) for path in RELEASED if ".errors." in path]
    assert all(issubclass(kind, errors.MirqamError) for kind in kinds)
    assert issubclass(errors.PasswordNeeded, errors.SourceError)
    assert str(errors.SourceError("A program's own words.")) == "A program's own words."


def test_formats_keep_their_suffixes():
    plain = ["txt", "json", "docx", "odt", "pdf", "html", "hocr", "xlsx", "mirqam"]
    released = {name: f".{name}" for name in plain} | {"alto": ".alto.xml", "page": ".page.xml"}
    assert {name: EXPORT_FORMATS[name].suffix for name in released} == released


def test_json_keeps_its_fields():
    assert json_fields() == pinned("json-fields")


@pytest.mark.parametrize("command", pinned("command-line"))
def test_released_calls_are_still_understood(command):
    for call in pinned("command-line")[command]:
        assert parser_of(command).parse_known_intermixed_args(call.split())[1] == [], call


@pytest.mark.parametrize("command", pinned("command-line"))
def test_every_option_is_pinned(command):
    options = {name for action in parser_of(command)._actions for name in action.option_strings}
    assert options - set(" ".join(pinned("command-line")[command]).split()) == {"-h", "--help"}


def status_of(*arguments):
    try:
        return main(list(map(str, arguments)))
    except SystemExit as stop:
        return stop.code


def test_exit_statuses_keep_their_meaning(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    blank, absent = write_shades(tmp_path / "blank.png", 255), tmp_path / "absent"
    assert [status_of(flag) for flag in ("--version", "--help")] == [0, 0]
    assert status_of("ocr", blank, "--lines") == 0
    assert status_of("ocr", blank, absent, "--lines") == 1
    assert status_of("evaluate", absent) == status_of("learn", absent, "--profile", "x") == 1
    assert status_of("ocr") == status_of("ocr", blank, "-f", "none") == 2
    assert status_of("ocr", blank, "--profile", "none") == status_of("learn", "--profile", "x") == 2
    monkeypatch.setattr("mirqam.core.batch.run_batch", interrupt)
    assert status_of("ocr", blank) == 130


def test_a_programs_own_engine_and_observer_need_no_new_members(tmp_path):
    class Listener(Observer):
        def page_read(self, note):
            heard.append((note.path.name, note.number))

    heard, book = [], write_shades(tmp_path / "book.pdf", 21, 22)
    reading = Reading(ShadeEngine, as_lines=True)
    with ThreadPoolExecutor(1) as executor:
        report = run_batch([book], Output(tmp_path / "out"), reading, executor, 1, Listener())
    assert heard == [("book.pdf", 1), ("book.pdf", 2)]
    assert report.written[0].read_text(encoding="utf-8").split() == ["21", "22"]


def test_a_programs_own_source_needs_no_new_members(tmp_path):
    class Shade:
        name = "shade.png"

        def __len__(self):
            return 1

        def image(self, index):
            return shade(21)

        def data(self):
            return encoded(shade(21))

    sheets = [Sheet(pipeline.read_as_line(shade(21), ShadeEngine()), Scan(Shade()))]
    for name in RELEASED["mirqam.core.export.FORMATS"]:
        assert export(sheets, tmp_path / name, name)[0].stat().st_size
    write_document(tmp_path / "book.mirqam", sheets)
    assert [sheet.page.text for sheet in read_document(tmp_path / "book.mirqam")] == ["21"]


def test_the_examples_run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec("".join(re.findall(r"```python\n(.*?)```", LIBRARY, re.DOTALL)), {})
    assert SAMPLE_LINES[0] in capsys.readouterr().out
    assert docx.Document("sample.docx").paragraphs[0].text == SAMPLE_LINES[0]


def test_the_text_layer_can_be_added_after_reading(tmp_path):
    scan = Scan(open_source(write_shades(tmp_path / "book.pdf", 21)))
    page = pipeline.read_as_line(scan.image(), ShadeEngine())
    assert with_text_layer(page, scan).text == "21"


@pytest.fixture
def stored(mirqam_home):
    """A user's folder, with a document in it, as the first release wrote them."""
    return shutil.copytree(FORMATS / "1", mirqam_home, dirs_exist_ok=True)


DIGESTS = {
    "1": "bb36befec7bdc633a3d84323974aea46c73ec2c2f25aa8a9054bda9f2d5009c9",
    "2": "b961b8491752dc54326605ee520bd795932a232552cd7c580e75809a34f480b4",
    "3": "9c59e3fb5a39d52fd2fd1a175a078eaa6af786c2bf42d7d736734f99632e94b9",
    "template-2": "e98dc034a81ee1b41f0d0b93d2ad2575a218611a4e86e7d3098b6344ec31151d",
}


@pytest.mark.parametrize("folder", sorted(path.name for path in FORMATS.iterdir() if path.is_dir()))
def test_released_files_are_never_written_anew(folder):
    files = sorted(path for path in (FORMATS / folder).rglob("*") if path.is_file())
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()
    assert digest == DIGESTS[folder]


def test_a_stored_document_opens_whole(stored):
    [sheet] = read_document(stored / "book.mirqam")
    first, second = sheet.page.lines
    assert (first.text, first.read) == ("قال الرجل", "غال الرجل")
    assert [char.origin for char in first.chars[:2]] == [Origin.TYPED, Origin.ENGINE]
    assert (second.text, second.checked) == ("ثم دخل داره", True)
    assert sheet.page.frame.source_size == sheet.scan.image().shape[::-1]


def test_a_stored_profile_opens_and_teaches(stored):
    profile = open_profile("book")
    assert (profile.name, profile.path) == ("book", stored / "profiles" / "book.mirqam-profile")
    assert list(profile.texts().values()) == ["قال ~~~~~", "ثم دخل داره"]
    assert profile.counts()["ق", Form.INITIAL] == 1
    image = profile.sample(profile.ids()[0]).image
    assert read_text(open_engine(), image) == "غال الرجل"
    assert read_text(open_engine(profile="book"), image) == "قال الرجل"


def test_the_second_versions_template_still_knows_its_form():
    template = load_template(FORMATS / "template-2" / "invoice.json")
    [page] = pipeline.read_image(invoice(total="910", shift=(0, 46)), open_engine(), None, template)
    assert (template.names, values(page)) == (list(FIELDS), ["سمير خالد", "4071", "910"])


def test_the_second_versions_template_is_written_again_the_same():
    path = FORMATS / "template-2" / "invoice.json"
    assert encode(load_template(path)) == path.read_text(encoding="utf-8")


def test_a_stored_template_and_settings_open(stored):
    template = load_template("letterhead")
    assert template.page_type is PageType.LETTER
    assert [(zone.kind, zone.role, tuple(zone.box)) for zone in template.zones] == [
        (ZoneKind.TEXT, Role.HEADING, (10_000, 5_000, 90_000, 20_000))
    ]
    assert (recall("language", ""), recall("threshold", 0)) == ("ar", 70)
    assert load_words() == {"اليعقوبي"}
