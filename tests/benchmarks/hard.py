"""Checks the layout of the hard real files against model-labelled expectations.

python -m tests.benchmarks.hard [NAME...] [--draw FOLDER] [--text]
"""

import argparse
from collections import Counter
from pathlib import Path

from rapidfuzz import fuzz

from mirqam.core import pipeline
from mirqam.core.engines.registry import create_engine
from mirqam.core.page import ZoneKind
from mirqam.core.sources import open_source
from tests.benchmarks.hard_drawing import draw
from tests.benchmarks.hard_expected import EXPECTED
from tests.support import DATA, yardstick

LIKENESS = 80  # Percent. This measures layout, so a phrase may be slightly misread.


def shortfalls(pages, expected):
    zones = [zone for page in pages for zone in page.zones]
    roles = Counter(zone.role for zone in zones if zone.kind is ZoneKind.TEXT for _ in zone.lines)
    tables = [zone.cells for zone in zones if zone.cells]
    found = {
        "pages": len(pages),
        "lines": sum(len(zone.lines) for zone in zones),
        "pictures": sum(zone.kind is ZoneKind.PICTURE for zone in zones),
        "tables": [(1 + max(c.row for c in t), 1 + max(c.column for c in t)) for t in tables],
    } | {role: roles[role] for role in ("verse", "footnote", "margin")}
    wanted = {"pages": 1, "pictures": 0, "tables": [], "verse": 0, "footnote": 0, "margin": 0}
    for key, value in (wanted | expected).items():
        if key != "phrases" and found[key] not in (value if isinstance(value, range) else [value]):
            yield f"{key} {found[key]}, not {value}"
    fold = yardstick().fold
    text, place = fold("\n".join(page.text for page in pages), "loose"), 0
    for phrase in expected["phrases"]:
        match = fuzz.partial_ratio_alignment(fold(phrase, "loose"), text[place:])
        if match.score < LIKENESS:
            yield f"“{phrase}” missing or out of order"
        else:
            place += match.dest_start


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=[""])
    parser.add_argument("--draw", type=Path)
    parser.add_argument("--text", action="store_true")
    args = parser.parse_args()
    engine, passed = create_engine(), []
    for (name, index), expected in EXPECTED.items():
        if not name.startswith(tuple(args.names)):
            continue
        image = open_source(DATA / "hard" / name).image(index)
        pages = pipeline.read_image(image, engine)
        faults = list(shortfalls(pages, expected))
        passed.append(not faults)
        print(f"{name} p{index + 1}: {'; '.join(faults) or 'as expected'}")
        for number, page in enumerate(pages):
            if args.text:
                print(page.text)
            if args.draw:
                args.draw.mkdir(parents=True, exist_ok=True)
                draw(image, page).save(args.draw / f"{Path(name).stem}-{index + number + 1}.jpg")
    print(f"As expected: {sum(passed)} of {len(passed)} images")


if __name__ == "__main__":
    main()
