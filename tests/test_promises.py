"""What a release promises: programs keep working, and stored files keep opening."""

import dataclasses
import importlib
import inspect
import json
import re
import shutil
from enum import Enum
from pathlib import Path

import docx
import pytest

from mirqam.app.settings import recall
from mirqam.core.arabic.forms import Form
from mirqam.core.document import read_document
from mirqam.core.editing.wordlist import load_words
from mirqam.core.layout.templates import load_template
from mirqam.core.learning import open_engine, open_profile
from mirqam.core.page import Origin, PageType, Role, ZoneKind
from tests.printing import SAMPLE_LINES, read_text

ROOT = Path(__file__).parents[1]
LIBRARY = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
FORMATS = ROOT / "tests" / "formats"
# Lines may be added to this file, and none may ever be changed or removed.
RELEASED = json.loads((FORMATS / "interface.json").read_text(encoding="utf-8"))


def documented():
    rows = re.findall(r"^\| `(mirqam[\w.]+)` \| (.+) \|$", LIBRARY, re.MULTILINE)
    return [f"{module}.{name}" for module, names in rows for name in re.findall(r"`(\w+)`", names)]


def shape_of(path):
    """A thing's arguments or values, in order. An argument with a default ends in =."""
    module, name = path.rsplit(".", 1)
    thing = getattr(importlib.import_module(module), name)
    if isinstance(thing, type) and issubclass(thing, Enum):
        return [member.value for member in thing]
    if inspect.isfunction(thing) or dataclasses.is_dataclass(thing) or hasattr(thing, "_fields"):
        arguments = inspect.signature(thing).parameters.values()
        return [
            argument.name + "=" * (argument.default is not argument.empty) for argument in arguments
        ]
    return list(thing) if isinstance(thing, tuple) else []


def test_the_documented_interface_is_the_released_one():
    assert sorted(documented()) == sorted(RELEASED)


@pytest.mark.parametrize("path", RELEASED)
def test_a_released_name_only_ever_grows(path):
    assert shape_of(path)[: len(RELEASED[path])] == RELEASED[path]


def test_the_examples_run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec("".join(re.findall(r"```python\n(.*?)```", LIBRARY, re.DOTALL)), {})
    assert SAMPLE_LINES[0] in capsys.readouterr().out
    assert docx.Document("sample.docx").paragraphs[0].text == SAMPLE_LINES[0]


@pytest.fixture
def stored(mirqam_home):
    """A user's folder, with a document in it, as the first release wrote them."""
    return shutil.copytree(FORMATS / "1", mirqam_home, dirs_exist_ok=True)


def test_a_stored_document_opens_whole(stored):
    [sheet] = read_document(stored / "book.mirqam")
    first, second = sheet.page.lines
    assert (first.text, first.read) == ("قال الرجل", "غال الرجل")
    assert [char.origin for char in first.chars[:2]] == [Origin.TYPED, Origin.ENGINE]
    assert (second.text, second.checked) == ("ثم دخل داره", True)
    assert sheet.page.frame.source_size == sheet.scan.image().shape[::-1]


def test_a_stored_profile_opens_and_teaches(stored):
    profile = open_profile("book")
    assert list(profile.texts().values()) == ["قال ~~~~~", "ثم دخل داره"]
    assert profile.counts()["ق", Form.INITIAL] == 1
    image = profile.sample(profile.ids()[0]).image
    assert read_text(open_engine(), image) == "غال الرجل"
    assert read_text(open_engine(profile="book"), image) == "قال الرجل"


def test_a_stored_template_and_settings_open(stored):
    template = load_template("letterhead")
    assert template.page_type is PageType.LETTER
    assert [(zone.kind, zone.role, tuple(zone.box)) for zone in template.zones] == [
        (ZoneKind.TEXT, Role.HEADING, (10_000, 5_000, 90_000, 20_000))
    ]
    assert (recall("language", ""), recall("threshold", 0)) == ("ar", 70)
    assert load_words() == {"اليعقوبي"}
