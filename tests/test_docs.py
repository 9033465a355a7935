import re
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import pytest

ROOT = Path(__file__).parents[1]

PAGES = sorted([*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")])


def anchors_in(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors_in(target), f"{path}#{anchor}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_path_that_is_named_exists(page):
    folders = r"(?<![\w/.])(?:app|core|packaging|resources|tests)/[\w/.-]*\w"
    paths = re.findall(folders, page.read_text(encoding="utf-8"))
    assert [path for path in paths if not (ROOT / path).exists()] == []


@cache
def labels(part):
    """The window's strings as a menu shows them: each "source", or each "translation"."""
    catalogue = ElementTree.parse(ROOT / "resources" / "translations" / "mirqam_ar.ts")
    return {re.sub("[&…]", "", element.text or "") for element in catalogue.iter(part)}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_menu_path_names_commands_of_the_window(page):
    text = " ".join(page.read_text(encoding="utf-8").replace("[", "").split())
    text = text.replace("Settings ▸ Apps", "")  # Windows' own.
    named = "|".join(map(re.escape, filter(None, labels("source"))))
    assert re.findall(rf"▸ (?=[A-Z])(?!(?:{named})\b(?! [A-Z])).{{,30}}", text) == []
    paths = re.findall(r"\*\*([^*]+◂[^*]+)\*\*", text)
    assert {name for path in paths for name in path.split(" ◂ ")} - labels("translation") == set()
