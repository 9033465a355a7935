"""A searchable PDF holds only what its pages show, and says what it changed."""

import io

import numpy as np
import pikepdf
import pypdfium2
import pytest
from pikepdf import Dictionary, Name, String

from mirqam.core.export import export
from mirqam.core.geometry import Box
from mirqam.core.page import Zone, ZoneKind
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan, source_from_bytes
from tests.files import drawn, page, pdf_of, shade, sheet, zone

SECRET = "BT /F 14 Tf 100 100 Td (SECRET) Tj ET"
BOX = "95 95 80 20 re f"
AS_PICTURE = "copied as a picture"


def new_pdf(*contents):
    """Each page also shows a line of text, and all share one /Resources."""
    pdf = pikepdf.new()
    fonts = {"/F": Name.Helvetica, "/Z": Name.ZapfDingbats}
    fonts = {
        k: Dictionary(Type=Name.Font, Subtype=Name.Type1, BaseFont=v) for k, v in fonts.items()
    }
    layer = pdf.make_indirect(Dictionary(Type=Name.OCG, Name="Draft"))
    pdf.Root.OCProperties = Dictionary(OCGs=[layer], D=Dictionary(OFF=[layer]))
    shared = Dictionary(Font=fonts, XObject={}, ExtGState={"/Clear": {"/ca": 0}})
    shared.Properties = Dictionary(Off=layer)
    shared = pdf.make_indirect(shared)
    for content in contents:
        own = pdf.add_blank_page(page_size=(288, 384)).obj
        own.Resources = shared
        own.Contents = pdf.make_stream(f"BT /F 14 Tf 20 300 Td (Shown) Tj ET {content}".encode())
    return pdf


def form(pdf, content, box=(0, 0, 288, 384)):
    fonts = Dictionary(Font=pdf.pages[0].Resources.Font)
    return pdf.make_stream(content.encode(), Subtype=Name.Form, BBox=box, Resources=fonts)


def annotate(pdf, index=0, **entries):
    own = pdf.pages[index].obj
    note = pdf.make_indirect(Dictionary(Type=Name.Annot, Rect=[95, 95, 175, 115], P=own, **entries))
    own.Annots = [*own.get(Name.Annots, []), note]
    return note


def saved(pdf):
    pdf.save(file := io.BytesIO())
    return file.getvalue()


def everything_in(data):
    with pikepdf.open(io.BytesIO(data)) as pdf:
        objects = [one for one in pdf.objects if isinstance(one, pikepdf.Object)]
        streams = [one for one in objects if isinstance(one, pikepdf.Stream)]
        contents = [s.read_bytes() for s in streams if s.get(Name.Subtype) != Name.Image]
        entries = [s.stream_dict if isinstance(s, pikepdf.Stream) else s for s in objects]
        return b"".join([*contents, *(one.unparse(resolved=True) for one in entries)])


def seen(data, index=0):
    """As a viewer that knows nothing of forms shows it."""
    image = pypdfium2.PdfDocument(data)[index].render(2, grayscale=True, may_draw_forms=False)
    return image.to_numpy().astype(int)


@pytest.fixture
def copied(tmp_path):
    def copy(data, *indices, password=None):
        source, notes = source_from_bytes("in.pdf", data, password), []
        sheets = [Sheet(page(zone(99, "نص")), Scan(source, n)) for n in indices or [0]]
        (path,) = export(sheets, tmp_path / "out.pdf", "pdf", tell=notes.append)
        with pikepdf.open(path) as pdf:
            assert pdf.check_pdf_syntax() == []
        return path.read_bytes(), " ".join(notes)

    return copy


def assert_looks_the_same(result, data, index=0):
    original = source_from_bytes("in.pdf", data).image(index).astype(int)
    copy = source_from_bytes("out.pdf", result).image(0).astype(int)
    assert np.mean(abs(copy - original) > 100) < 1e-4


HIDINGS = {
    "black box": f"{SECRET} {BOX}",
    "white box": f"{SECRET} 1 g {BOX}",
    "box beneath": f"{BOX} {SECRET}",
    "white": f"1 g {SECRET}",
    "transparent": f"/Clear gs {SECRET}",
    "clipped": f"0 0 50 50 re W n {SECRET}",
    "half clipped": f"0 0 130 200 re W n {SECRET}",
    "off the page": f"1 0 0 1 900 0 cm {SECRET}",
    "tiny": f"0.01 0 0 0.01 50 50 cm {SECRET}",
    "layer": f"/OC /Off BDC {SECRET} EMC",
    "clip mode": f"7 Tr {SECRET}",
    "retyped": f"{SECRET} 1 g {BOX} 0 g BT /F 14 Tf 100 100 Td (PUBLIC) Tj ET",
    "one letter retyped": f"{SECRET} 1 g {BOX} 0 g BT /F 14 Tf 100 100 Td (SEGRET) Tj ET",
    "overstruck": f"{SECRET} BT /F 14 Tf 100 100 Td (XXXXXX) Tj ET",
    "scribble": f"{SECRET} 9 w 95 102 m 170 103 l 95 109 l 170 110 l S",
    "blocks": f"{SECRET} BT /Z 26 Tf -3 Tc 92 96 Td (nnnnn) Tj ET",
    "image": f"{SECRET} 80 0 0 20 95 95 cm BI /W 2 /H 1 /BPC 8 /CS /G ID 0z EI",
    "before visible text": "BT /F 14 Tf 20 100 Td 3 Tr (SECRET) Tj 0 Tr (after) Tj ET",
}


@pytest.mark.parametrize("in_form", [False, True])
@pytest.mark.parametrize("name", HIDINGS)
def test_hidden_words_are_not_carried_along(copied, name, in_form):
    pdf = new_pdf(HIDINGS[name].replace(SECRET, "/X Do") if in_form else HIDINGS[name])
    pdf.pages[0].Resources.XObject.X = form(pdf, SECRET)  # Unused, unless `in_form`.
    result, notes = copied(data := saved(pdf))
    assert b"SECRET" not in everything_in(result)
    assert AS_PICTURE in notes
    assert_looks_the_same(result, data)
    assert "نص" in pypdfium2.PdfDocument(result)[0].get_textpage().get_text_range()


@pytest.mark.parametrize(
    "content",
    [
        SECRET,
        f"{SECRET} 95 98 80 1.5 re f 95 104 80 1 re f",
        f"{BOX} 1 g {SECRET}",
        f"0.9 g {SECRET}",
        f"1 Tr {SECRET}",
        f"{SECRET} 0 96.7 288 99 re W n BT /F 24 Tf 20 99 Td (y) Tj ET",
        f"0.9 g {BOX} 0 g {SECRET} 1 0 0 1 0.2 0 cm {SECRET}",
    ],
    ids=["plain", "ruled", "white on black", "pale", "outlined", "clipped tail", "false bold"],
)
def test_a_page_that_hides_nothing_is_copied_as_it_is(copied, content):
    result, notes = copied(data := saved(new_pdf(content)))
    assert (b"SECRET" in everything_in(result), notes) == (True, "")
    assert np.array_equal(seen(result), seen(data))


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
def test_a_comment_that_covers_words_is_burnt_in(copied, rotate):
    pdf = new_pdf(SECRET)
    pdf.pages[0].Rotate, pdf.pages[0].CropBox = rotate, [10, 20, 280, 370]
    annotate(pdf, Subtype=Name.Square, IC=[0, 0, 0], Contents="SECRET")
    result, _ = copied(data := saved(pdf))
    assert b"SECRET" not in everything_in(result)
    original, copy = (seen(one) < 128 for one in (data, result))
    assert np.mean(original != copy) < 2e-3


def test_tags_and_hidden_comments_keep_no_words(copied):
    tagged = "/Span <</ActualText (SECRET)>> BDC EMC /Span /Named BDC EMC /P <</Alt (SECRET)>> DP"
    pdf = new_pdf(f"{tagged} % SECRET\n 3 Tr {SECRET}")
    own = pdf.pages[0].obj
    own.Resources.Properties.Named = Dictionary(ActualText="SECRET")
    own.Thumb = pdf.make_stream(b"SECRET")
    pdf.Root.StructTreeRoot = Dictionary(K=Dictionary(S=Name.P, ActualText="SECRET", Pg=own))
    hidden = annotate(pdf, Subtype=Name.FreeText, F=2, Contents="SECRET")
    annotate(pdf, Subtype=Name.Popup, Parent=hidden)
    annotate(pdf, Subtype=Name.Widget, FT=Name.Tx, F=2, V="SECRET", T="hidden")
    result, notes = copied(saved(pdf))
    assert b"SECRET" not in everything_in(result)
    assert AS_PICTURE not in notes


def images_in(data):
    with pikepdf.open(io.BytesIO(data)) as pdf:
        streams = (one for one in pdf.objects if isinstance(one, pikepdf.Stream))
        return {one.read_raw_bytes() for one in streams if one.get(Name.Subtype) == Name.Image}


def test_text_under_a_scan_goes_and_the_scan_stays_as_it_is(copied):
    again = b"288 0 0 384 0 0 cm /Im Do"
    data = pdf_of(drawn(page(zone(99, "نص"))), more=SECRET.encode() + b" " + again)
    result, notes = copied(data)
    assert b"SECRET" not in everything_in(result)
    assert (images_in(result), notes) == (images_in(data), "")


def test_print_that_is_covered_on_a_scan_is_not_carried_along(copied):
    data = pdf_of(drawn(page(zone(99, "اسم الشاهد هنا"))), more=b"200 340 80 30 re f")
    result, notes = copied(data)
    assert not images_in(result) & images_in(data)
    assert AS_PICTURE in notes
    assert_looks_the_same(result, data)


@pytest.mark.parametrize("inherited", [False, True])
def test_a_page_that_became_a_picture_keeps_its_place_in_the_book(copied, inherited):
    pdf = new_pdf("", f"/X Do {BOX}")
    pdf.pages[0].Resources.XObject.X = form(pdf, SECRET)
    if inherited:
        pdf.Root.Pages.Resources = pdf.pages[0].Resources
        for one in pdf.pages:
            del one.obj.Resources
    with pdf.open_outline() as outline:
        outline.root.append(pikepdf.OutlineItem("Second", 1))
    result, notes = copied(saved(pdf), 0, 1)
    assert b"SECRET" not in everything_in(result)
    assert notes.startswith("in.pdf (2): ")
    with pikepdf.open(io.BytesIO(result)) as copy:
        assert copy.open_outline().root[0].destination[0].objgen == copy.pages[1].obj.objgen


@pytest.mark.parametrize("inherited", [False, True])
def test_some_pages_hold_none_of_the_others_scans(copied, inherited):
    pdf = pikepdf.open(io.BytesIO(pdf_of(*map(shade, (10, 20, 30)))))
    scans = {f"/I{n}": one.Resources.XObject.Im for n, one in enumerate(pdf.pages)}
    shared = pdf.make_indirect(Dictionary(XObject=scans))
    for n, one in enumerate(pdf.pages):
        one.Contents.write(one.Contents.read_bytes().replace(b"/Im", b"/I%d" % n))
        del one.obj.Resources
        (pdf.Root.Pages if inherited else one.obj).Resources = shared
    result, _ = copied(saved(pdf), 1)
    assert images_in(result) == {scans["/I1"].read_raw_bytes()}


def test_half_of_a_spread_holds_nothing_of_the_other_half(copied):
    pixels = drawn(page(zone(99, "يمين"), zone(99, "يسار", right=400)))
    pdf = pikepdf.open(io.BytesIO(pdf_of(pixels)))
    pdf.pages.append(pdf.pages[0])
    pdf.pages[0].CropBox, pdf.pages[1].CropBox = [144, 0, 288, 384], [0, 0, 144, 384]
    data = saved(pdf)
    assert images_in(copied(data, 0, 1)[0]) == images_in(data)
    result, _ = copied(data, 1)
    assert_looks_the_same(result, data, 1)
    with pikepdf.open(io.BytesIO(result)) as copy:
        assert (copy.pages[0].Resources.XObject.Scan.Width, len(images_in(result))) == (600, 1)


@pytest.mark.parametrize("box", ["CropBox", "MediaBox"])
@pytest.mark.parametrize(("top", "bottom", "has_print"), [(330, 0, True), (384, 60, False)])
def test_print_that_is_cropped_off_a_scan_is_not_carried_along(copied, box, top, bottom, has_print):
    pixels = drawn(page(zone(99, "اسم الشاهد هنا"), zone(500, "نص")))
    pixels[-40:] = 0  # A scanner's border is no print.
    pdf = pikepdf.open(io.BytesIO(pdf_of(pixels)))
    pdf.pages[0].obj["/" + box] = [0, bottom, 288, top]
    result, notes = copied(data := saved(pdf))
    assert (images_in(result) != images_in(data)) == (AS_PICTURE in notes) == has_print
    assert_looks_the_same(result, data)


def test_damaged_content_is_copied_as_a_picture(copied):
    pdf = new_pdf("/X Do")
    pdf.pages[0].Resources.XObject.X = looping = form(pdf, f"3 Tr {SECRET} /X Do")
    looping.Resources.XObject = Dictionary(X=looping)
    result, notes = copied(saved(pdf))
    assert (b"SECRET" in everything_in(result), AS_PICTURE in notes) == (False, True)


def test_links_fields_and_bookmarks_bring_nothing_of_other_pages(copied):
    pdf = new_pdf("/OC /Off BDC 0 0 200 200 re f EMC", SECRET, "")
    for target in (1, 2):
        annotate(pdf, Subtype=Name.Link, Border=[0, 0, 0], Dest=[pdf.pages[target].obj, Name.Fit])
    parent = pdf.make_indirect(Dictionary(T="all", FT=Name.Tx))
    parent.Kids = [
        annotate(pdf, n, Subtype=Name.Widget, Parent=parent, T=str(n), V=value)
        for n, value in enumerate(["", "SECRET"])
    ]
    pdf.Root.AcroForm = Dictionary(Fields=[parent])
    with pdf.open_outline() as outline:
        outline.root.append(pikepdf.OutlineItem("SECRET", 1))
    result, _ = copied(data := saved(pdf), 0, 2)
    assert b"SECRET" not in everything_in(result)
    assert_looks_the_same(result, data)  # The layer is still off.
    with pikepdf.open(io.BytesIO(result)) as copy:
        (link,) = (one for one in copy.pages[0].Annots if Name.Dest in one)
        assert link.Dest[0].objgen == copy.pages[1].obj.objgen


@pytest.mark.parametrize("pages", [[0], [0, 1]])
@pytest.mark.parametrize("drawn_already", [False, True])
def test_filled_fields_still_show(copied, pages, drawn_already):
    pdf = new_pdf("", "")
    field = annotate(pdf, Subtype=Name.Widget, FT=Name.Tx, T="city", V=String("طرابلس"), F=4)
    if drawn_already:
        field.AP = Dictionary(N=form(pdf, "BT /F 14 Tf 2 5 Td (Tripoli) Tj ET", (0, 0, 80, 20)))
    pdf.Root.AcroForm = Dictionary(Fields=[field])
    result, notes = copied(data := saved(pdf), *pages)
    assert (seen(result)[538:578, 190:350] < 128).sum() > 100
    assert_looks_the_same(result, data)
    assert notes == "in.pdf (1): Form fields show their values, but can no longer be filled in."


@pytest.mark.parametrize("pages", [[0], [1], [0, 1]])
def test_a_signature_is_taken_out_and_the_user_is_told(copied, pages):
    pdf = new_pdf("", "")
    value = pdf.make_indirect(Dictionary(Type=Name.Sig, ByteRange=[0, 1, 2, 3], Contents="SECRET"))
    look = Dictionary(N=form(pdf, "0 0 80 20 re f", (0, 0, 80, 20)))
    field = annotate(pdf, Subtype=Name.Widget, FT=Name.Sig, T="signed", V=value, AP=look)
    pdf.Root.AcroForm = Dictionary(Fields=[field], SigFlags=3)
    pdf.Root.Perms = Dictionary(DocMDP=value)
    result, notes = copied(data := saved(pdf), *pages)
    assert not any(sign in everything_in(result) for sign in (b"SECRET", b"ByteRange", b"/Sig"))
    assert notes.startswith("in.pdf: The digital signature is taken out")
    assert notes.count("in.pdf") == 1
    assert_looks_the_same(result, data, pages[0])


def test_the_loss_of_a_password_is_told(copied):
    data = pdf_of(shade(9), encryption=pikepdf.Encryption(owner="x", user="pass"))
    assert (
        copied(data, password="pass")[1]
        == "in.pdf: The original has a password, but this copy has none."
    )


def test_an_ignored_zone_stays_in_sight_and_the_user_is_told(tmp_path):
    one, notes = sheet(page(zone(99, "نص"), Zone(ZoneKind.IGNORE, Box(0, 500, 99, 599)))), []
    export([one], tmp_path / "out.pdf", "pdf", tell=notes.append)
    assert notes == ["scan.png: Ignored zones cannot be searched, but the PDF still shows them."]


@pytest.mark.parametrize("size", [2, 3, 4, 5, 6, 8])
@pytest.mark.parametrize(("old", "new"), ["17", "38", "83", "41", "56", "70"])
def test_a_small_figure_retyped_in_place_is_not_carried_along(copied, size, old, new):
    before, after = (f"BT /F {size} Tf 100 100 Td ({figure}) Tj ET" for figure in (old, new))
    result, notes = copied(saved(new_pdf(f"{before} 1 g {BOX} 0 g {after}")))
    assert f"({old})".encode() not in everything_in(result)
    assert AS_PICTURE in notes


# Three letters like an E, drawn as filled paths.
OUTLINES = " ".join(
    f"q 1 0 0 1 {x} 100 cm 0 0 m 7 0 l 7 1.25 l 1.25 1.25 l 1.25 4.4 l 6 4.4 l 6 5.6 l 1.25 5.6 l "
    "1.25 8.75 l 7 8.75 l 7 10 l 0 10 l h f Q"
    for x in (100, 111, 122)
)


@pytest.mark.parametrize("cover", [BOX, f"1 g {BOX}", "95 95 m 175 95 l 175 115 l 95 115 l h f"])
def test_covered_words_that_are_drawn_as_outlines_are_not_carried_along(copied, cover):
    result, notes = copied(saved(new_pdf(f"{OUTLINES} {cover}")))
    assert b"8.75 l" not in everything_in(result)
    assert AS_PICTURE in notes


def test_outlines_that_show_and_unseen_boxes_are_copied_as_they_are(copied):
    boxes = " ".join(f"1 g {x} 20 20 20 re f" for x in (20, 60, 100, 140))
    result, notes = copied(saved(new_pdf(f"0.8 g {BOX} 0 g {OUTLINES} {boxes}")))
    assert b"8.75 l" in everything_in(result)
    assert AS_PICTURE not in notes
