"""`mirqam [FILE…]`: the window."""

import argparse
from pathlib import Path

from mirqam.app.display import start_qt


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        type=Path,
        metavar="FILE",
        help="images, PDFs or folders to read, or a .mirqam document to go on with",
    )
    parser.add_argument("--sample", action="store_true", help="open the sample page")


def run(arguments: argparse.Namespace) -> int:
    application = start_qt()
    from mirqam.app.window.application import run_window
    from mirqam.app.window.opening import SAMPLE

    return run_window(application, [SAMPLE] * arguments.sample + arguments.files)
