"""Word files printed by LibreOffice, read from their pixels, exported, and compared again.

python -m tests.benchmarks.round_trip FOLDER [--develop] [--pages N] [--list]

FOLDER keeps the printed pages and their readings: empty it to read them again. The files at odd
places in sorted order are measured, and `--develop` takes the others.
"""

import argparse
import random
import re
import subprocess
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

import docx
import pikepdf
import pypdfium2
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from rapidfuzz import fuzz

from mirqam.core import pipeline
from mirqam.core.document import read_document, write_document
from mirqam.core.export import export
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan, open_source
from tests.support import DATA

DPI = 200
SAME_TEXT = 80  # Percent, for an exported paragraph to be taken for an original.
WITH_BOOKMARKS = (
    'pdf:writer_pdf_Export:{"ExportBookmarksToPDFDestination":{"type":"boolean","value":"true"}}'
)
SIDES = dict.fromkeys(("both", "lowKashida", "mediumKashida", "highKashida"), "justify")


class Format(NamedTuple):
    side: str
    level: int | None  # In a list.
    size: float
    numbers: int = 0  # How many its label shows, as 2.1 shows two.


class WordFile:
    """A file's paragraphs and tables, with what they inherit from their styles."""

    def __init__(self, path):
        self.document = docx.Document(path)
        self.body, self._styles = self.document.element.body, self.document.styles.element
        self.paragraphs = self.body.xpath(".//w:p[not(ancestor::w:txbxContent)]")

    def format(self, paragraph):
        styles = self._chain(paragraph.xpath("w:pPr/w:pStyle/@w:val"))
        side = self._first("w:pPr/w:jc", paragraph, *styles) or "start"
        if side in (
            "left",
            "right",
            "start",
            "end",
        ):  # Which edge that is depends on its direction.
            turns = [one for own in (paragraph, *styles) for one in own.xpath("w:pPr/w:bidi")]
            from_right = bool(turns) and turns[0].get(qn("w:val")) not in ("0", "false")
            side = "right" if (side in ("left", "start")) == from_right else "left"
        key = self._first("w:pPr/w:numPr/w:numId", paragraph, *styles)
        level = int(self._first("w:pPr/w:numPr/w:ilvl", paragraph, *styles) or 0)
        sizes = Counter()
        for run in paragraph.xpath(".//w:r[w:t]"):
            name = "w:rPr/w:szCs" if re.search("[ء-ي]", run.text) else "w:rPr/w:sz"
            own = self._chain(run.xpath("w:rPr/w:rStyle/@w:val"))
            usual = self._styles.xpath(f"w:docDefaults/w:rPrDefault/{name}/@w:val") or [20]
            sizes[int(self._first(name, run, *own, *styles) or usual[0]) / 2] += len(run.text)
        own = Format(SIDES.get(side, side), None, max(sizes, key=sizes.get))
        if key in (None, "0"):
            return own
        kind = f"../w:num[@w:numId={key}]/w:abstractNumId/@w:val"
        path = f"w:abstractNum[@w:abstractNumId={kind}]/w:lvl[@w:ilvl={level}]/w:lvlText"
        label = self._first(path, self.document.part.numbering_part.element) or ""
        return own._replace(level=level, numbers=label.count("%"))

    def _chain(self, names):
        found = names and self._styles.xpath(f"w:style[@w:styleId='{names[0]}']")
        if not found:
            return self._styles.xpath("w:style[@w:type='paragraph'][@w:default]")[: not names]
        parent = found[0].xpath("w:basedOn/@w:val")
        return found[:1] + (self._chain(parent) if parent else [])

    @staticmethod
    def _first(path, *elements):
        return next((value for one in elements for value in one.xpath(f"{path}/@w:val")), None)


def letters(element):
    text = "".join(element.xpath(".//w:t[not(ancestor::w:txbxContent)]/text()"))
    return "".join(filter(str.isalpha, text))


def shape(rows):
    """For each row, how many cells it has, and which of them carry on from the row above."""
    merged = "w:tcPr/w:vMerge[not(@w:val='restart')]"
    cells = (row.xpath("w:tc | w:sdt/w:sdtContent/w:tc") for row in rows)
    return [[bool(n and cell.xpath(merged)) for cell in row] for n, row in enumerate(cells)]


def convert(files, folder, to="pdf"):
    profile = f"-env:UserInstallation={(folder.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", to, "--outdir", folder]
    if files:
        subprocess.run([*command, *files], check=True, capture_output=True)


def print_files(files, folder):
    """Make PDFs that say where each paragraph starts and ends."""
    folder.mkdir(parents=True, exist_ok=True)
    new = [file for file in files if not (folder / f"{file.stem}.pdf").exists()]
    for file in new:
        original = WordFile(file)
        for number, paragraph in enumerate(original.paragraphs):
            for end, place in enumerate((int(paragraph.pPr is not None), len(paragraph) + 2)):
                key = {qn("w:id"): str(10_000 + 2 * number + end)}
                name = {qn("w:name"): f"{'SE'[end]}{number}"}
                paragraph.insert(place, OxmlElement("w:bookmarkEnd", key))
                paragraph.insert(place, OxmlElement("w:bookmarkStart", key | name))
        original.document.save(folder / file.name)
    convert([folder / file.name for file in new], folder, WITH_BOOKMARKS)


def places_in(path):
    """The page and height at which each paragraph starts and ends, and the count of pages."""
    places = defaultdict(dict)
    with pikepdf.open(path) as pdf:
        for name, (page, _, _, height, *_) in pdf.Root.Dests.items():
            if found := re.fullmatch(r"/([SE])(\d+)", name):
                places[int(found[2])][found[1]] = pikepdf.Page(page).index, float(height)
        return {n: own for n, own in places.items() if len(own) == 2}, len(pdf.pages)


def read_page(pdf, index, folder):
    image = folder / f"{pdf.stem}-{index + 1}.png"
    if not (document := image.with_suffix(".mirqam")).exists():
        pixels = pypdfium2.PdfDocument(pdf)[index].render(DPI / 72).to_pil()
        pixels.save(image, dpi=(DPI, DPI), compress_level=1)
        scan = Scan(open_source(image))
        write_document(document, [Sheet(page, scan) for page in pipeline.read(image)])
    return document


def compare(original, places, index, exported):
    """Yield what is checked on one page: a measure's name, whether it holds, and a remark."""
    found = [(letters(one), one) for one in exported.paragraphs if letters(one)]
    rows = defaultdict(list)
    for number, own in sorted(places.items()):
        paragraph, pages = original.paragraphs[number], (own["S"][0], own["E"][0])
        if row := paragraph.xpath("ancestor::w:tr[1]"):
            table = rows[paragraph.xpath("ancestor::w:tbl[1]")[0]]
            table += row * (index in pages and row[0] not in table)
        elif pages == (index, index) and (text := letters(paragraph)):
            score, twin = max(
                ((fuzz.ratio(text, t), -n) for n, (t, _) in enumerate(found)), default=(0, 0)
            )
            wanted = original.format(paragraph)
            got = exported.format(found.pop(-twin)[1]) if score >= SAME_TEXT else None
            yield from _checks(wanted, got, own["S"] == own["E"], text)
    grids = [shape(one.tr_lst) for one in exported.body.xpath(".//w:tbl[w:tblPr/w:tblStyle]")]
    for table, own in rows.items():
        head = [row for row in table.xpath("w:tr[w:trPr/w:tblHeader]") if row not in own]
        if own:
            wanted = shape(head + own)
            remark = f"{list(map(len, wanted))} in {[list(map(len, grid)) for grid in grids]}"
            yield "Tables with the right grid", wanted in grids, remark
            if wanted in grids:
                grids.remove(wanted)


def _checks(wanted, got, is_one_line, text):
    remark = f"{text[:30]}: {wanted} became {got}"
    yield "Paragraphs found whole", bool(got), remark
    got = got or Format("", -1, 0)
    side, level, size = (
        got.side == wanted.side,
        got.level == wanted.level,
        abs(got.size - wanted.size) <= 1,
    )
    looks = side or (is_one_line and {got.side, wanted.side} == {"right", "justify"})
    yield "... with the right alignment", side, ""
    yield "... with the right list level", level, ""
    yield "... with the size within a point", size, ""
    yield "... with all three", side and level and size, remark * bool(got.size)
    # Print shows neither whether a lone line is justified, nor an empty level above a list.
    label = level or (wanted.numbers > 0 and got.numbers == wanted.numbers)
    yield "... with all three, as far as print shows them", looks and label and size, ""


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--develop", action="store_true")
    parser.add_argument("--pages", type=int, default=3, help="of each file, drawn by lot")
    parser.add_argument("--list", action="store_true", help="name what is wrong")
    arguments = parser.parse_args()
    files = sorted((DATA / "word").glob("*.docx"))[not arguments.develop :: 2]
    printed, out = (arguments.folder.resolve() / name for name in ("printed", "exported"))
    print_files(files, printed)
    out.mkdir(exist_ok=True)
    checks, written = [], []
    for file in files:
        original, pdf = WordFile(file), printed / f"{file.stem}.pdf"
        places, count = places_in(pdf)
        for index in random.Random(file.name).sample(range(count), arguments.pages):
            document = read_page(pdf, index, printed)
            written += export(read_document(document), out / f"{document.stem}.docx", "docx")
            own = compare(original, places, index, WordFile(written[-1]))
            checks += [(document.stem, *check) for check in own]
    convert(written, out)
    for path in written:
        count = len(pypdfium2.PdfDocument(path.with_suffix(".pdf")))
        checks.append((path.stem, "Pages still one page", count == 1, f"{count} pages"))
    for name in dict.fromkeys(check[1] for check in checks):
        own = [check for check in checks if check[1] == name]
        print(f"| {name} | {sum(check[2] for check in own) / len(own):.1%} of {len(own)} |")
        for page, _, holds, remark in own if arguments.list else ():
            if remark and not holds:
                print(f"    {page}: {remark}")


if __name__ == "__main__":
    main()
