"""The Word file round the text: a blank one or the user's template, and the parts added to it."""

import io
import uuid
import zipfile
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import docx
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part, XmlPart
from docx.oxml.ns import qn
from docx.parts.numbering import NumberingPart

from mirqam.core.errors import ExportError
from mirqam.core.export.typeset.book import USUAL_PAGE
from mirqam.core.export.typeset.faces import Face
from mirqam.core.export.typeset.model import TWIPS, Section
from mirqam.core.export.word.styles import element, value
from mirqam.core.geometry import Box
from mirqam.core.sheet import Details

_LARGEST_TEMPLATE = 200 << 20  # Bytes, unpacked.
_TEMPLATE = CONTENT_TYPE.WML_DOCUMENT_MAIN.replace(".document.", ".template.")
_FONT = "application/vnd.openxmlformats-officedocument.obfuscatedFont"
_SEPARATORS = {-1: "separator", 0: "continuationSeparator"}
# What a template gives. Its text, notes, comments, pictures and properties stay behind.
_KEPT = {"styles", "numbering", "theme", "fontTable", "header", "footer"}
_KEPT_SETTINGS = "w:mirrorMargins | w:gutterAtTop | w:defaultTabStop | w:evenAndOddHeaders"


def blank_document(template: Path | None) -> Any:
    """A document with no text, and only the settings of its last section."""
    document = _opened(template) if template else docx.Document()
    part, body = document.part, document.element.body
    settings = document.settings.element.xpath(_KEPT_SETTINGS)
    last = body.get_or_add_sectPr()
    for section in reversed(document.sections):  # A section shows the headers of the one before.
        for named in section._sectPr.xpath("w:headerReference | w:footerReference"):
            if all(
                own.get(qn("w:type")) != named.get(qn("w:type")) for own in last.findall(named.tag)
            ):
                last.insert(0, named)
    body[:] = [last]
    for key, link in list(part.rels.items()):
        kind = link.reltype.rpartition("/")[2]
        is_unused = kind in ("header", "footer") and key not in last.xpath("*/@r:id")
        if kind not in _KEPT or is_unused:
            del part.rels[key]
    for named in document.element.xpath(".//*[@r:id]"):  # Such as a printer's settings.
        if named.get(qn("r:id")) not in part.rels:
            named.getparent().remove(named)  # Word takes a reference to nothing for damage.
    for key, link in list(part.package.rels.items()):
        if link.reltype != RELATIONSHIP_TYPE.OFFICE_DOCUMENT:
            del part.package.rels[key]
    document.settings.element[:] = settings
    if all(link.reltype != RELATIONSHIP_TYPE.NUMBERING for link in part.rels.values()):
        address, root = PackURI("/word/numbering.xml"), element("<w:numbering/>")
        numbering = NumberingPart(address, CONTENT_TYPE.WML_NUMBERING, root, part.package)
        part.relate_to(numbering, RELATIONSHIP_TYPE.NUMBERING)
    if not template:
        part.numbering_part.element.clear()
    return document


def _opened(template: Path) -> Any:
    file = io.BytesIO()
    try:
        with zipfile.ZipFile(template) as old, zipfile.ZipFile(file, "w") as new:
            if sum(member.file_size for member in old.infolist()) > _LARGEST_TEMPLATE:
                raise ValueError("too large")
            for name in old.namelist():
                data = old.read(name)
                if name == "[Content_Types].xml":
                    data = data.replace(_TEMPLATE.encode(), CONTENT_TYPE.WML_DOCUMENT_MAIN.encode())
                new.writestr(name, data)
        document = docx.Document(file)
        page_of(document)
    except OSError as error:
        raise ExportError(
            "The Word template {path} cannot be opened ({reason}): choose it again.",
            path=template,
            reason=error.strerror,
        ) from error
    except Exception as error:  # Each of the libraries under python-docx has errors of its own.
        raise ExportError(
            "{path} cannot be used as a Word template: save it from Word as .dotx or .docx, "
            "with no macros and no password.",
            path=template,
        ) from error
    return document


def page_of(document: Any) -> Section:
    """The paper and margins of a document's last section. The area is that of one column."""
    document.element.body.get_or_add_sectPr()
    own = document.sections[-1]
    margins = own.left_margin, own.top_margin, own.right_margin, own.bottom_margin
    if None in (sides := (own.page_width, own.page_height, *margins)):
        return USUAL_PAGE
    width, height, left, top, right, bottom = (abs(round(side.pt * TWIPS)) for side in sides)
    count = max(map(int, own._sectPr.xpath("w:cols/@w:num")), default=1)
    text = (width - left - right - (count - 1) * 36 * TWIPS) // max(count, 1)
    return Section((width, height), Box(left, top, left + text, height - bottom), [])


def add_part(document: Any, name: str, kind: str, xml: str) -> str:
    """Add a header, a footer or the footnotes, and return the id by which the text refers to it."""
    content = getattr(CONTENT_TYPE, f"WML_{kind.upper()}")
    part = XmlPart(PackURI(f"/word/{name}.xml"), content, element(xml), document.part.package)
    document.part.rels.add_relationship(getattr(RELATIONSHIP_TYPE, kind.upper()), part, name)
    return name


def add_footnotes(document: Any, notes: list[str]) -> None:
    """Add the footnotes part, from each note's paragraph. Notes are numbered from 1."""
    rules = "".join(
        f'<w:footnote w:type="{kind}" w:id="{key}">'
        f"<w:p><w:pPr><w:bidi/></w:pPr><w:r><w:{kind}/></w:r></w:p></w:footnote>"
        for key, kind in _SEPARATORS.items()
    )
    texts = (f'<w:footnote w:id="{key}">{note}</w:footnote>' for key, note in enumerate(notes, 1))
    xml = f"<w:footnotes>{rules}{''.join(texts)}</w:footnotes>"
    add_part(document, "footnotes", "footnotes", xml)


def add_fonts(document: Any, faces: Iterable[Face]) -> None:
    """Put fonts in the file, scrambled as the format demands."""
    root, package = element("<w:fonts/>"), document.part.package
    part = XmlPart(PackURI("/word/fontTable.xml"), CONTENT_TYPE.WML_FONT_TABLE, root, package)
    for face in faces:
        files = ""
        for weight, file, data in zip(("Regular", "Bold"), face.files, face.data(), strict=False):
            key = uuid.uuid5(uuid.NAMESPACE_OID, file)
            head = bytes(a ^ b for a, b in zip(data, 2 * key.bytes[::-1], strict=False))
            font = Part(PackURI(f"/word/fonts/{file}.odttf"), _FONT, head + data[32:], package)
            link = part.relate_to(font, RELATIONSHIP_TYPE.FONT)
            files += f'<w:embed{weight} r:id="{link}" w:fontKey="{{{str(key).upper()}}}"/>'
        other = value("altName", face.stand_in)
        root.append(element(f'<w:font w:name="{face.name}">{other}{files}</w:font>'))
    for name, link in list(document.part.rels.items()):
        if link.reltype == RELATIONSHIP_TYPE.FONT_TABLE:
            del document.part.rels[name]
    document.part.relate_to(part, RELATIONSHIP_TYPE.FONT_TABLE)


def describe(document: Any, details: Details, language: str) -> None:
    about = document.core_properties
    about.title, about.author = details.title[:255], details.author[:255]  # Word's limit.
    about.last_modified_by, about.language = "", language
    about.created = about.modified = datetime.now(UTC)


def set_up(document: Any, has_fonts: bool, has_notes: bool, has_contents: bool) -> None:
    """Write the settings, in the order that the schema demands."""
    named = "".join(f'<w:footnote w:id="{key}"/>' for key in _SEPARATORS)
    modes = {"compatibilityMode": 15, "enableOpenTypeFeatures": 1}
    modes["overrideTableStyleFontSizeAndJustification"] = 1
    compatible = "".join(
        f'<w:compatSetting w:name="{name}" w:uri="http://schemas.microsoft.com/office/word" '
        f'w:val="{own}"/>'
        for name, own in modes.items()
    )
    xml = (
        value("updateFields", "true") * has_contents  # Only Word knows where its pages break.
        + f"<w:footnotePr>{named}</w:footnotePr>" * has_notes
        + f"<w:compat>{compatible}</w:compat>"
    )
    settings = document.settings.element
    settings[:0] = [element("<w:embedTrueTypeFonts/>")] * has_fonts
    settings.extend(element(f"<w:settings>{xml}</w:settings>"))
