from random import Random

import pytest

from mirqam.core.layout.features import Item, Kind, PageItems
from mirqam.core.layout.structure import Link, Part
from tests.printing import SAMPLE_LINES, SAMPLE_TEXT
from tests.support import needs_torch

pytestmark = needs_torch


@pytest.fixture
def texts(tmp_path):
    from training.structure.typesetter import Texts

    (tmp_path / "more").mkdir()
    prose = "classical-books", "modern-books", "vocalised-books", "wikipedia", "more/arabic-notes"
    files = dict.fromkeys(prose, SAMPLE_TEXT * 30)
    files["more/arabic-headings"] = "\n".join(line[:20] for line in SAMPLE_LINES)
    files["more/arabic-verse"] = "الخيل والليل والبيداء تعرفني\tوالسيف والرمح والقلم\n" * 60
    for name, text in files.items():
        (tmp_path / f"{name}.txt").write_text(text, encoding="utf-8")
    return Texts(tmp_path)


def test_the_shipped_network_has_learnt_the_pages_that_are_made_up(texts):
    from training.structure.examples import example_of, losses_of
    from training.structure.made_up import made_up_page
    from training.structure.network import StructureNetwork, load_shipped

    rng = Random(1)
    pages = [made_up_page(texts, rng) for _ in range(250)]
    assert {role for page in pages for label in page.labels for role in label.roles} == set(Part)
    examples = list(map(example_of, pages[:60]))
    shapes = examples[0].inputs

    def loss(network):
        return losses_of(network.eval(), examples).sum().item()

    assert loss(load_shipped(StructureNetwork(shapes))) < loss(StructureNetwork(shapes)) / 10


def test_a_page_in_a_batch_has_the_loss_that_it_has_alone(texts):
    from training.structure.examples import example_of, losses_of
    from training.structure.made_up import made_up_page
    from training.structure.network import StructureNetwork, load_shipped

    rng = Random(2)
    examples = [example_of(made_up_page(texts, rng)) for _ in range(6)]
    network = load_shipped(StructureNetwork(examples[0].inputs)).eval()
    alone = [losses_of(network, [example]).item() for example in examples]
    assert losses_of(network, examples, 700).tolist() == pytest.approx(alone, abs=1e-3)


def test_real_segments_get_the_roles_and_order_of_their_blocks(tmp_path):
    from training.structure.examples import Chain
    from training.structure.real_pages import labelled

    blocks = tmp_path / "page.blocks.txt"
    truth = "paragraph\t• قال الشاعر في وصف الخيل:\nverse\tمكر مفر مقبل\tكجلمود صخر\nfurniture\t١٢"
    blocks.write_text(truth, encoding="utf-8")
    segments = {
        "١٢": (240, 200, 260, 220),
        "كجلمود صخر": (0, 60, 200, 80),
        "وصف الخيل:": (350, 30, 500, 50),
        "•": (490, 0, 500, 20),
        "مكر مفر مقبل": (300, 60, 500, 80),
        "قال الشاعز في": (0, 0, 470, 20),
    }
    items = [Item(place, Kind.TEXT, text, 20) for text, place in segments.items()]
    *text, number = labelled(PageItems(items, (0, 0, 500, 250)), blocks).labels
    assert [(label.item.text[:3], *label.roles, label.link) for label in text] == [
        ("•", Part.BODY, Link.BLOCK),
        ("قال", Part.BODY, Link.SAME),
        ("وصف", Part.BODY, Link.SAME),
        ("مكر", Part.VERSE, Link.BLOCK),
        ("كجل", Part.VERSE, Link.PART),
    ]
    assert number.chain is Chain.NONE
