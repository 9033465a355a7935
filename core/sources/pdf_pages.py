"""Cuts a PDF down to chosen pages, so that it holds nothing of the others.

Deleting a page is not enough. Its images stay in a /Resources that other pages share, and links,
form fields, outlines and tags still lead to it. So only what the chosen pages need is kept.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name, Stream

_BOXES = {"/MediaBox", "/CropBox", "/BleedBox", "/TrimBox", "/ArtBox", "/Rotate", "/UserUnit"}
_PAGE_KEYS = {"/Type", "/Parent", "/Contents", "/Resources", "/Group", "/Annots", *_BOXES}
_TREE_KEYS = {"/Type", "/Parent", "/Kids", "/Count", *_BOXES}
_ROOT_KEYS = {"/Type", "/Pages", "/AcroForm", "/OCProperties", "/OutputIntents", "/Lang"}
_FORM_KEYS = {"/Fields", "/DA", "/DR", "/Q", "/NeedAppearances"}
_NAMED_KINDS = ("/XObject", "/Font", "/Pattern", "/Shading", "/ExtGState", "/Properties")
# A name in a content stream, and the operator that draws it if it is an image or a form.
_NAME = re.compile(rb"(/[^\0\s/<>\[\](){}%]*+)(?:[\0\s]|%[^\r\n]*+)*+(Do)?")
_ESCAPE = re.compile(rb"#([0-9A-Fa-f]{2})")
_DEEPEST = 64  # Of trees of pages, fields and forms.

_Key = tuple[int, int]  # An object's number and generation.
_Used = set[tuple[str, str]]  # The kinds and names of resources.


def keep_pages(pdf: pikepdf.Pdf, indices: Collection[int], blanks: bool = False) -> None:
    """Remove from `pdf`, in place, all that the pages with these indices do not need.

    They stay in their order and look the same. With `blanks`, an empty page stands in for each of
    the others, so that no page's number changes. Raises `pikepdf.PdfError` on a damaged file.
    """
    pages, chosen = [page.obj for page in pdf.pages], set(indices)
    kept = [page for index, page in enumerate(pages) if index in chosen]
    dropped = [page for index, page in enumerate(pages) if index not in chosen]
    _lend_form_resources(pdf, kept)
    prune_resources(kept)
    for page in kept:
        _keep_keys(page, _PAGE_KEYS)
    _prune_annotations(pdf, kept, dropped)
    for page in dropped:
        _keep_keys(page, {"/Type", "/Parent"})
        page.MediaBox, page.Resources = [0, 0, 72, 72], Dictionary()
    for node in {node.objgen: node for page in pages for node in _ancestors(page)}.values():
        _keep_keys(node, _TREE_KEYS)
    _keep_keys(pdf.Root, _ROOT_KEYS)
    if not blanks:
        for index in sorted(set(range(len(pages))) - chosen, reverse=True):
            del pdf.pages[index]


def prune_resources(pages: Iterable[Any]) -> None:
    """Give each page dictionary a /Resources with only what it draws."""
    pruner = _ResourcePruner()
    for page in pages:
        pruner.prune_page(page)


def pages_cut_from_others(pdf: pikepdf.Pdf, indices: Collection[int]) -> set[int]:
    """Those of these pages that show one part of a drawing, while some other page shows another.

    Programs that split a spread do it so. Only as an image is such a page free of its other half.
    """
    views: dict[frozenset[_Key], dict[int, object]] = {}
    for index, page in enumerate(page.obj for page in pdf.pages):
        with suppress(pikepdf.PdfError, AttributeError, TypeError, ValueError):
            streams = _streams(page.get("/Contents"))
            steps = b"".join(stream.read_bytes() for stream in streams)
            images = page.get("/Resources", Dictionary()).get("/XObject", Dictionary())
            names = [name for kind, name in _names_in(page.get("/Contents")) if kind == "/XObject"]
            drawn = [] if b"BT" in steps else _members(Array([images.get(n) for n in names]))
            box = repr(page.get("/CropBox", page.get("/MediaBox")))
            drawing = frozenset(item.objgen for item in drawn or streams)
            views.setdefault(drawing, {})[index] = hash(steps), box
    found: set[int] = set()
    for pages in (pages for drawing, pages in views.items() if drawing):
        shown = {view for index, view in pages.items() if index in indices}
        if not shown.issuperset(pages.values()):
            found |= {index for index in pages if index in indices}
    return found


class _ResourcePruner:
    """Gives each page, form, pattern and font a /Resources with only what it draws."""

    def __init__(self) -> None:
        self._borrowed: dict[_Key, _Used] = {}

    def prune_page(self, page: Any) -> None:
        holder = next((node for node in (page, *_ancestors(page)) if "/Resources" in node), page)
        used = _names_in(page.get("/Contents"))
        for annotation in _members(page.get("/Annots")):
            for look in _appearances(annotation):
                used |= self._prune(look, 0)
        page.Resources, _ = self._pruned(holder.get("/Resources"), used, 0)

    def _prune(self, item: Any, depth: int) -> _Used:
        """Prune one resource. Returns the names that it leaves to the page's /Resources."""
        if item.objgen in self._borrowed or depth > _DEEPEST:
            return self._borrowed.get(item.objgen, set())
        if item.is_indirect:
            self._borrowed[item.objgen] = set()  # A form may draw itself.
        for key in {"/PieceInfo", "/Metadata", "/Alternates"} & item.keys():
            del item[key]
        mask = item.get("/SMask")
        if isinstance(mask, Dictionary) and isinstance(mask.get("/G"), Stream):
            used = self._prune(mask.G, depth + 1)
        elif "/CharProcs" in item:
            used = _names_in(item.CharProcs)
        else:
            draws = isinstance(item, Stream) and item.get("/Subtype") != Name.Image
            used = _names_in(item) if draws else set()
        if "/Resources" in item:
            item.Resources, used = self._pruned(item.Resources, used, depth + 1)
        if item.is_indirect:
            self._borrowed[item.objgen] = used
        return used

    def _pruned(self, resources: Any, used: _Used, depth: int) -> tuple[Dictionary, _Used]:
        """A copy of `resources` with only the `used` ones, and the names that it lacks."""
        resources = resources if isinstance(resources, Dictionary) else Dictionary()
        kinds = [kind for kind in _NAMED_KINDS if isinstance(resources.get(kind), Dictionary)]
        pruned = Dictionary({kind: Dictionary() for kind in kinds})
        for key in {"/ColorSpace", "/ProcSet"} & resources.keys():
            pruned[key] = resources[key]
        waiting, seen, lacking = list(used), set(used), set()
        while waiting:
            kind, name = waiting.pop()
            item = resources[kind].get(name) if kind in kinds else None
            if isinstance(item, Dictionary | Stream):
                pruned[kind][name] = item
                more = self._prune(item, depth) - seen
                waiting += more
                seen |= more
            elif kind not in kinds:
                lacking.add((kind, name))
        return pruned, lacking


def _names_in(content: Any) -> _Used:
    """The resources that some content streams name. A search also works where parsing fails."""
    data = b"\n".join(stream.read_bytes() for stream in _streams(content))
    used: _Used = set()
    for spelt, drawn in set(_NAME.findall(data)):
        name = _ESCAPE.sub(lambda code: bytes([int(code[1], 16)]), spelt)
        kinds = _NAMED_KINDS[:1] if drawn else _NAMED_KINDS[1:]
        used |= {(kind, name.decode(errors="surrogateescape")) for kind in kinds}
    return used


def _streams(content: Any) -> list[Any]:
    found = [content] if isinstance(content, Stream) else _members(content)
    return [item for item in found if isinstance(item, Stream)]


def _appearances(annotation: Any) -> Iterator[Any]:
    for look in _members(annotation.get("/AP")):
        yield from _streams(look)
    yield from _streams(annotation.get("/MK"))  # A button's icons.


def _lend_form_resources(pdf: pikepdf.Pdf, pages: list[Any]) -> None:
    """Give the form's default resources to the fields that rely on them, before they are cut."""
    form = pdf.Root.get("/AcroForm")
    if isinstance(form, Dictionary) and "/DR" in form:
        for item in (item for page in pages for item in _members(page.get("/Annots"))):
            for look in _appearances(item) if item.get("/Subtype") == Name.Widget else ():
                look.Resources = look.get("/Resources", form.DR)


def _prune_annotations(pdf: pikepdf.Pdf, kept: list[Any], dropped: list[Any]) -> None:
    """Keep the comments, links and form fields of the kept pages, and cut their ties to others."""
    annotations = [item for page in kept for item in _members(page.get("/Annots"))]
    fields = {node.objgen: node for item in annotations for node in _ancestors(item)}
    needed = {item.objgen for item in annotations} | fields.keys()
    pages = {page.objgen for page in kept}
    destinations = named_destinations(pdf)
    for item in (*annotations, *fields.values()):
        _prune_actions(item, destinations, pages)
        if "/Kids" in item:
            item.Kids = [kid for kid in _members(item.Kids) if kid.objgen in needed]
    for item in (item for page in dropped for item in _members(page.get("/Annots"))):
        if item.is_indirect and item.objgen not in needed:  # A reply may still refer to it.
            _keep_keys(item, ())
    if isinstance(form := pdf.Root.get("/AcroForm"), Dictionary):
        _keep_keys(form, _FORM_KEYS)
        form.Fields = [field for field in _members(form.get("/Fields")) if field.objgen in needed]
        for holder in (form, *annotations, *fields.values()):
            if isinstance(defaults := holder.get("/DR"), Dictionary):
                holder.DR = Dictionary(Font=defaults.get("/Font", Dictionary()))


def _prune_actions(item: Any, destinations: dict[str, Any], pages: set[_Key]) -> None:
    """Keep a link to a web address or to a kept page, and no other action."""
    action = item.get("/A")
    action = action if isinstance(action, Dictionary) else Dictionary()
    target = destination_of(item, destinations)
    for key in {"/A", "/AA", "/PA", "/Dest", "/StructParent"} & item.keys():
        del item[key]
    if "/URI" in action:
        item.A = Dictionary(S=Name.URI, URI=action.URI)
    elif any(page.objgen in pages for page in _members(target)):
        item.Dest = target


def destination_of(item: Any, named: dict[str, Any]) -> Any:
    """Where a link or a bookmark leads in its own file: an array that begins with the page."""
    action = item.get("/A")
    goes_to = isinstance(action, Dictionary) and action.get("/S") == Name.GoTo
    target = action.get("/D") if goes_to else item.get("/Dest")
    if isinstance(target, Name | pikepdf.String):
        target = named.get(str(target))
    return target.get("/D") if isinstance(target, Dictionary) else target


def named_destinations(pdf: pikepdf.Pdf) -> dict[str, Any]:
    plain, names = pdf.Root.get("/Dests"), pdf.Root.get("/Names")
    found = dict(plain.items()) if isinstance(plain, Dictionary) else {}
    if isinstance(names, Dictionary) and isinstance(names.get("/Dests"), Dictionary):
        found |= pikepdf.NameTree(pdf.make_indirect(names.Dests)).items()
    return found


def _ancestors(item: Any) -> Iterator[Any]:
    for _ in range(_DEEPEST):
        if not isinstance(item := item.get("/Parent"), Dictionary):
            return
        yield item


def _members(holder: Any) -> list[Any]:
    """The dictionaries and streams in an array or a dictionary. Anything else holds none."""
    if isinstance(holder, Dictionary):
        holder = Array([value for _, value in holder.items()])
    found = list(holder) if isinstance(holder, Array) else []
    return [item for item in found if isinstance(item, Dictionary | Stream)]


def _keep_keys(item: Any, keys: Collection[str]) -> None:
    for key in item.keys() - set(keys):
        del item[key]
