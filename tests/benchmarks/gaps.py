"""How many words and digits that are withheld from a real page's reading are outlined as unread.

python -m tests.benchmarks.gaps [--draw FOLDER]

It also counts the outlines on the whole readings. Whether those are false has to be judged by eye.
"""

import argparse
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path
from random import Random

from PIL import Image

from mirqam.core import pipeline
from mirqam.core.detection.finder import LineFinder
from mirqam.core.detection.page_image import PageImage
from mirqam.core.engines.registry import create_engine
from mirqam.core.geometry import Box
from mirqam.core.page import PageSettings
from mirqam.core.recognition.unread import find_unread
from mirqam.core.sources import open_source
from tests.benchmarks.running import images_in, print_table
from tests.support import DATA

SETS = "muqtabas", "modern", "structure/books", "structure/office"
WITHHELD = {"words": 12, "digits": 4}  # From each page, and never two from one line.


def places_in(line):
    words = [(w.start, w.end) for w in line.words if any(map(str.isalnum, w.text))]
    digits = [(n, n + 1) for n, char in enumerate(line.chars) if char.text.isdigit()]
    return {"words": words, "digits": digits}


def withheld(page, rng):
    """The page without some of its words and digits, and the kind and characters of each."""
    shortened, lost = {}, []
    for kind, count in WITHHELD.items():
        places = [(line, span) for line in page.lines for span in places_in(line)[kind]]
        for line, (start, end) in rng.sample(places, min(count, len(places))):
            if id(line) not in shortened:
                chars = line.chars[:start] + line.chars[end:]
                box = Box.around(char.box for char in chars) if chars else Box(0, 0, 0, 0)
                text = "".join(char.text for char in chars)
                shortened[id(line)] = replace(line, box=box, chars=chars, read=text)
                lost.append((kind, line.chars[start:end]))
    zones = (
        replace(zone, lines=tuple(shortened.get(id(line), line) for line in zone.lines))
        for zone in page.zones
    )
    return replace(page, zones=tuple(zones)), lost


def is_outlined(chars, outlines):
    return any(box.clipped(char.box).area for box in outlines for char in chars)


def read_pages(folder):
    engine = create_engine()
    for path in images_in(folder):
        finder = LineFinder(open_source(path).image(0))
        for page in pipeline.find_pages(finder, PageSettings()):
            image = PageImage.of(finder.image, page, finder)
            yield path.stem, image, pipeline.finished(pipeline.read_page(image, page, engine))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draw", type=Path, help="save each outline with its surroundings")
    folder, rng, rows = parser.parse_args().draw, Random(0), []
    for name in SETS:
        counts, flags = Counter(), defaultdict(list)
        for stem, image, page in read_pages(DATA / "pages" / name):
            counts.update(pages=1, outlines=len(page.unread))
            shorter, lost = withheld(page, rng)
            outlines = find_unread(image, shorter)
            for kind, chars in lost:
                flags[kind].append(is_outlined(chars, outlines))
            for number, box in enumerate(page.unread if folder else ()):
                folder.mkdir(parents=True, exist_ok=True)
                crop = image.pixels[box.grown(box.height).slices]
                Image.fromarray(crop).save(folder / f"{stem}-{number}.png")
        shares = (f"{sum(flags[kind])} of {len(flags[kind])}" for kind in WITHHELD)
        rows.append([f"`{name}`, {counts['pages']} pages", *shares, str(counts["outlines"])])
    print_table(["Set", "Words outlined", "Digits outlined", "Outlines on the whole reading"], rows)


if __name__ == "__main__":
    main()
