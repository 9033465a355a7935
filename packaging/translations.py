"""Updates and compiles the Arabic translations with Qt's tools, and lists what is untranslated.

Each package of app/ has a file of its own in resources/translations. "app" stands for the modules
directly in app/, and "core" for the library's error messages.
"""

import argparse
import ast
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

import PySide6
from PySide6.QtCore import QTranslator

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / "resources" / "translations"
_PLACEHOLDER = re.compile(r"\{[^{}]*\}")


def packages() -> list[str]:
    folders = sorted(file.parent.name for file in (ROOT / "app").glob("*/__init__.py"))
    return ["app", "core", *folders]


def extract(package: str, target: Path) -> None:
    """Bring a .ts file up to date with the source."""
    folder = ROOT / "app"
    sources = sorted(folder.glob("*.py") if package == "app" else (folder / package).rglob("*.py"))
    if package == "core":
        sources, unseen = [], [("Errors", text) for text in error_messages()]
    else:
        unseen = [found for source in sources for found in _in_f_strings(source)]
    with tempfile.TemporaryDirectory() as scratch:
        quoted = (json.dumps(pair, ensure_ascii=False)[1:-1] for pair in unseen)
        calls = "".join(f"QCoreApplication.translate({pair})\n" for pair in quoted)
        sources.append(Path(scratch, "unseen.py"))
        sources[-1].write_text(calls, encoding="utf-8")
        options = ["-no-obsolete", "-locations", "none", "-target-language", "ar", "-silent"]
        _run("lupdate", *sources, *options, "-ts", target)


def _in_f_strings(source: Path) -> Iterator[tuple[str, str]]:
    """The context and text of each `tr` inside an f-string, where lupdate does not look."""
    for statement in ast.parse(source.read_text(encoding="utf-8")).body:
        strings = (node for node in ast.walk(statement) if isinstance(node, ast.JoinedStr))
        for call in (node for string in strings for node in ast.walk(string)):
            match call:
                case ast.Call(ast.Attribute(attr="tr"), [ast.Constant(str(text))]):
                    yield getattr(statement, "name", ""), text
                case ast.Call(
                    ast.Attribute(attr="translate"),
                    [ast.Constant(str(context)), ast.Constant(str(text))],
                ):
                    yield context, text


def error_messages() -> list[str]:
    """The keys of the library's own errors and messages."""
    errors = ast.parse((ROOT / "core" / "errors.py").read_text(encoding="utf-8"))
    kinds = {node.name for node in errors.body if isinstance(node, ast.ClassDef)}
    found = set()
    for file in (ROOT / "core").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            match node:
                case ast.Call(ast.Name(kind), [ast.Constant(str(key))]) if kind in kinds:
                    if set(_PLACEHOLDER.findall(key)) != {f"{{{k.arg}}}" for k in node.keywords}:
                        raise ValueError(f"{file}:{node.lineno}: the arguments do not fit the key.")
                    found.add(key)
                case ast.Call(ast.Name(kind), [ast.JoinedStr()]) if kind in kinds:
                    remedy = 'write it as Error("{name} is empty.", name=name)'
                    raise ValueError(f"{file}:{node.lineno}: an f-string has no key: {remedy}.")
    return sorted(found - {""})


def messages(tree: ElementTree.Element) -> Iterator[tuple[str, ElementTree.Element]]:
    for message in tree.iter("message"):
        translation = message.find("translation")
        assert translation is not None
        yield message.findtext("source", ""), translation


def gaps(file: Path) -> list[str]:
    """The strings with no translation, or with one that has other placeholders."""
    return [
        source
        for source, translation in messages(ElementTree.parse(file).getroot())
        if not translation.text
        or set(_PLACEHOLDER.findall(source)) != set(_PLACEHOLDER.findall(translation.text))
    ]


def uncompiled(file: Path, compiled: Path) -> list[str]:
    """The strings that the .qm file lacks, or translates otherwise."""
    translator = QTranslator()
    translator.load(str(compiled))
    return [
        source
        for context in ElementTree.parse(file).iter("context")
        for source, translation in messages(context)
        if translator.translate(context.findtext("name", ""), source) != translation.text
    ]


def fill(file: Path, translations: dict[str, str]) -> None:
    tree = ElementTree.parse(file)
    for source, translation in messages(tree.getroot()):
        translation.text = translations.get(source, translation.text)
        if translation.text:
            translation.attrib.pop("type", None)
    tree.write(file, encoding="utf-8", xml_declaration=True)


def build(package: str, translations: dict[str, str]) -> list[str]:
    file = FOLDER / f"{package}_ar.ts"
    extract(package, file)
    if next(messages(ElementTree.parse(file).getroot()), None) is None:
        file.unlink()
        return []
    fill(file, translations)
    extract(package, file)  # Back to Qt's own layout of the file.
    _run("lrelease", "-silent", file, "-qm", file.with_suffix(".qm"))
    return gaps(file)


def _run(tool: str, *arguments: str | Path) -> None:
    program = shutil.which(tool, path=str(Path(PySide6.__file__).parent))
    subprocess.run(
        [program or tool, *arguments], check=True, env=os.environ | {"LC_ALL": "C.UTF-8"}
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("packages", nargs="*", metavar="PACKAGE", help="all of them by default")
    parser.add_argument(
        "--fill",
        action="store_true",
        help="take a JSON object of English to Arabic from standard input",
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.packages) - set(packages()):
        parser.error(f"there is no package {min(unknown)}; choose from {', '.join(packages())}")
    translations = json.loads(sys.stdin.buffer.read()) if arguments.fill else {}
    missing = [
        text for name in arguments.packages or packages() for text in build(name, translations)
    ]
    if missing:
        listing = json.dumps(dict.fromkeys(missing, ""), ensure_ascii=False, indent=0)
        sys.stdout.buffer.write(f"{listing}\n".encode())
    return bool(missing)


if __name__ == "__main__":
    sys.exit(main())
