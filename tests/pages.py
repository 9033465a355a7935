"""Made-up pages with known text, boxes and suspects."""

import io
from dataclasses import replace

from PIL import Image, ImageDraw

from mirqam.core.geometry import Box, Frame
from mirqam.core.page import Alternative, Cell, Char, Line, Page, Zone, ZoneKind
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan, source_from_bytes

SIZE = 1000, 1400
RIGHT, TOP, PITCH, WIDTH = 900, 100, 80, 20
DOUBT = "^"  # In the texts below, it goes before a doubtful character.
OTHER_READINGS = {"ن": "تي", "ح": "جخ", "8": "3", "e": [""]}


def make_line(text, row=0, **fields):
    top, chars, doubtful = TOP + row * PITCH, [], False
    for letter in text:
        if letter != DOUBT:
            right = RIGHT - len(chars) * WIDTH
            others = OTHER_READINGS.get(letter, "") if doubtful else ""
            alternatives = tuple(Alternative(other, 0.3 / n) for n, other in enumerate(others, 1))
            box = Box(right - WIDTH, top, right, top + 50)
            chars.append(Char(letter, box, 0.5 if doubtful else 0.995, alternatives))
        doubtful = letter == DOUBT
    box = Box.around(char.box for char in chars)
    return Line(box, tuple(chars), text.replace(DOUBT, ""), **fields)


def make_page(*zones):
    """Each zone is a list of texts, one to a line."""
    made, row = [], 0
    for texts in zones:
        lines = tuple(make_line(text, row + n) for n, text in enumerate(texts))
        made.append(Zone(ZoneKind.TEXT, Box.around(line.box for line in lines).grown(10), lines))
        row += len(texts) + 1
    return Page(Frame(SIZE, SIZE), tuple(made))


def make_table(rows):
    """A zone, from rows of texts that begin at the right. A cell may have two lines."""
    cells, lines, width = [], [], 780 // len(rows[0])
    for row, texts in enumerate(rows):
        for column, text in enumerate(texts):
            right, top = RIGHT - column * width, 180 + row * 130
            cells.append(Cell(Box(right - width, top, right, top + 130), row, column))
            for number, part in enumerate(text.splitlines()):
                line = make_line(part, cell=len(cells) - 1)
                shift = right - 20 - RIGHT, top + 15 + number * 60 - TOP
                chars = tuple(replace(char, box=char.box.moved(*shift)) for char in line.chars)
                lines.append(replace(line, box=line.box.moved(*shift), chars=chars))
    box = Box.around(cell.box for cell in cells)
    return Zone(ZoneKind.TABLE, box, tuple(lines), cells=tuple(cells))


def make_sheet(page, name="scan.png"):
    """With an image that has a grey block for each word."""
    image, file = Image.new("L", SIZE, 255), io.BytesIO()
    for line in page.lines:
        for word in line.words:
            ImageDraw.Draw(image).rectangle(word.box, fill=120)
    image.save(file, "PNG", compress_level=1)
    return Sheet(page, Scan(source_from_bytes(name, file.getvalue())))


BOOK = (
    make_page(
        ["ذهب الطالب إلى الم^نكبة صباحا", "وقرأ ك^ناب التاريخ", "Cairo مدينة سنة 19^85 كبيرة"],
        ["أَحْمَد يكتب الدرس", "ثم ^حلس في البيت"],
    ),
    make_page(["لا شك في هذا السطر", "احمد قرأ كناب النحو"]),
    make_page(["هذا ك^ناب قديم", "في آخر الصف^حة"]),
)
