import io

import numpy as np
import pikepdf
import pytest
from pikepdf import Array, Dictionary, Name

from mirqam.core.sources import source_from_bytes
from mirqam.core.sources.pdf_pages import keep_pages


def image(pdf, mark):
    return pdf.make_stream(
        mark * 10,
        Subtype=Name.Image,
        Width=len(mark),
        Height=10,
        ColorSpace=Name.DeviceGray,
        BitsPerComponent=8,
    )


def form(pdf, content, **entries):
    return pdf.make_stream(content, Subtype=Name.Form, BBox=[0, 0, 99, 99], **entries)


def tangled(way):
    """Three pages. All that belongs to the second alone says SECRET."""
    pdf = pikepdf.new()
    marks = b"first", b"SECRET", b"third"
    images = {f"/Im {n}": image(pdf, mark) for n, mark in enumerate(marks)}
    shared = pdf.make_indirect(Dictionary(XObject=images, Pattern={}))
    for n in range(3):
        page, content = pdf.add_blank_page(page_size=(99, 99)).obj, b"90 0 0 90 0 0 cm /Im#20%d Do"
        content %= n
        if way.startswith("form"):
            own = {"Resources": shared} if way == "form" else {}
            shared.XObject[f"/Fm{n}"], content = form(pdf, content, **own), b"/Fm%d%%note\nDo" % n
        elif way == "pattern":
            steps = {"PatternType": 1, "PaintType": 1, "TilingType": 1, "XStep": 99, "YStep": 99}
            shared.Pattern[f"/P{n}"] = form(pdf, content, Resources=shared, **steps)
            content = b"/Pattern cs /P%d scn 0 0 99 99 re f" % n
        page.Contents, page.Resources = pdf.make_stream(content), shared
        if way == "inherited":
            del page.Resources
            pdf.Root.Pages.Resources = shared
    first, second, third = (page.obj for page in pdf.pages)
    group = pdf.make_indirect(Dictionary(T="person"))
    fields = [
        pdf.make_indirect(
            Dictionary(Subtype=Name.Widget, FT=Name.Tx, Rect=[0, 0, 9, 9], T=value, V=value, P=page)
        )
        for value, page in (("mine", first), ("SECRET", second))
    ]
    group.Kids, fields[0].Parent, fields[1].Parent = fields, group, group
    fields[0].AP = Dictionary(N=form(pdf, b"0 0 9 9 re f", Resources=shared))
    pdf.Root.AcroForm = Dictionary(Fields=[group], XFA=pdf.make_stream(b"SECRET"), DR=shared)
    links = [
        Dictionary(Subtype=Name.Link, Rect=[0, 0, 9, 9], Dest=target)
        for target in (Array([second, Name.Fit]), "SECRET", "end")
    ]
    first.Annots, second.Annots = [fields[0], *links], [fields[1]]
    places = ["SECRET", [second, Name.Fit], "end", [third, Name.Fit]]
    pdf.Root.Names = Dictionary(Dests=Dictionary(Names=places))
    pdf.Root.StructTreeRoot = Dictionary(K=Dictionary(ActualText="SECRET", Pg=second))
    second.Thumb = image(pdf, b"SECRET")
    with pdf.open_outline() as outline:
        outline.root.append(pikepdf.OutlineItem("SECRET", 1))
    return saved(pdf)


def saved(pdf):
    file = io.BytesIO()
    pdf.save(file, compress_streams=False)
    return file.getvalue()


@pytest.mark.parametrize("way", ["shared", "inherited", "form", "form-borrowing", "pattern"])
@pytest.mark.parametrize("blanks", [False, True])
def test_nothing_of_the_other_pages_is_left_and_the_kept_look_the_same(way, blanks):
    whole = tangled(way)
    with pikepdf.open(io.BytesIO(whole), inherit_page_attributes=False) as pdf:
        keep_pages(pdf, [0, 2], blanks)
        cut = saved(pdf)
    assert b"SECRET" in whole and b"SECRET" not in cut
    before, after = source_from_bytes("a.pdf", whole), source_from_bytes("b.pdf", cut)
    assert len(after) == 2 + blanks
    for old, new in ((0, 0), (2, 1 + blanks)):
        assert before.image(old).min() < 255
        assert np.array_equal(before.image(old), after.image(new))


def test_a_kept_pages_fields_and_its_links_to_kept_pages_stay():
    with pikepdf.open(io.BytesIO(tangled("shared"))) as pdf:
        keep_pages(pdf, [0, 2])
        assert [str(kid.V) for kid in pdf.Root.AcroForm.Fields[0].Kids] == ["mine"]
        targets = [item.Dest[0].objgen for item in pdf.pages[0].Annots if "/Dest" in item]
        assert targets == [pdf.pages[1].objgen]
