"""Made-up pages, files and engines for the tests of sources, exports and batches."""

import io
import os
import re
import shutil
import time
import zipfile
import zlib
from dataclasses import replace
from itertools import chain
from pathlib import Path

import cv2
import numpy as np
import pikepdf
import pytest
from PIL import Image

from mirqam import resources
from mirqam.core.arabic.order import scan_order
from mirqam.core.export.pdf.font import to_unicode
from mirqam.core.geometry import Box, Frame
from mirqam.core.page import Cell, Char, Line, Page, Role, Zone, ZoneKind
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan, source_from_bytes

SAMPLE = resources.ROOT / "sample" / "sample.png"
SIZE = 1200, 1600
CRASHES, RAISES, BLANK, SLOW = 13, 14, 15, 16


def needs(program):
    return pytest.mark.skipif(shutil.which(program) is None, reason=f"needs {program}")


def line(text, top, right=1100, doubtful="", **fields):
    """Each character 14 pixels wide, where print would put it."""
    places = {index: place for place, (index, _) in enumerate(scan_order(text))}
    weak = {n for word in doubtful.split() for n in [text.index(word)]}
    chars = tuple(
        Char(char, Box(x - 14, top, x, top + 40), 0.4 if index in weak else 0.99)
        for index, char in enumerate(text)
        for x in [right - 14 * places[index]]
    )
    return Line(Box.around(char.box for char in chars), chars, text, **fields)


def zone(top, *texts, role=Role.BODY, right=1100, starts=True, doubtful=""):
    lines = [
        line(text, top + 56 * n, right, doubtful * (n == 0), starts_paragraph=starts and n == 0)
        for n, text in enumerate(texts)
    ]
    return Zone(ZoneKind.TEXT, Box.around(line.box for line in lines), tuple(lines), role)


def styled(own, words, styles=None, **font):
    """A zone with these words of it in other styles, or another colour or size."""

    def changed(char):
        both = char.font.styles | (styles or char.font.styles)
        return replace(char, font=char.font._replace(styles=both, **font))

    lines = []
    for one in own.lines:
        span = range(at := one.text.find(words), at + len(words) * (at >= 0))
        chars = (changed(char) if n in span else char for n, char in enumerate(one.chars))
        lines.append(replace(one, chars=tuple(chars)))
    return replace(own, lines=tuple(lines))


def table(top, *cells):
    """From (text, row, column, row span, column span)."""
    places, lines = [], []
    for index, (text, row, column, rows, columns) in enumerate(cells):
        right, y = 1100 - 300 * column, top + 60 * row
        box = Box(right - 300 * columns, y, right, y + 60 * rows)
        places.append(Cell(box, row, column, rows, columns))
        lines += [line(text, y + 10, right - 10, cell=index)] if text else []
    box = Box.around(cell.box for cell in places)
    return Zone(ZoneKind.TABLE, box, tuple(lines), cells=tuple(places))


def page(*zones):
    return Page(Frame(SIZE, SIZE), zones)


def rich_page():
    """Something of every kind."""
    return page(
        zone(40, "مجلة الرحلات", role=Role.RUNNING_HEAD),
        zone(120, "الباب الأول", role=Role.HEADING, right=700),
        zone(
            200,
            "قالَ الكاتب (رحمه الله) سنة ١٩٩٨/١١/٢٣ إن",
            "لغة Python فيها 25 بابا.",
            doubtful="الكاتب",
        ),
        zone(340, "الوسم <b> & الصيغة =1+1"),
        zone(420, "A line of English (1998)."),
        zone(500, "صدر البيت\tعجز البيت", "صدر آخر\tعجز آخر", role=Role.VERSE),
        table(
            640,
            *[("الاسم", 0, 0, 2, 1), ("الثمن", 0, 1, 1, 2), ("=1+1", 1, 1, 1, 1)],
            *[("007", 1, 2, 1, 1), ("قلم", 2, 0, 1, 1), ("", 2, 1, 1, 1), ("٣", 2, 2, 1, 1)],
        ),
        Zone(ZoneKind.PICTURE, Box(300, 900, 900, 1200)),
        zone(1300, "انظر الحاشية", role=Role.FOOTNOTE),
        zone(1500, "٧٧", role=Role.PAGE_NUMBER, right=620),
    )


def book_pages():
    """Three pages with all that a continuous book has to mend."""
    head, foot = Role.RUNNING_HEAD, Role.FOOTNOTE
    return [
        page(
            zone(40, "كتاب الرحلات", role=head),
            zone(120, "الباب الأول", role=Role.HEADING, right=860),
            zone(200, "فصل في الزاد(١)", role=Role.HEADING, right=880),
            zone(
                280, "يحتاج المسافر إلى:", "١- ماء يكفيه", "• في قربة", "• أو في جرة", "٢- خبز يابس"
            ),
            zone(
                600,
                "وخرجنا من المدينة(٢) عند الفجر ومعنا دليل",
                "يعرف الطريق ثم سرنا حتى بلغنا الوادي الذي",
            ),
            zone(1300, "(١) الزاد طعام السفر.", "(٢) هي قرطبة، وكانت يومئذ =", role=foot),
            zone(1500, "١١", role=Role.PAGE_NUMBER),
        ),
        page(
            zone(40, "كتاب الرحلات", role=head),
            zone(120, "وصفه لنا الشيخ فنزلنا فيه ثلاثة أيام كاملة", "وأنشد صاحبنا:"),
            zone(
                280,
                "سرينا والنجوم لنا دليل\tوعدنا والصباح لنا رفيق(١)",
                "فما ضل الركاب\tولا طال الطريق",
                role=Role.VERSE,
            ),
            zone(420, "The word رحلة means a journey."),
            table(
                500,
                ("اليوم", 0, 0, 1, 1),
                ("الأميال", 0, 1, 1, 1),
                ("الأول", 1, 0, 1, 1),
                ("*٣٠|", 1, 1, 1, 1),
            ),
            Zone(ZoneKind.PICTURE, Box(400, 700, 800, 850)),
            zone(1300, "= دار الملك.", "(١) من الوافر.", role=foot),
        ),
        page(
            zone(40, "١٣ كتاب الرحلات", role=head),
            zone(120, "الباب الثاني", role=Role.HEADING, right=700),
            zone(200, "وفيه <b> مسألتان:", "(أ) الأولى في البر", "(ب) الثانية في البحر"),
            zone(400, "1. ليس هذا بندا"),
            zone(1300, "(٥) حاشية بلا علامة.", role=foot),
        ),
    ]


def drawn(page):
    """A black bar for each word, and a grey patch for each picture."""
    pixels = np.full(page.frame.size[::-1], 255, np.uint8)
    for zone in page.zones:
        if zone.kind is ZoneKind.PICTURE:
            pixels[zone.box.slices] = 128
        for word in (word for line in zone.lines for word in line.words):
            pixels[word.box.slices] = 0
    return pixels


def turned(page, degrees):
    """The page as found in a scan that is turned anticlockwise, and that scan."""
    size = SIZE[::-1] if round(degrees / 90) % 2 else SIZE
    matrix = cv2.getRotationMatrix2D((SIZE[0] / 2, SIZE[1] / 2), degrees, 1)
    matrix[:, 2] += (np.array(size) - SIZE) / 2
    pixels = cv2.warpAffine(drawn(page), matrix, size, borderValue=255)
    to_page = np.linalg.inv(np.vstack([matrix, [0, 0, 1]]))
    return replace(page, frame=Frame(size, SIZE, tuple(to_page.ravel()))), pixels


def encoded(image, kind="PNG", **options):
    file = io.BytesIO()
    image = Image.fromarray(image) if isinstance(image, np.ndarray) else image
    image.save(file, kind, **options)
    return file.getvalue()


def sheet(page, data=None, name="scan.png"):
    return Sheet(page, Scan(source_from_bytes(name, data or encoded(drawn(page)))))


def pdf_of(*images, points=0.24, margin=0, rotate=0, more=b"", **saving):
    """Grey images, one to a page. The margin is cropped away, and `rotate` shows them upright."""
    pdf, file = pikepdf.new(), io.BytesIO()
    font = pikepdf.Dictionary(Type=pikepdf.Name.Font, Subtype=pikepdf.Name.Type1)
    font.BaseFont = pikepdf.Name.Helvetica
    for pixels in images:
        pixels = np.rot90(pixels, rotate // 90)
        height, width = (side * points for side in pixels.shape)
        image = pdf.make_stream(
            zlib.compress(pixels.tobytes(), 1),
            Subtype=pikepdf.Name.Image,
            Width=pixels.shape[1],
            Height=pixels.shape[0],
            ColorSpace=pikepdf.Name.DeviceGray,
            BitsPerComponent=8,
            Filter=pikepdf.Name.FlateDecode,
        )
        page = pdf.add_blank_page().obj
        page.MediaBox = [0, 0, width + 3 * margin, height + 4 * margin]
        page.CropBox = [margin, 2 * margin, width + margin, height + 2 * margin]
        page.Rotate = rotate
        page.Resources = pikepdf.Dictionary(XObject={"/Im": image}, Font={"/F": font})
        content = f"q {width:f} 0 0 {height:f} {margin} {2 * margin} cm /Im Do Q "
        page.Contents = pdf.make_stream(content.encode() + more)
    pdf.save(file, **saving)
    return file.getvalue()


def pdf_claiming(*rows, before="", after="", rotate=0, scale=0.24):
    """Rows of hollow bars where `zone(100, …)` has its characters, with these meanings."""
    codes = {glyph: code for code, glyph in enumerate(dict.fromkeys(chain(*rows)), start=1)}
    pdf, file = pikepdf.new(), io.BytesIO()
    widths = [350 * len(glyph) for glyph in codes]
    shapes = {
        f"/g{code}": pdf.make_stream(
            f"{width} 0 0 0 0 0 d1".encode()
            if glyph == " "
            else f"{width} 0 50 0 {width - 50} {(top := 700 - 30 * (code % 7))} d1 "
            f"50 0 {width - 100} {top} re 125 75 {width - 250} {top - 150} re f*".encode()
        )
        for (glyph, code), width in zip(codes.items(), widths, strict=True)
    }
    font = pikepdf.Dictionary(
        Type=pikepdf.Name.Font,
        Subtype=pikepdf.Name.Type3,
        FontBBox=[0, 0, 700, 700],
        FontMatrix=[0.001, 0, 0, 0.001, 0, 0],
        CharProcs=shapes,
        Encoding=pikepdf.Dictionary(Differences=[1, *map(pikepdf.Name, shapes)]),
        FirstChar=1,
        LastChar=len(codes),
        Widths=widths,
        ToUnicode=pdf.make_stream(to_unicode({f"{n:02x}": g for g, n in codes.items()}, 2)),
    )
    steps = [
        f"BT /F 40 Tf {1100 - 14 * len(''.join(row))} {SIZE[1] - 134 - 56 * number} Td "
        f"<{bytes(codes[glyph] for glyph in reversed(row)).hex()}> Tj ET"
        for number, row in enumerate(rows)
    ]
    width, height = (side * scale for side in SIZE)
    target = pdf.add_blank_page(page_size=(height, width) if rotate else (width, height)).obj
    target.Resources, target.Rotate = pikepdf.Dictionary(Font={"/F": font}), rotate
    place = f"0 {scale} -{scale} 0 {height} 0" if rotate else f"{scale} 0 0 {scale} 0 0"
    target.Contents = pdf.make_stream(f"{place} cm {before} {' '.join(steps)} {after}".encode())
    pdf.save(file)
    return file.getvalue()


def zipped(files, compression=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", compression) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return file.getvalue()


def shade(number):
    return np.full((200, 240), number, np.uint8)


def write_shades(path, *numbers):
    """A PNG of one shade, or a PDF of several, for `ShadeEngine`."""
    path.parent.mkdir(parents=True, exist_ok=True)
    images = list(map(shade, numbers))
    path.write_bytes(pdf_of(*images) if path.suffix == ".pdf" else encoded(images[0]))
    return path


class ShadeEngine:
    """Reads an image's shade as a number. A higher one is read with more confidence."""

    def read_line(self, image):
        number = int(image[0, 0])
        if number == CRASHES:
            os._exit(1)
        if number == RAISES:
            raise ValueError("a bug")
        if number == SLOW:
            time.sleep(60)
        text = "" if number == BLANK else str(number)
        return tuple(Char(char, Box(0, 0, 9, 9), 0.85 + number / 2000) for char in text)


def use_test_scanner(monkeypatch, folder, *settings):
    """SANE with nothing but its simulated scanner, so that no network is probed."""
    folder.mkdir(exist_ok=True)
    (folder / "dll.conf").write_text("test\n")
    usual = ["number_of_devices 2", 'test-picture "Grid"', "br_x 20.0", "br_y 27.0"]
    usual += ["geometry_max 30.0"]
    (folder / "test.conf").write_text("\n".join([*usual, *settings, ""]))
    monkeypatch.setenv("SANE_CONFIG_DIR", str(folder))


def jam_after_two_pages(monkeypatch, folder):
    """The simulator fails on every page or on none, so it is run twice."""
    real, wrapper = shutil.which("scanimage"), Path(folder, "scanimage")
    wrapper.write_text(
        f'#!/bin/sh\ncase "$*" in *--batch*) ;; *) exec {real} "$@";; esac\n'
        f'timeout -s KILL 3 {real} "$@" --batch-count=2 2>/dev/null\n'
        f'exec {real} "$@" --batch-start=3 --read-return-value SANE_STATUS_JAMMED\n'
    )
    wrapper.chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")


def without_controls(text):
    return re.sub("[\u200e\u200f\u202a-\u202e]", "", text)
