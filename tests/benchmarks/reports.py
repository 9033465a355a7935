"""Each small rendered page that shows one hard kind of input, and whether its numbers are exact."""

import re
from collections import Counter

from tests.benchmarks.running import images_in, print_table, run_mirqam, truth_of
from tests.support import SHARED, score, yardstick


def numbers_in(text):
    return Counter(re.findall(r"\d+(?:[.,٫٬]\d+)*", yardstick().fold(text, "strict")))


if __name__ == "__main__":
    images = [i for i in images_in(SHARED / "reports") if i.with_suffix(".gt.txt").exists()]
    rows = []
    for image, text in zip(images, run_mirqam(images).texts, strict=True):
        pair = [(truth_of(image), text)]
        errors = (f"{score(pair, mode)['cer']:.1f}%" for mode in ("loose", "default", "strict"))
        rows.append([image.stem, *errors, str((numbers_in(pair[0][0]) - numbers_in(text)).total())])
    print_table(["Page", "Loose", "Default", "Strict", "Numbers wrong"], rows)
