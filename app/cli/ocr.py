"""`mirqam ocr`: files in, text or documents out."""

import argparse
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from mirqam.core.errors import MirqamError, ProfileError, TemplateError

if TYPE_CHECKING:
    from mirqam.core.batch import Output, Reading

FAILED, WRONG_CALL = 1, 2

# Pages are read side by side, and a pool of BLAS threads would only slow the start.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


class _WrongCall(MirqamError):
    pass


def add_arguments(parser: argparse.ArgumentParser) -> None:
    from mirqam.core.engines.registry import DEFAULT_ENGINE, ENGINE_NAMES
    from mirqam.core.export import FORMATS, Digits

    add = parser.add_argument
    add("inputs", nargs="+", type=Path, metavar="INPUT", help="image, PDF, folder or .mirqam file")
    add("-o", "--output", type=Path, metavar="DIR", help="write DIR/STEM.EXT, not standard output")
    add("-f", "--format", action="append", metavar="FORMAT,…", help=f"of {' '.join(FORMATS)}")

    add = parser.add_argument_group("reading").add_argument
    engines = f"one of {', '.join(ENGINE_NAMES)} (default: {DEFAULT_ENGINE})"
    add("--engine", choices=ENGINE_NAMES, default=DEFAULT_ENGINE, metavar="NAME", help=engines)
    add("--profile", metavar="NAME|PATH", help="read with what this profile has learnt")
    add("--template", metavar="NAME|PATH", help="a page type, or saved zones")
    add("--lines", action="store_true", help="take each image as one line")
    add("--pages", metavar="RANGES", help="of each file, such as 1-3,7,10-")
    add("--password", help="for protected PDFs; asked for at a terminal if it is missing")

    add = parser.add_argument_group("text").add_argument
    add("--reflow", action="store_const", const=True, help="join each paragraph's lines")
    add("--keep-lines", dest="reflow", action="store_const", const=False, help="keep them apart")
    add("--strip-marks", action="store_true", help="leave out vowel marks")
    digits = [family.value for family in Digits]
    add("--digits", choices=digits, default=Digits.PRINTED, help="default: as printed")
    add("--no-running-heads", action="store_true", help="leave out running heads and page numbers")
    add("--mark-suspects", action="store_true", help="mark the words that are still in doubt")

    add = parser.add_argument_group("batch").add_argument
    add("-j", "--jobs", type=_count, metavar="N", help="pages read at once (default: all cores)")
    add("--skip-existing", action="store_true", help="carry on after an interrupted run")
    add("--merge", metavar="STEM", help="write all inputs as one book, DIR/STEM.EXT")


def run(arguments: argparse.Namespace) -> int:
    from mirqam.app.cli.console import Console
    from mirqam.core.batch import run_batch

    try:
        output, reading = _output(arguments), _reading(arguments)
        with Console(shares_screen=not arguments.output and sys.stdout.isatty()) as console:
            report = run_batch(arguments.inputs, output, reading, None, arguments.jobs, console)
    except (_WrongCall, ProfileError, TemplateError) as error:
        print(f"mirqam: {error}", file=sys.stderr)
        return WRONG_CALL
    console.summarise(report, arguments.output)
    return FAILED if report.failures else 0


def _output(arguments: argparse.Namespace) -> "Output":
    from mirqam.core.batch import Output
    from mirqam.core.export import Digits, Options

    folder, merge = arguments.output, arguments.merge
    formats = _formats(",".join(arguments.format or ["txt"]), to_folder=folder is not None)
    if folder is None and (arguments.skip_existing or merge):
        raise _WrongCall("--skip-existing and --merge need a folder: add -o DIR.")
    if folder and os.path.isfile(folder):  # noqa: PTH113 (it never raises)
        raise _WrongCall(f"{folder} is a file: -o takes a folder.")
    if merge is not None and (not merge or Path(merge).name != merge):
        raise _WrongCall("--merge takes a plain name, without a folder.")
    options = Options(
        reflow=arguments.reflow,
        strip_marks=arguments.strip_marks,
        digits=Digits(arguments.digits),
        running_heads=not arguments.no_running_heads,
        mark_suspects=arguments.mark_suspects,
    )
    return Output(folder or sys.stdout.buffer, formats, options, arguments.skip_existing, merge)


def _formats(text: str, to_folder: bool) -> list[str]:
    from mirqam.core.export import FORMATS

    names = list(dict.fromkeys(text.lower().replace(",", " ").split())) or [f"“{text}”"]
    if unknown := [name for name in names if name not in FORMATS]:
        raise _WrongCall(f"There is no format {unknown[0]}: choose from {', '.join(FORMATS)}.")
    if not to_folder and (len(names) > 1 or not FORMATS[names[0]].is_text):
        raise _WrongCall(f"{','.join(names)} cannot go to standard output: add -o DIR.")
    return names


def _reading(arguments: argparse.Namespace) -> "Reading":
    from mirqam.core.batch import Reading
    from mirqam.core.layout.templates import load_template
    from mirqam.core.sources import PageRanges

    if arguments.lines and arguments.template:
        raise _WrongCall("--lines and --template exclude each other: leave one out.")
    try:
        pages = PageRanges() if arguments.pages is None else PageRanges.parse(arguments.pages)
    except MirqamError as error:
        raise _WrongCall(str(error)) from error
    template = None if arguments.template is None else load_template(arguments.template)
    return Reading(
        arguments.engine, arguments.profile, template, arguments.lines, pages, arguments.password
    )


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not a whole number of 1 or more")
    return int(text)
