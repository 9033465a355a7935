"""Error and speed on the real measuring sets, beside Tesseract (unless --alone is given)."""

import sys

from tests.benchmarks.running import images_in, print_table, run_mirqam, run_tesseract, truth_of
from tests.support import DATA, SHARED, score

SETS = [
    (DATA / "lines/dev/yaqubi", "default", "ara"),
    (DATA / "lines/dev/journals", "default", "ara"),
    (DATA / "lines/dev/old-print", "default", "ara"),
    (DATA / "lines/dev/vowelled", "strict", "ara"),
    (DATA / "lines/dev/quran", "default", "ara"),
    (DATA / "lines/dev/quran", "strict", "ara"),
    (DATA / "lines/dev/persian", "default", "fas"),
    (DATA / "pages/muqtabas", "loose", "ara"),
    (DATA / "pages/modern", "loose", "ara+eng"),
    (SHARED / "cases", "strict", "ara+eng"),
]


def measure(folder, mode, languages):
    images, lines = images_in(folder), "lines" in folder.parts
    runs = [run_mirqam(images, lines)]
    if "--alone" not in sys.argv:
        runs.append(run_tesseract(images, lines, languages))
    truths = [truth_of(image) for image in images]
    scores = [score(zip(truths, run.texts, strict=True), mode) for run in runs]
    unit = "line" if lines else "page"
    return [
        f"`{folder.name}`, {len(images)} {unit}s, {mode}",
        " / ".join(f"{own['cer']:.2f}%" for own in scores),
        " / ".join(f"{own['missed']:.1f}%" for own in scores),
        " / ".join(f"{1000 * run.seconds / len(images):.0f} ms" for run in runs),
        f"{runs[-1].seconds / runs[0].seconds:.1f}×",
    ]


if __name__ == "__main__":
    header = [
        "Set",
        "Character error: Mirqam / Tesseract",
        "Words missed",
        "Time for each",
        "Speed",
    ]
    print_table(header, [measure(*row) for row in SETS])
