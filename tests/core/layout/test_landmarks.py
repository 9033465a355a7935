import json
from dataclasses import replace

import cv2
import pytest

from mirqam.core import pipeline
from mirqam.core.detection.page_image import PageImage
from mirqam.core.engines.registry import create_engine
from mirqam.core.layout.templates import Template, decode, encode
from mirqam.core.page import ZoneKind
from tests.invoices import LABELS, OTHER_LABELS, PITCH, invoice, named_zones, values
from tests.pages import make_page


@pytest.fixture(scope="module")
def read():
    engine = create_engine()
    return lambda image, template=None: pipeline.read_image(image, engine, None, template)[0]


@pytest.fixture(scope="module")
def model(read):
    return read(invoice())


@pytest.fixture(scope="module")
def template(model):
    rules = PageImage.of(invoice(), model).detections
    return Template.of(replace(model, zones=named_zones(model)), model, rules)


def test_names_follow_a_sheet_that_is_a_row_off_and_has_longer_values(read, template):
    page = read(invoice("عبد الرحمن بن يوسف", "98213", "12650", shift=(-20, PITCH)), template)
    assert values(page) == ["عبد الرحمن بن يوسف", "98213", "12650"]
    assert not page.misfit and not any(zone.adrift for zone in page.zones)


def test_a_total_follows_its_label_down_a_longer_table_in_another_crop_and_size(read, template):
    image = cv2.resize(invoice(number="55", total="910", rows=5)[30:, :-50], None, fx=1.3, fy=1.3)
    assert values(read(image, template)) == ["سمير خالد", "55", "910"]


@pytest.mark.parametrize("rows", [2, 4])
def test_a_tables_cells_follow_its_rules_or_are_found_afresh(read, model, rows):
    page = read(invoice(total="777", rows=rows, shift=(20, 20)), Template.of(model))
    [table] = [zone for zone in page.zones if zone.kind is ZoneKind.TABLE]
    last = [line.text for line in table.lines if table.cells[line.cell].row == rows + 3]
    assert last == ["الإجمالي المستحق", "777"]


def test_another_form_on_the_same_stationery_is_read_whole_and_given_no_names(read, template):
    page = read(invoice(labels=OTHER_LABELS), template)
    assert page.misfit and not values(page)
    assert OTHER_LABELS[0] in page.text


def test_a_zone_whose_label_is_not_found_is_adrift(read, template):
    page = read(invoice(labels=(*LABELS[:2], OTHER_LABELS[2], *LABELS[3:])), template)
    assert [zone.adrift for zone in page.zones] == [False, True, False]


def test_a_template_holds_nothing_of_the_values_that_it_names(model):
    zones = named_zones(model)

    def blotted(line):
        inside = [any(z.box.contains(*char.box.centre) for z in zones) for char in line.chars]
        pairs = zip(line.chars, inside, strict=True)
        return replace(line, chars=tuple(replace(c, text="س") if own else c for c, own in pairs))

    other = tuple(replace(zone, lines=tuple(map(blotted, zone.lines))) for zone in model.zones)
    surveys = model, replace(model, zones=other)
    first, second = (encode(Template.of(replace(model, zones=zones), page)) for page in surveys)
    assert first == second and surveys[0].text != surveys[1].text
    assert {type(part) for point in json.loads(first)["landmarks"]["points"] for part in point} == {
        int,
        float,
    }


def test_a_template_is_stored_whole(template):
    assert decode(encode(template).encode(), "invoice.json") == template


def test_running_text_has_no_landmarks():
    lines = ["ذهب الطالب إلى المكتبة صباحا وقرأ كتاب التاريخ"] * 6
    assert Template.of(make_page(lines)).landmarks is None
