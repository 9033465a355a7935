import json
from dataclasses import replace

import pytest

from mirqam.core.errors import TemplateError
from mirqam.core.geometry import Box, Frame
from mirqam.core.layout.templates import (
    Template,
    delete_template,
    load_template,
    save_template,
    template_names,
)
from mirqam.core.page import Cell, Line, Page, PageSettings, PageType, Role, Zone, ZoneKind

ZONES = (
    Zone(ZoneKind.TEXT, Box(100, 50, 900, 200), (Line(Box(100, 50, 900, 90)),), Role.HEADING),
    Zone(ZoneKind.TABLE, Box(0, 400, 1000, 800), cells=(Cell(Box(0, 400, 1000, 800), 0, 0, 1, 2),)),
)
PAGE = Page(Frame((1000, 2000), (1000, 2000)), ZONES, PageSettings(PageType.TABLE))
RECORD = {"version": 1, "zones": [{"box": [0, 0, 0.5, 1]}]}


def test_a_saved_template_fits_a_page_of_another_size():
    save_template("استمارة", Template.of(PAGE))
    page = load_template("استمارة").apply(Page(Frame((500, 1000), (500, 1000))))
    assert page.settings.page_type is PageType.TABLE
    assert page.zones == (
        Zone(ZoneKind.TEXT, Box(50, 25, 450, 100), role=Role.HEADING, role_chosen=True),
        Zone(
            ZoneKind.TABLE,
            Box(0, 200, 500, 400),
            cells=(Cell(Box(0, 200, 500, 400), 0, 0, 1, 2),),
            role_chosen=True,
        ),
    )


def test_users_templates_are_listed_after_the_page_types_until_deleted():
    save_template("Invoice", Template())
    assert template_names() == [*PageType, "Invoice"]
    delete_template("invoice")
    assert template_names() == [*PageType]


@pytest.mark.parametrize(("name", "page_type"), [("Poetry", "poetry"), ("newspaper", "magazine")])
def test_page_types_are_templates(name, page_type):
    assert load_template(name) == Template(PageType(page_type))


@pytest.mark.parametrize("name", ["", "book", "../up", "a/b", "CON", "x" * 200])
def test_unfit_names_are_refused(name):
    with pytest.raises(TemplateError):
        save_template(name, Template())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_is_read_as_editors_save_it(tmp_path, encoding):
    path = tmp_path / "نموذج.json"
    path.write_text(json.dumps(RECORD), encoding=encoding)
    assert load_template(str(path)).apply(PAGE).zones[0].box == Box(0, 0, 500, 2000)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "not valid JSON"),
        ("[]", "must be an object"),
        (json.dumps(RECORD | {"version": 3}), "newer Mirqam"),
        (json.dumps(RECORD | {"zone": []}), 'unknown field "zone"'),
        (json.dumps(RECORD | {"zones": [{"box": [0, 0, 500, 900]}]}), '"box" in zone 1'),
        (json.dumps(RECORD | {"zones": [{"box": [0, 0, 1, 1], "kind": "x"}]}), "not one of text"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(tmp_path, content, cause):
    path = tmp_path / "bad.json"
    path.write_text(content, encoding="utf-8")
    with pytest.raises(TemplateError, match=rf"bad\.json.*{cause}"):
        load_template(path)


def test_an_unknown_name_lists_the_choices():
    with pytest.raises(TemplateError, match="automatic, letter, book"):
        load_template("nothing")


def test_a_templates_roles_count_as_the_users():
    page = Page(Frame((100, 100), (100, 100)), (Zone(ZoneKind.TEXT, Box(0, 0, 50, 50)),))
    (chosen,) = Template.of(page).apply(page).zones
    assert chosen.role_chosen
    assert Template.of(page).apply(page, choose_roles=False) == page
    again = replace(page, zones=(chosen,))
    assert Template.of(again).apply(page, choose_roles=False) == again
