"""Runs one of the programs in `training`, which make the shipped models.

For example: python packaging/train.py recogniser.train DATA build/recogniser --ship
"""

import argparse
import runpy
import sys

PROGRAMS = (
    "recogniser.train",
    "recogniser.styles",
    "recogniser.calibrate",
    "recogniser.count_words",
    "recogniser.foreign_words",
    "detector.train",
    "structure.train",
    "glyphs",
    "letters",
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", choices=PROGRAMS)
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="its own; try --help")
    options = parser.parse_args()
    sys.argv[1:] = options.arguments
    runpy.run_module(f"training.{options.program}", run_name="__main__", alter_sys=True)


if __name__ == "__main__":
    main()
