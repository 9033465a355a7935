"""PDF/A: what a file may claim, and the entries that the claim needs.

Only what is known to conform is claimed: scans, and pages that were PDF/A already.
"""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import pikepdf
from pikepdf import Array, Dictionary, Name, OutlineItem, Stream
from PIL import ImageCms

from mirqam.core.export.options import NAME
from mirqam.core.export.pdf.images import is_sound_jpeg_2000, is_sound_profile
from mirqam.core.export.pdf.old_text import annotations, drop_keys, is_form, resources

_SIDES = 3, 14400  # Points.
_PRINTED = 4  # The flags of an annotation.
# What a scan's page and file may hold. Text is shown by none of these operators.
_OPERATORS = set(
    "q Q cm Do gs re m l c v y h n W W* f f* S s B g G rg RG w J j M d i BMC EMC MP "  # noqa: SIM905
    "BT ET Tf Td TD Tm T* Tc Tw Tz TL Ts Tr".split()
)
_STATE_KEYS = {"/Type", "/LW", "/LC", "/LJ", "/ML", "/SA", "/SM", "/CA", "/ca", "/AIS", "/BM"}
_BARRED_KEYS = {"/AA", "/PresSteps", "/OPI", "/Ref", "/PS", "/Subtype2", "/OC", "/F", "/AF"}
_FILTERS = {"/FlateDecode", "/DCTDecode", "/CCITTFaxDecode", "/JBIG2Decode", "/JPXDecode"}
_FILTERS |= {"/RunLengthDecode", "/ASCII85Decode", "/ASCIIHexDecode"}
_CATALOG_KEYS = {"/Type", "/Pages", "/Outlines", "/PageLabels", "/PageMode", "/PageLayout"}
_CATALOG_KEYS |= {"/Lang", "/Metadata", "/ViewerPreferences", "/Dests", "/Names", "/OpenAction"}
_CLAIM_KEYS = "pdfaid:part", "pdfaid:conformance", "pdfaid:rev"
_DUBLIN_CORE = "{http://purl.org/dc/elements/1.1/}"
_KEPT_METADATA = ("xmp:CreateDate", "xmp:ModifyDate", "xmp:CreatorTool", "pdf:Keywords")
_KNOWN_SCHEMAS = (_DUBLIN_CORE, "{http://ns.adobe.com/xap/1.0/", "{http://ns.adobe.com/pdf/1.3/}")
_WHITE = [0.9505, 1, 1.089]
_TO_XYZ = [0.4124, 0.2126, 0.0193, 0.3576, 0.7152, 0.1192, 0.1805, 0.0722, 0.9505]


class Claim(NamedTuple):
    """A level of PDF/A, with the number of colours of the device that the file is meant for."""

    part: str = "2"
    conformance: str = "B"
    revision: str = ""
    colours: int = 3


def claim_of(pdf: pikepdf.Pdf) -> Claim | None:
    """What a copy of the file may claim. Level A needs the tags, which a copy loses."""
    meta = pdf.open_metadata()
    part, level, year = (str(meta.get(key, "")) for key in _CLAIM_KEYS)
    profiles = (one.get(Name.DestOutputProfile) for one in pdf.Root.get(Name.OutputIntents, []))
    colours = next((int(one.N) for one in profiles if one is not None), 0)
    return Claim(part, level.replace("A", "B"), year, colours) if part else None


def is_plain_page(page: pikepdf.Page) -> bool:
    """Whether a page has only links, shapes and images of the kinds that PDF/A-2 allows."""
    links = (
        one.get(Name.Subtype) == Name.Link and _is_plain_link(one) for one in annotations(page)
    )
    return all(links) and _is_plain_drawing(page.obj)


def is_plain_file(pdf: pikepdf.Pdf) -> bool:
    """Whether all that a file has beside its pages can stay in PDF/A-2."""
    root, opening = pdf.Root, pdf.Root.get(Name.OpenAction)
    return (
        pdf.pdf_version < "2"
        and root.keys() <= _CATALOG_KEYS
        and root.get(Name.Names, Dictionary()).keys() <= {"/Dests"}
        and (not isinstance(opening, Dictionary) or _is_plain_link(Dictionary(A=opening)))
        and all(_is_plain_link(item.obj) for item in _flattened(pdf.open_outline().root))
        and all(key.startswith(_KNOWN_SCHEMAS) for key in pdf.open_metadata())
    )


def has_fit_sizes(pdf: pikepdf.Pdf) -> bool:
    boxes = (pikepdf.Rectangle(page.mediabox) for page in pdf.pages)
    return all(_SIDES[0] <= side <= _SIDES[1] for box in boxes for side in (box.width, box.height))


def _flattened(items: Iterable[OutlineItem]) -> Iterator[OutlineItem]:
    for item in items:
        yield item
        yield from _flattened(item.children)


def _is_plain_link(link: Any) -> bool:
    action = link.get(Name.A, Dictionary(S=Name.GoTo))
    leads_on = Name.Next in action or bool(link.keys() & {"/AA", "/AP", "/OC"})
    return action.get(Name.S) in (Name.GoTo, Name.URI) and not leads_on


def _is_plain_drawing(owner: Any) -> bool:
    space = owner.get(Name.Group, Dictionary()).get(Name.CS, Name.DeviceRGB)
    states = [state for _, state in resources(owner, "/ExtGState").items()]
    return (
        not owner.keys() & _BARRED_KEYS
        and Name.Resources in owner
        and _is_plain_space(space)
        and all(_is_plain_space(one) for _, one in resources(owner, "/ColorSpace").items())
        and all(
            one.keys() <= _STATE_KEYS and one.get(Name.BM) in (None, Name.Normal) for one in states
        )
        and all(str(step.operator) in _OPERATORS for step in pikepdf.parse_content_stream(owner))
        and all(
            _is_plain_drawing(item) if is_form(item) else _is_plain_image(item)
            for _, item in resources(owner, "/XObject").items()
        )
    )


def _is_plain_image(image: Any) -> bool:
    drop_keys(image, {"/Interpolate", "/Intent"})  # Hints to a viewer, which PDF/A restricts.
    named = image.get(Name.Filter, Array())
    filters = {str(one) for one in (named if isinstance(named, Array) else [named])}
    masks = (image.get(key) for key in (Name.SMask, Name.Mask))
    return (
        image.get(Name.Subtype) == Name.Image
        and not image.keys() & _BARRED_KEYS
        and filters <= _FILTERS
        and ("/JPXDecode" not in filters or is_sound_jpeg_2000(image.read_raw_bytes()))
        and _is_plain_space(image.get(Name.ColorSpace, Name.DeviceGray))
        and all(_is_plain_image(mask) for mask in masks if isinstance(mask, Stream))
    )


def _is_plain_space(space: Any) -> bool:
    kind = space[0] if isinstance(space, Array) else space
    if kind == Name.ICCBased:
        return is_sound_profile(space[1].read_bytes(), int(space[1].N))
    if kind == Name.Indexed:
        return _is_plain_space(space[1])
    return kind in (Name.DeviceGray, Name.DeviceRGB, Name.CalGray, Name.CalRGB)


def describe(pdf: pikepdf.Pdf, title: str, author: str, claim: Claim | None) -> None:
    """Write the title, the author and the claim, alike in both places that hold metadata."""
    for key, text in {"/Title": title, "/Author": author, "/Producer": NAME}.items():
        if text:
            pdf.docinfo[key] = text
    if not (claim or Name.Metadata in pdf.Root):
        return
    is_new = claim is not None and not pdf.open_metadata().get("pdfaid:part")
    entries = [*_without_metadata(pdf).items()] if is_new else []
    entries += [
        ("dc:title", title),
        ("dc:creator", [author] * bool(author)),
        ("pdf:Producer", NAME),
    ]
    entries += zip(_CLAIM_KEYS, claim or (), strict=False)
    with pdf.open_metadata(set_pikepdf_as_editor=False, update_docinfo=False) as meta:
        if is_new:
            meta.load_from_docinfo(pdf.docinfo)
        for key in filter(meta.__contains__, _CLAIM_KEYS):
            del meta[key]
        meta.update((key, value) for key, value in entries if value)
    if claim and claim.part == "4":
        del pdf.docinfo


def _without_metadata(pdf: pikepdf.Pdf) -> dict[str, Any]:
    """Take out the XMP, which may be malformed, and return what it says of the document."""
    meta = pdf.open_metadata()
    keys = [key for key in meta if key.startswith(_DUBLIN_CORE)] + [*_KEPT_METADATA]
    kept = {key: meta.get(key) for key in keys}
    drop_keys(pdf.Root, {"/Metadata"})
    return kept


def conform(pdf: pikepdf.Pdf, claim: Claim) -> None:
    """Say what the file's colours mean, and give annotations what the claim asks of them."""
    if Name.OutputIntents not in pdf.Root and claim.part != "1":
        profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
        intent = Dictionary(Type=Name.OutputIntent, S=Name.GTS_PDFA1)
        intent.OutputConditionIdentifier = "sRGB"
        intent.DestOutputProfile = pdf.make_stream(profile, N=3)
        pdf.Root.OutputIntents = [intent]
    for page in pdf.pages:
        if claim.colours != 3 and Name.Scan in resources(page.obj, "/XObject"):
            page.Resources.ColorSpace = _screen_colours()
        for annotation in annotations(page):
            if annotation.get(Name.Subtype) == Name.Link:
                annotation.F = _PRINTED
            is_bare = annotation.get(Name.Subtype) == Name.Highlight and Name.AP not in annotation
            if is_bare and claim.part != "1":  # The first part has no transparency.
                annotation.AP = Dictionary(N=_highlight(pdf))


def _screen_colours() -> Dictionary:
    return Dictionary(
        DefaultRGB=[Name.CalRGB, Dictionary(WhitePoint=_WHITE, Gamma=[2.2] * 3, Matrix=_TO_XYZ)],
        DefaultGray=[Name.CalGray, Dictionary(WhitePoint=_WHITE, Gamma=2.2)],
    )


def _highlight(pdf: pikepdf.Pdf) -> Stream:
    own = Dictionary(ExtGState={"/Tint": {"/BM": Name.Multiply}}, ColorSpace=_screen_colours())
    content = b"/Tint gs 1 1 0 rg 0 0 1 1 re f"
    return pdf.make_stream(content, Subtype=Name.Form, BBox=[0, 0, 1, 1], Resources=own)
