"""`mirqam evaluate`: the error rates of an engine and profile on the user's own pairs."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from mirqam.app.cli import FAILED, LANGUAGES, progress_bar
from mirqam.core.errors import SourceError

if TYPE_CHECKING:
    from mirqam.core.engines.protocol import Recogniser
    from mirqam.core.evaluation import Errors
    from mirqam.core.pairs import Pair

WORST_SHOWN = 5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    from mirqam.core.engines.registry import DEFAULT_ENGINE, ENGINE_NAMES

    add = parser.add_argument
    pairs = "images of lines or pages, each with its text in NAME.gt.txt"
    add("pairs", type=Path, metavar="PAIRS_DIR", help=pairs)
    engines = f"one of {', '.join(ENGINE_NAMES)} (default: {DEFAULT_ENGINE})"
    add("--engine", choices=ENGINE_NAMES, default=DEFAULT_ENGINE, metavar="NAME", help=engines)
    add("--profile", metavar="NAME|PATH", help="read with what this profile has learnt")
    add("--language", choices=LANGUAGES, default="auto", help="Arabic or Persian (default: detect)")
    add("--lines", action="store_true", help="take each image as one line, whatever its shape")
    add("--strict", action="store_true", help="count vowel marks and the digit family too")


def run(arguments: argparse.Namespace) -> int:
    from mirqam.core.evaluation import count_errors
    from mirqam.core.learning import open_engine
    from mirqam.core.pairs import find_pairs

    pairs = find_pairs(arguments.pairs)
    engine = open_engine(arguments.engine, arguments.profile, arguments.language)
    results = {}
    with progress_bar(len(pairs), "Reading") as bar:
        for pair in pairs:
            try:
                truth, text = pair.text(), _read(pair, engine, arguments.lines)
                results[pair.name] = count_errors(truth, text, arguments.strict)
            except SourceError as error:
                bar.write(f"mirqam: Skipped: {error}", file=sys.stderr)
            bar.update()
    if not any(errors.characters for errors in results.values()):
        raise SourceError(f"{arguments.pairs} holds no pair with text that could be measured.")
    _report(results)
    return FAILED if len(results) < len(pairs) else 0


def _read(pair: "Pair", engine: "Recogniser", as_line: bool) -> str:
    from mirqam.core import pipeline
    from mirqam.core.sources import open_source

    source = open_source(pair.image_file())
    if as_line or not pair.is_page(source.image(0)):
        return pipeline.read_as_line(source.image(0), engine).text
    pages = pipeline.read(pair.image_file(), engine, text_layer=False)  # The engine is on trial.
    return "\n".join(page.text for page in pages)


def _report(results: dict[str, "Errors"]) -> None:
    from mirqam.core.evaluation import Errors

    total = sum(results.values(), Errors())
    print(f"Pairs: {len(results)}")
    print(
        f"Character error: {total.character_rate:.2f}% "
        f"({total.wrong_characters} of {total.characters})"
    )
    print(f"Word error: {total.word_rate:.2f}% ({total.wrong_words} of {total.words})")
    wrong = {name: e.wrong_characters for name, e in results.items() if e.wrong_characters}
    if worst := sorted(wrong, key=wrong.__getitem__, reverse=True)[:WORST_SHOWN]:
        print("Most errors:", ", ".join(f"{name} ({wrong[name]})" for name in worst))
