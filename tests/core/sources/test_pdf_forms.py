"""Filled form fields are drawn as a viewer shows them, and read."""

import io
import zipfile

import numpy as np
import pikepdf
import pytest
from pikepdf import Dictionary, Name

from mirqam.core import pipeline
from mirqam.core.errors import SourceError
from mirqam.core.sources import Scan, open_source, source_from_bytes
from tests.files import pdf_of

pytestmark = pytest.mark.filterwarnings("ignore:This document has .* form widget")


def form_of(*notes, form=None, content=b"", rotate=0, **saving):
    """A page with a field on each row. Bytes in `N` become its stored appearance."""
    pdf, file = pikepdf.new(), io.BytesIO()
    pdf.add_blank_page()
    page = pdf.add_blank_page(page_size=(288, 288)).obj
    page.Contents, page.Rotate = pdf.make_stream(content), rotate
    font = Dictionary(Type=Name.Font, Subtype=Name.Type1, BaseFont=Name.Helvetica)

    def stored(steps):
        resources = Dictionary(Font={"/F": font})
        return pdf.make_stream(steps, Subtype=Name.Form, BBox=[0, 0, 200, 24], Resources=resources)

    page.Annots = pikepdf.Array()
    for row, note in enumerate(map(dict, notes)):
        if isinstance(normal := note.pop("N", None), dict):
            note["AP"] = Dictionary(N={state: stored(steps) for state, steps in normal.items()})
        elif normal is not None:
            note["AP"] = Dictionary(N=stored(normal))
        place = [40, 240 - 30 * row, 240, 264 - 30 * row]
        entries = {"Subtype": Name.Widget, "FT": Name.Tx, "Rect": place, "Q": 2} | note
        page.Annots.append(pdf.make_indirect(Dictionary(**entries)))
    if form is not None:
        pdf.Root.AcroForm = Dictionary(Fields=list(page.Annots), **form)
    pdf.save(file, **saving)
    return file.getvalue()


def showing(text):
    return f"BT /F 12 Tf 4 8 Td ({text}) Tj ET".encode()


def scan_of(*notes, password=None, **options):
    return Scan(source_from_bytes("form.pdf", form_of(*notes, **options), password), 1)


def shown(*notes, **options):
    """The glyphs that can be seen, from the left."""
    scan = scan_of(*notes, **options)
    glyphs = scan.glyphs(scan.image().shape[1::-1])
    return "".join(g.text for g in sorted(glyphs, key=lambda g: g.origin) if not g.hidden)


def test_a_filled_form_is_read(tmp_path):
    fields = [
        {"V": "قارئ تجريبي من طرابلس"},
        {"V": "رقم الطلب 48213 (عاجل)"},
        {"FT": Name.Ch, "Opt": [["a", "معلم"], ["b", "مهندس زراعي"]], "V": "b"},
        {"V": "ذهب الطالب إلى المكتبة صباحا وراجع كتاب التاريخ كله", "Ff": 1 << 12}
        | {"Rect": [90, 120, 240, 170]},
        {"V": "Public library", "N": showing("Public library"), "Rect": [40, 80, 240, 104]},
    ]
    (path := tmp_path / "form.pdf").write_bytes(form_of(*fields, form={}))
    text = " ".join(pipeline.read(path)[1].text.split())
    for value in ("مهندس زراعي", *(field["V"] for field in fields if "FT" not in field)):
        assert value in text


STATES = {"/Yes": showing("on"), "/Off": showing("off")}


@pytest.mark.parametrize(
    ("field", "form", "wanted"),
    [
        ({"V": "raw", "N": showing("stored")}, {}, "stored"),
        ({"V": "raw", "N": showing("stored")}, None, "stored"),
        ({"V": "new", "N": showing("stale")}, {"NeedAppearances": True}, "new"),
        ({"Parent": Dictionary(V="inherited")}, {}, "inherited"),
        ({"V": "0123456789" * 6}, {}, "0123456789" * 6),
        ({"V": "2718", "Ff": 1 << 24, "MaxLen": 8}, {}, "2718"),
        ({"V": "secret", "Ff": 1 << 13}, {}, "******"),
        ({"V": "hidden", "F": 2}, {}, ""),
        ({"V": "unviewed", "F": 32}, {}, ""),
        ({"V": "white", "DA": "/F 12 Tf 1 g"}, {}, ""),
        ({"FT": Name.Btn, "AS": Name.Yes, "N": STATES}, {"NeedAppearances": True}, "on"),
        ({"FT": Name.Btn, "AS": Name.Off, "V": Name.Yes, "N": STATES}, {}, "off"),
        ({"V": "odd", "MK": 3, "Ff": "x", "DA": [], "Parent": 1, "AP": Name.N}, {}, "odd"),
        ({"V": "nowhere", "Rect": [1]}, {}, ""),
    ],
)
def test_a_field_shows_what_a_viewer_shows(field, form, wanted):
    assert shown(field, form=form) == wanted


@pytest.mark.parametrize("content", [b".5 0 0 .5 0 0 cm q q", b"Q Q .5 0 0 .5 0 0 cm"])
def test_what_the_page_leaves_unrestored_does_not_move_a_field(content):
    plain = scan_of({"V": "value"}).image()
    assert plain.min() == 0
    assert np.array_equal(scan_of({"V": "value"}, content=content).image(), plain)


def test_a_field_turns_with_its_page():
    field = {"V": "value", "Rect": [40, 40, 64, 240], "MK": Dictionary(R=90)}
    rows, columns = np.nonzero(scan_of(field, rotate=90).image() < 128)
    assert np.ptp(columns) > 2 * np.ptp(rows)


@pytest.mark.parametrize(("state", "is_ticked"), [(Name.Yes, True), (Name.Off, False)])
def test_a_check_box_with_no_appearance_is_ticked(state, is_ticked):
    assert (scan_of({"FT": Name.Btn, "V": state}).image().min() < 128) == is_ticked


def test_fields_and_the_boxes_that_cover_them_keep_their_order():
    field = {"V": "value", "Rect": [40, 40, 240, 64]}
    box = {"Subtype": Name.Square, "N": b"1 g 0 0 200 24 re f", "Rect": field["Rect"]}
    assert (scan_of(field, box).image().min(), shown(field, box)) == (255, "")
    assert scan_of(box, field).image().min() == 0


@pytest.mark.filterwarnings("error")
def test_each_page_of_a_long_form_shows_its_own_fields():
    pdf, file = pikepdf.new(), io.BytesIO()
    for value in ("one", "two", "three"):
        pdf.add_pages_from(pikepdf.open(io.BytesIO(form_of({"V": value, "T": value}, form={}))))
    pdf.save(file)
    glyphs = Scan(source_from_bytes("form.pdf", file.getvalue()), 3).glyphs((1200, 1200))
    assert "".join(glyph.text for glyph in glyphs) == "two"


def test_the_fields_of_a_protected_file_are_drawn():
    lock = pikepdf.Encryption(owner="x", user="سر")
    assert shown({"V": "value"}, encryption=lock, password="سر") == "value"


def test_a_script_does_not_change_a_value():
    script = Dictionary(S=Name.JavaScript, JS="event.value = 'ran'")
    assert shown({"V": "value", "AA": Dictionary(F=script, C=script)}, form={}) == "value"


def test_a_scan_with_a_field_keeps_its_size():
    file = io.BytesIO()
    with pikepdf.open(io.BytesIO(pdf_of(np.full((300, 400), 255, np.uint8), points=0.7))) as pdf:
        field = Dictionary(Subtype=Name.Widget, FT=Name.Tx, V="value", Rect=[9, 9, 99, 33])
        pdf.pages[0].Annots = [field]
        pdf.save(file)
    image = source_from_bytes("form.pdf", file.getvalue()).image(0)
    assert (image.shape, image.min() < 128) == ((300, 400), True)


BROKEN_CONTENTS = {
    "null": lambda pdf: None,
    "number": lambda pdf: 3,
    "dictionary": lambda pdf: Dictionary(A=1),
    "bad compression": lambda pdf: pdf.make_stream(b"q Q", Filter=Name.FlateDecode),
    "unknown filter": lambda pdf: pdf.make_stream(b"q Q", Filter=Name.Unknown),
    "unclosed string": lambda pdf: pdf.make_stream(b"(text"),
    "unclosed image": lambda pdf: pdf.make_stream(b"BI /W 1 ID xx"),
}


@pytest.mark.filterwarnings("ignore:Unexpected end of stream")
@pytest.mark.parametrize("broken", BROKEN_CONTENTS.values(), ids=BROKEN_CONTENTS)
def test_a_page_with_broken_content_shows_its_drawing_and_its_fields(broken):
    sound, file = form_of({"V": "value"}, content=b"10 10 50 50 re f"), io.BytesIO()
    with pikepdf.open(io.BytesIO(sound)) as pdf:
        page = pdf.pages[1].obj
        page.Contents = pikepdf.Array([page.Contents, broken(pdf)])
        pdf.save(file, compress_streams=False, stream_decode_level=pikepdf.StreamDecodeLevel.none)
    wanted, image = (source_from_bytes("a.pdf", data).image(1) for data in (sound, file.getvalue()))
    assert np.array_equal(image, wanted)


@pytest.mark.parametrize("part", [b"/Count", b"]", b">>"])
def test_a_form_with_a_fault_that_viewers_forgive_is_read(part):
    sound = form_of({"V": "value"})
    start = sound.index(b"/Count")
    broken = sound[:start] + sound[start:].replace(part, b" " * len(part), 1)
    wanted, image = (source_from_bytes("a.pdf", data).image(1) for data in (sound, broken))
    assert np.array_equal(image, wanted)


@pytest.mark.parametrize("value", ["Иван", "رقم 北京", "राम", "שלום"])
def test_a_value_that_cannot_be_drawn_is_refused_with_the_remedy(tmp_path, value):
    (path := tmp_path / "form.pdf").write_bytes(form_of({"V": value}))
    with pytest.raises(SourceError, match="print it to a new PDF"):
        open_source(path)
    assert source_from_bytes("stored.pdf", path.read_bytes()).image(1).size  # As in a document.


def test_values_that_are_drawn_or_hidden_are_not_refused(tmp_path):
    arabic = "".join(map(chr, [*range(0x621, 0x63B), *range(0x641, 0x64B)])) + "پچژکگی"
    joined = " ".join(f"{letter} {letter * 3} ل{letter} بل{letter}" for letter in arabic)
    fields = {"V": f"{joined} ١٢۴ José"}, {"V": "北京", "N": showing("x")}, {"V": "北京", "F": 2}
    (path := tmp_path / "form.pdf").write_bytes(form_of(*fields, form={"XFA": []}))
    assert len(open_source(path)) == 2


def test_a_purely_xfa_form_is_refused_with_the_remedy(tmp_path):
    with pikepdf.open(io.BytesIO(form_of(form={"XFA": []}))) as pdf:
        pdf.Root.NeedsRendering = True
        pdf.save(path := tmp_path / "form.pdf")
    with pytest.raises(SourceError, match="print it to a new PDF"):
        open_source(path)


def test_a_form_in_an_archive_is_refused_like_any_other(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "forms.zip", "w") as archive:
        archive.writestr("1.pdf", form_of({"V": "value"}))
    assert len(open_source(path)) == 2
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("2.pdf", form_of({"V": "北京"}))
    with pytest.raises(SourceError, match=r"forms\.zip/2\.pdf is a form"):
        open_source(path)
    assert len(source_from_bytes("stored.zip", path.read_bytes())) == 4
