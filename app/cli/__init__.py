"""The command line. Each subcommand is a module with `add_arguments` and `run`."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, NoReturn, TextIO

from mirqam.core.errors import MirqamError

if TYPE_CHECKING:
    from tqdm import tqdm

SUBCOMMANDS = {
    "ocr": "read images, PDFs or folders and write their text",
    "learn": "teach a profile from line images and their text, or from a font",
    "evaluate": "measure the error on your own images and their text",
}
FAILED, WRONG_CALL, INTERRUPTED = 1, 2, 130
LANGUAGES = ("auto", "ar", "fa")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version  # Slow to import, and seldom wanted.

        print(f"Mirqam {version('mirqam')}")
        parser.exit()


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    _prepare_streams()
    name = arguments.pop(0) if arguments and arguments[0] in SUBCOMMANDS else "window"
    try:
        # Only the chosen subcommand is imported, so that `ocr` never loads Qt.
        command = importlib.import_module(f"{__name__}.{name}")
        parser = _parser(name)
        command.add_arguments(parser)
        return int(command.run(parser.parse_intermixed_args(arguments)))
    except MirqamError as error:
        print(f"mirqam: {error}", file=sys.stderr)
        return FAILED
    except KeyboardInterrupt:
        print("mirqam: Interrupted.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        # The reader has gone, as with `| head`. Python would complain again when it flushes.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED


def progress_bar(total: int, title: str) -> "tqdm[NoReturn]":
    """Make a progress bar on standard error, which shows only at a terminal."""
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}%|{bar}| {remaining} left"
    return tqdm(total=total, desc=title, bar_format=layout, disable=None, leave=False)


def _parser(name: str) -> argparse.ArgumentParser:
    if name in SUBCOMMANDS:
        summary = SUBCOMMANDS[name]
        description = f"{summary[0].upper()}{summary[1:]}."
        return argparse.ArgumentParser(f"mirqam {name}", description=description)
    commands = (f"  mirqam {name:10}{summary}" for name, summary in SUBCOMMANDS.items())
    parser = argparse.ArgumentParser(
        "mirqam",
        description="Turn scans of printed Arabic into editable text. This opens the window.",
        epilog="\n".join(["without the window (add --help to any):", *commands]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    return parser


def _prepare_streams() -> None:
    """Set the output streams to UTF-8, so that Arabic survives in any locale."""
    if sys.stderr is None:  # A program without a console, as mirqam-window is on Windows.
        sys.stderr = _log_stream()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _log_stream() -> TextIO:
    """Open the log, to take the messages of a program that has no console."""
    from mirqam.app.log import log_path

    try:
        log_path().parent.mkdir(parents=True, exist_ok=True)
        return log_path().open("a", buffering=1)
    except OSError:
        return io.StringIO()
