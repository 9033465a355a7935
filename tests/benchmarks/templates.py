"""How well a template follows a second scan of its form, and whether it refuses other forms.

Each word of a real form that has a digit is made a named zone. The second scan is the same image,
4 mm off each way, turned by 1.5 degrees, 4% to 10% smaller and saved as JPEG.
"""

from collections import Counter
from dataclasses import replace

import cv2
import numpy as np

from mirqam.core import pipeline
from mirqam.core.detection.finder import LineFinder
from mirqam.core.detection.page_image import PageImage
from mirqam.core.engines.registry import create_engine
from mirqam.core.geometry import project
from mirqam.core.layout.templates import Template
from mirqam.core.page import PageSettings, Zone, ZoneKind
from mirqam.core.sources import open_source
from tests.support import DATA, SHARED

MODERN = "form-university.jpg invoice-amiri.png photo-form.jpg photo-invoice.jpg"
MODERN += " photo-lowres-form.jpg report-indesign-table.jpg"
FORMS = [DATA / "pages" / "modern" / name for name in MODERN.split()]
FORMS += [SHARED / "reports" / name for name in ("receipt.png", "id-card.png")]


def surveyed(pixels, engine):
    page = pipeline.find_pages(finder := LineFinder(pixels), PageSettings())[0]
    image = PageImage.of(pixels, page, finder)
    return pipeline.survey_page(image, page, engine), image.detections


def scanned_again(pixels, rng):
    (height, width), move = pixels.shape[:2], np.eye(3)
    turn, scale = rng.choice([-1.5, 1.5]), rng.uniform(0.9, 0.96)
    move[:2] = cv2.getRotationMatrix2D((width / 2, height / 2), turn, scale)
    move[:2, 2] += rng.choice([-4, 4], 2) * width / 210
    moved = cv2.warpAffine(
        pixels, move[:2], (width, height), None, cv2.INTER_CUBIC, cv2.BORDER_REPLICATE
    )
    return cv2.imdecode(cv2.imencode(".jpg", moved, [cv2.IMWRITE_JPEG_QUALITY, 60])[1], -1), move


def main():
    engine, rng, forms, counts = create_engine(), np.random.default_rng(1), [], Counter()
    for path in FORMS:
        second, move = scanned_again(first := open_source(path).image(0), rng)
        forms.append((path.name, surveyed(first, engine), surveyed(second, engine), move))
    for name, (page, rules), second, move in forms:
        words = (word for line in page.lines for word in line.words)
        boxes = [word.box.grown(4) for word in words if any(map(str.isdigit, word.text))]
        zones = tuple(Zone(ZoneKind.TEXT, box, name=str(n)) for n, box in enumerate(boxes))
        template = Template.of(replace(page, zones=zones or page.zones), page, rules)
        matrix = second[0].frame.matrix @ move @ np.linalg.inv(page.frame.matrix)
        middles = project(matrix, np.reshape([box.centre for box in boxes], (-1, 2)))
        own = Counter({"fields": len(zones)})
        for label, laid in (("placed as drawn", template), ("placed", template.fitted(*second))):
            placed = laid.apply(second[0]).zones if laid else ()
            pairs = zip(placed, middles, strict=False)
            own[label] = sum(zone.box.contains(*middle.tolist()) for zone, middle in pairs)
        own["adrift"], own["refused"] = sum(zone.adrift for zone in placed), laid is None
        others = [other[1] for other in forms if other[0] != name]
        own["other forms"] = len(others)
        own["taken for it"] = sum(template.fitted(*other) is not None for other in others)
        print(name, dict(own))
        counts.update(own)
    print("all", dict(counts))


if __name__ == "__main__":
    main()
