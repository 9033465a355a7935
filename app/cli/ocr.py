"""`mirqam ocr`: files in, text or documents out."""

import argparse
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from mirqam.app.cli import FAILED, LANGUAGES, WRONG_CALL
from mirqam.core.errors import ExportError, MirqamError, ProfileError, ScannerError, TemplateError

if TYPE_CHECKING:
    from mirqam.core.batch import Output, Reading
    from mirqam.core.sheet import Details

_Add = Callable[..., object]  # A parser's or a group's `add_argument`.
_COLOURS = ("grey", "colour", "black-and-white")

# Pages are read side by side, and a pool of BLAS threads would only slow the start.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


class _WrongCall(MirqamError):
    pass


def add_arguments(parser: argparse.ArgumentParser) -> None:
    _add_files(parser.add_argument)
    _add_reading(parser.add_argument_group("reading").add_argument)
    _add_text(parser.add_argument_group("text").add_argument)
    _add_book(parser.add_argument_group("book").add_argument)
    _add_batch(parser.add_argument_group("batch").add_argument)
    _add_scanner(parser.add_argument_group("scanner").add_argument)


def _add_files(add: _Add) -> None:
    from mirqam.core.export import FORMATS

    inputs = "image, PDF, ZIP, folder, .mirqam file, or - for a pipe"
    add("inputs", nargs="*", metavar="INPUT", help=inputs)
    add("-o", "--output", type=Path, metavar="DIR", help="write DIR/STEM.EXT, not standard output")
    formats = f"any of {', '.join(FORMATS)} (default: txt)"
    add("-f", "--format", action="append", metavar="FORMAT,…", help=formats)


def _add_reading(add: _Add) -> None:
    from mirqam.core.engines.registry import DEFAULT_ENGINE, ENGINE_NAMES

    engines = f"one of {', '.join(ENGINE_NAMES)} (default: {DEFAULT_ENGINE})"
    add("--engine", choices=ENGINE_NAMES, default=DEFAULT_ENGINE, metavar="NAME", help=engines)
    add("--profile", metavar="NAME|PATH", help="read with what this profile has learnt")
    adapt = "first learn all inputs as one book; only a named --profile keeps the result"
    add("--adapt", action="store_true", help=adapt)
    template = "a page type, or saved zones; named zones give one xlsx or csv for all inputs"
    add("--template", metavar="NAME|PATH", help=template)
    add("--language", choices=LANGUAGES, default="auto", help="Arabic or Persian (default: detect)")
    add("--lines", action="store_true", help="take each image as one line")
    add("--no-text-layer", action="store_true", help="read a PDF from its pixels alone")
    add("--pages", metavar="RANGES", help="of each file, such as 1-3,7,10-")
    add(
        "--password",
        help="for protected PDFs, also in documents; asked for at a terminal if it is missing",
    )


def _add_text(add: _Add) -> None:
    from mirqam.core.export import Digits

    add("--reflow", action="store_const", const=True, help="join each paragraph's lines")
    add("--keep-lines", dest="reflow", action="store_const", const=False, help="keep printed lines")
    add("--strip-marks", action="store_true", help="leave out vowel marks")
    digits = [family.value for family in Digits]
    add("--digits", choices=digits, default=Digits.PRINTED, help="default: as printed")
    add("--spell-honorifics", action="store_true", help="write honorific signs out in words")
    add("--no-running-heads", action="store_true", help="leave out running heads and page numbers")
    add("--mark-suspects", action="store_true", help="mark the words that are still in doubt")
    add("--keep-skew", action="store_true", help="in a PDF, keep crooked scans and whole photos")
    add("--small", action="store_true", help="make a small PDF: sharp print on blurred colours")


def _add_book(add: _Add) -> None:
    add("--book", action="store_true", help="docx, odt and html as one text, with real footnotes")
    add("--no-contents", action="store_true", help="leave out a book's table of contents")
    add("--note-numbers", action="store_true", help="keep the printed numbers of a book's notes")
    template = "make docx a book in the styles and page of this Word file"
    add("--word-template", type=Path, metavar="FILE", help=template)
    add("--title", default="", help="default: the document's own")
    add("--author", default="", help="default: the document's own")
    add("--cover", type=Path, metavar="FILE", help="an image, or the first page of a PDF")


def _add_batch(add: _Add) -> None:
    add("-j", "--jobs", type=_count, metavar="N", help="pages read at once (default: all cores)")
    add("-r", "--recursive", action="store_true", help="read subfolders, and mirror them in DIR")
    add("--overwrite", action="store_true", help="replace even files that Mirqam did not write")
    add("--skip-existing", action="store_true", help="carry on after an interrupted run")
    add("--merge", metavar="STEM", help="write all inputs as one book, DIR/STEM.EXT")


def _add_scanner(add: _Add) -> None:
    add("--list-scanners", action="store_true", help="name the scanners and exit")
    add("--scan", nargs="?", const="", metavar="DEVICE", help="scan into DIR, then read the pages")
    add("--dpi", type=_count, default=300, help="default: 300")
    add("--colour", "--color", choices=_COLOURS, default=_COLOURS[0], help="default: grey")
    add("--feeder", action="store_true", help="scan every page in the feeder")


def run(arguments: argparse.Namespace) -> int:
    try:
        if not arguments.list_scanners:
            return _read(arguments)
        from mirqam.app.cli.acquire import list_scanners

        list_scanners()
    except (_WrongCall, ProfileError, TemplateError) as error:
        print(f"mirqam: {error}", file=sys.stderr)
        return WRONG_CALL
    except KeyboardInterrupt:
        if arguments.output and arguments.scan is None:
            print("To carry on later, give the same command with --skip-existing.", file=sys.stderr)
        raise
    return 0


def _read(arguments: argparse.Namespace) -> int:
    from mirqam.app.cli.console import Console
    from mirqam.core.batch import run_batch

    if not arguments.inputs and arguments.scan is None:
        raise _WrongCall("There is nothing to read: name a file or folder, or see --help.")
    if arguments.feeder and arguments.scan is None:
        raise _WrongCall("--feeder is for scanning: add --scan.")
    output, reading = _output(arguments), _reading(arguments)
    with ExitStack() as stack:
        inputs = [path for name in arguments.inputs for path in _paths(name, stack)]
        scanned_all = arguments.scan is None or _scan(arguments, inputs)
        console = stack.enter_context(Console(not arguments.output and sys.stdout.isatty()))
        if not arguments.output:
            stack.enter_context(_writing_standard_output())
        report = run_batch(inputs, output, reading, None, arguments.jobs, console)
    console.summarise(report, arguments.output)
    return 0 if scanned_all and not report.failures else FAILED


@contextmanager
def _writing_standard_output() -> Iterator[None]:
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        with suppress(OSError):
            sys.stdout.close()  # Or Python would try again, and complain, as it exits.
        raise ExportError(
            f"The output cannot be written ({error.strerror}): check that the disk has room."
        ) from error


def _paths(name: str, stack: ExitStack) -> list[Path]:
    if not name:  # It would mean the current folder.
        raise _WrongCall("An input's name is empty: name a file or folder.")
    if name != "-":
        return _matches(name) or [Path(name)]
    if sys.stdin is None or sys.stdin.isatty():
        raise _WrongCall("- stands for a pipe, and there is none: pipe a file in, or name it.")
    from tempfile import TemporaryDirectory

    from mirqam.app.cli.acquire import save_standard_input

    return [save_standard_input(Path(stack.enter_context(TemporaryDirectory(prefix="mirqam-"))))]


def _matches(pattern: str) -> list[Path]:
    """Expand `*` and `?`, which the shells of Windows do not. Brackets stand for themselves."""
    if not {"*", "?"} & set(pattern) or os.path.lexists(pattern):
        return []
    from glob import glob

    from mirqam.core.sources.choosing import tree_key

    paths = map(Path, glob(pattern.replace("[", "[[]")))  # noqa: PTH207 (it may be absolute)
    return sorted(paths, key=tree_key)


def _scan(arguments: argparse.Namespace, inputs: list[Path]) -> bool:
    """Adds the pages to `inputs`, and keeps them there if the scanner fails."""
    from mirqam.app.cli.acquire import scan_into

    if not arguments.output:
        raise _WrongCall("--scan needs a folder to keep the scans in: add -o DIR.")
    if os.path.exists(arguments.scan):  # noqa: PTH110 (it never raises)
        raise _WrongCall(f"{arguments.scan} is not a scanner: put files before --scan.")
    try:
        for path in scan_into(arguments.output, arguments):
            inputs.append(path)
            print(f"Scanned {path}", file=sys.stderr)
    except ScannerError as error:
        print(f"mirqam: {error}", file=sys.stderr)
        return False
    return True


def _output(arguments: argparse.Namespace) -> "Output":
    from mirqam.core.batch import Output
    from mirqam.core.export import Digits, Options

    folder, merge = arguments.output, arguments.merge
    formats = _formats(",".join(arguments.format or ["txt"]), to_folder=folder is not None)
    if folder is None and (arguments.skip_existing or merge):
        raise _WrongCall("--skip-existing and --merge need a folder: add -o DIR.")
    if arguments.overwrite and arguments.skip_existing:
        raise _WrongCall("--overwrite and --skip-existing exclude each other: leave one out.")
    if folder and os.path.isfile(folder):  # noqa: PTH113 (it never raises)
        raise _WrongCall(f"{folder} is a file: -o takes a folder.")
    if merge is not None and (not merge or Path(merge).name != merge):
        raise _WrongCall("--merge takes a plain name, without a folder.")
    if folder is None and sys.stdout is None:
        raise _WrongCall("Standard output is closed: add -o DIR.")
    if folder and _stem(folder.name, formats) != folder.name and not os.path.isdir(folder):  # noqa: PTH112
        print(f"mirqam: -o takes a folder, so the output goes inside {folder}.", file=sys.stderr)
    options = Options(
        reflow=arguments.reflow,
        strip_marks=arguments.strip_marks,
        digits=Digits(arguments.digits),
        running_heads=not arguments.no_running_heads,
        mark_suspects=arguments.mark_suspects,
        straighten=not arguments.keep_skew,
        small=arguments.small,
        book=arguments.book,
        details=_details(arguments),
        spell_honorifics=arguments.spell_honorifics,
        contents=not arguments.no_contents,
        note_numbers=arguments.note_numbers,
        word_template=arguments.word_template,
    )
    stem = merge and _stem(merge, formats)
    return Output(
        folder or sys.stdout.buffer,
        formats,
        options,
        arguments.skip_existing,
        stem,
        arguments.overwrite,
        arguments.recursive,
    )


def _details(arguments: argparse.Namespace) -> "Details":
    from mirqam.core.export.options import cover_of
    from mirqam.core.sheet import Details
    from mirqam.core.sources import open_source

    try:
        cover = cover_of(open_source(arguments.cover).image(0)) if arguments.cover else b""
    except MirqamError as error:
        raise _WrongCall(f"--cover: {error}") from error
    language = "" if arguments.language == "auto" else arguments.language
    return Details(arguments.title, arguments.author, language, cover)


def _stem(name: str, formats: Sequence[str]) -> str:
    """The name without the suffix of any of these formats."""
    from mirqam.core.export import FORMATS

    suffixes = (FORMATS[kind].suffix for kind in formats)
    return next((name[: -len(end)] for end in suffixes if name.lower().endswith(end)), "") or name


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
    if arguments.language == "fa" and arguments.engine != "neural":
        raise _WrongCall("Only the neural engine reads Persian: leave out --engine.")
    if arguments.adapt and arguments.engine != "neural":
        raise _WrongCall("Only the neural engine learns a book by itself: leave out --engine.")
    try:
        pages = PageRanges() if arguments.pages is None else PageRanges.parse(arguments.pages)
    except MirqamError as error:
        raise _WrongCall(str(error)) from error
    template = None if arguments.template is None else load_template(arguments.template)
    return Reading(
        arguments.engine,
        arguments.profile,
        template,
        arguments.lines,
        pages,
        arguments.password,
        not arguments.no_text_layer,
        arguments.language,
        arguments.adapt,
    )


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not a whole number of 1 or more")
    return int(text)
