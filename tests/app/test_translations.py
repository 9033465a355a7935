import ast
import re
import shutil
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QTranslator
from translations import CATALOGUE, KEYED, SOURCES, update

REMEDY = f"Run packaging/translations.py, translate what is new in {CATALOGUE.name}, run it again."


def placeholders(text):
    return set(re.findall(r"\{([^{}]*)\}", text))


def entries(catalogue):
    """Each finished translation by its context and English, and "" for each that is not."""
    return {
        (context.findtext("name"), message.findtext("source")): (
            "" if message.find("translation").get("type") else message.findtext("translation")
        )
        for context in ElementTree.parse(catalogue).iter("context")
        for message in context.iter("message")
        if message.findtext("source")
    }


@pytest.fixture(scope="module")
def calls():
    """Each call in the product that has an argument, with its place and the name that is called."""
    return [
        (f"{file}:{node.lineno}", ast.unparse(node.func), node)
        for file in SOURCES
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and node.args
    ]


def test_the_catalogue_has_the_strings_of_the_source_and_no_others(tmp_path):
    fresh = shutil.copy(CATALOGUE, tmp_path / CATALOGUE.name)
    update(fresh)
    assert entries(fresh).keys() ^ entries(CATALOGUE).keys() == set(), REMEDY


def test_every_string_is_translated_with_its_placeholders_and_compiled():
    compiled = QTranslator()
    assert compiled.load(str(CATALOGUE.with_suffix(".qm")))
    faulty = [
        english
        for (context, english), arabic in entries(CATALOGUE).items()
        if not arabic
        or placeholders(arabic) != placeholders(english)
        or compiled.translate(context, english) != arabic
    ]
    assert faulty == [], REMEDY


def test_no_string_is_hidden_from_lupdate_as_it_is_inside_an_f_string(calls):
    known = entries(CATALOGUE)
    english = {text for _, text in known}
    hidden = [
        place
        for place, name, call in calls
        if isinstance(first := call.args[0], ast.Constant) and first.value
        if (name.endswith(".tr") and first.value not in english)
        or (name in KEYED and ("", first.value) not in known)
    ]
    assert hidden == []


def test_each_error_has_a_key_that_its_arguments_fit(calls):
    for place, name, call in calls:
        if name in KEYED:
            key, remedy = call.args[0], f'{place}: write Error("{{name}} is empty.", name=name)'
            assert not isinstance(key, ast.JoinedStr), remedy
            if isinstance(key, ast.Constant):
                assert placeholders(key.value) == {word.arg for word in call.keywords}, remedy
