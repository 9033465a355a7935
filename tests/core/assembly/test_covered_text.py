"""A number that a PDF holds but does not show never comes out, however it was hidden."""

import io
import re

import numpy as np
import pikepdf
import pytest
from pikepdf import Dictionary, Name

from mirqam.core import pipeline
from mirqam.core.sources import Scan, source_from_bytes

SECRET = "937562"
AT = "90 -4 54 18"  # Around the number, which starts at x = 92.


def text(shown, font="F", x=92):
    return f"BT /{font} 14 Tf {x} 0 Td ({shown}) Tj ET"


NUMBER, BLANKED = text(SECRET), f"{text(SECRET)} 1 g {AT} re f 0 g"
SCRIBBLE = "90 0 m " + " ".join(f"{90 + 3 * n} {12 * (n % 2) - 1} l" for n in range(19)) + " S"
HIDDEN = {
    "black box": f"{NUMBER} {AT} re f",
    "on its own colour": f"{AT} re f {NUMBER}",
    "nearly opaque box": f"{NUMBER} /Dark gs {AT} re f",
    "labelled box": f"{NUMBER} {AT} re f 1 g {text('[gone]', 'G')}",
    "retyped": f"{BLANKED} {text('111000', 'G')}",
    "retyped with digits that hold its own": f"{BLANKED} {text('888888')}",
    "mosaic": f"{NUMBER} 54 0 0 18 90 -4 cm /Mosaic Do",
    "scribble": f"{NUMBER} 1.5 w {SCRIBBLE}",
    "coloured scribble": f"{NUMBER} 0 0 1 RG 1.5 w {SCRIBBLE}",
    "clipped": f"q 0 0 1 1 re W n {NUMBER} Q {text('888888')}",
    "clipped to its tops": f"90 8 54 9 re W n {NUMBER}",
    "hidden layer": f"/OC /Off BDC {NUMBER} EMC {text('888888')}",
    "white": f"1 g {NUMBER} 0 g {text('888888')}",
    "transparent": f"{text('888888')} /Clear gs {NUMBER}",
    "invisible": f"{text('888888')} 3 Tr {NUMBER}",
    "invisible over a picture": f"q 54 0 0 18 90 -4 cm /Mosaic Do Q 3 Tr {NUMBER}",
    "tiny": f"BT /F .5 Tf 92 0 Td ({SECRET}) Tj ET",
}
SEEN = {
    "plain": NUMBER,
    "white on black": f"{AT} re f 1 g {NUMBER}",
    "grey": f"0.6 g {NUMBER}",
    "translucent": f"/Dark gs {NUMBER}",
    "highlighted": f"{NUMBER} /Marker gs 1 1 0 rg {AT} re f",
    "outlined": f"2 Tr .3 w {NUMBER}",
    "false bold": f"{NUMBER} {text(SECRET, x=92.3)}",
    "over what it replaces": f"{text('104')} 1 g {AT} re f 0 g {NUMBER}",
}


def pdf_with(*rows, annotation=None):
    pdf, file = pikepdf.new(), io.BytesIO()
    page = pdf.add_blank_page(page_size=(300, 40 + 28 * len(rows))).obj
    layer = pdf.make_indirect(Dictionary(Type=Name.OCG, Name="Draft"))
    pdf.Root.OCProperties = Dictionary(OCGs=[layer], D=Dictionary(OFF=[layer]))
    tones = np.random.default_rng(0).integers(60, 240, 30, np.uint8).tobytes()
    mosaic = pdf.make_stream(tones, Subtype=Name.Image, Width=10, Height=3, BitsPerComponent=8)
    mosaic.ColorSpace = Name.DeviceGray
    page.Resources = Dictionary(
        Font={
            key: Dictionary(Type=Name.Font, Subtype=Name.Type1, BaseFont=Name(name))
            for key, name in (("/F", "/Helvetica"), ("/G", "/Times-Roman"))
        },
        XObject={"/Mosaic": mosaic},
        Properties={"/Off": layer},
        ExtGState={"/Dark": {"/ca": 0.9}, "/Clear": {"/ca": 0}, "/Marker": {"/BM": Name.Multiply}},
    )
    words = f"{text('Account', x=30)} {text('is now closed', x=150)}"
    steps = (f"q 1 0 0 1 0 {30 + 28 * n} cm {words} {row} Q" for n, row in enumerate(rows))
    page.Contents = pdf.make_stream(" ".join(steps).encode())
    if annotation:
        look = pdf.make_stream(annotation.encode(), Subtype=Name.Form, BBox=[90, -4, 144, 14])
        look.Resources = page.Resources
        page.Annots = [Dictionary(Subtype=Name.Stamp, Rect=[90, 26, 144, 44], AP={"/N": look})]
    pdf.save(file)
    return file.getvalue()


def seen_digits(data):
    scan = Scan(source_from_bytes("a.pdf", data))
    glyphs = scan.glyphs(scan.image().shape[1::-1])
    return "".join(glyph.text for glyph in glyphs if glyph.text in SECRET and not glyph.hidden)


@pytest.mark.parametrize("way", HIDDEN)
def test_hidden_glyphs_are_known(way):
    assert seen_digits(pdf_with(HIDDEN[way])) == ""


@pytest.mark.parametrize("way", SEEN)
def test_glyphs_that_are_seen_are_kept(way):
    assert seen_digits(pdf_with(SEEN[way])) == SECRET


def test_one_covered_digit_is_known():
    assert seen_digits(pdf_with(f"{NUMBER} 107.6 -4 7.8 18 re f")) == "93562"


def test_an_annotation_covers_text():
    assert seen_digits(pdf_with(NUMBER, annotation=f"1 g {AT} re f 0 g {text('888888')}")) == ""


def test_the_layer_adds_no_digit_to_the_reading(tmp_path):
    typed_over = f"{NUMBER} {text('XXXXX')}"
    (path := tmp_path / "a.pdf").write_bytes(pdf_with(*HIDDEN.values(), typed_over))

    def digits(text_layer):
        (page,) = pipeline.read(path, text_layer=text_layer)
        assert page.text.lower().count("account") == len(HIDDEN) + 1
        others = [one.text for line in page.lines for c in line.chars for one in c.alternatives]
        return [
            len(re.findall(f"[{SECRET}]", "".join(texts)))
            for texts in ([page.text], [line.read for line in page.lines], others)
        ]

    assert all(merged <= read for merged, read in zip(digits(True), digits(False), strict=True))
