"""Adds a glyph by hand, from selected text or from a box drawn on the page."""

from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject

from mirqam.app.jobs import Priority, call
from mirqam.app.look.language import isolated
from mirqam.app.notices import Notices
from mirqam.app.page.view import PageView
from mirqam.app.session.images import PageImages
from mirqam.app.session.undo import Location, UndoStep
from mirqam.app.training.box_editor import BoxEditor
from mirqam.app.training.glyph_dialog import GlyphDialog
from mirqam.app.training.learner import Learner
from mirqam.core.arabic.forms import Form, form_of
from mirqam.core.assembly.lines.rereading import read_again
from mirqam.core.document import Leaf
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.text import TextPlace, edit
from mirqam.core.geometry import Box
from mirqam.core.learning import Profile, open_profile
from mirqam.core.learning.profiles import profile_path
from mirqam.core.learning.sample import Kind, LineSample, Place
from mirqam.core.learning.samples.corrections import drawn_sample, line_under
from mirqam.core.learning.samples.documents import DocumentSamples, Removal
from mirqam.core.page import Char, Line, Page


@dataclass
class _Drawn:
    """An added glyph, kept with its undo step. Only the worker's thread uses the last two."""

    leaf: Leaf
    box: Box
    label: str
    form: Form
    profile: str  # By name: the file of a document's own changes with Save As.
    place: Place | None = None
    replaced: list[LineSample] = field(default_factory=list)  # Drawn on the same print before.


class GlyphAdder(QObject):
    def __init__(
        self, view: PageView, images: PageImages, learner: Learner, notices: Notices
    ) -> None:
        super().__init__(view.session)
        self._session, self._view, self._images = view.session, view, images
        self._learner, self._notices = learner, notices
        self._session.undone.connect(self._undo)
        self._session.redone.connect(self._store)

    def add(self) -> None:
        """Add the selected characters as a glyph, or with none selected ask for a box."""
        session, span = self._session, self._session.selection
        if session.page and span.start < span.end:
            chars = list(session.page.lines)[span.line].chars[span.start : span.end]
            self._ask(Box.around(char.box for char in chars), span)
        else:
            self.draw()

    def draw(self) -> None:
        self._notices.show_notice(self.tr("Drag a box round the glyph on the page."), key="glyph")
        self._view.pick_box(self._ask)

    def _ask(self, box: Box, selected: Span | None = None) -> None:
        self._notices.dismiss("glyph")
        leaf, page = self._session.leaf, self._session.page
        image = self._images.get(leaf)
        if not (leaf and page and image and box.area):
            self._notices.show_notice(self.tr("There is no print there to take a glyph from."))
            return
        editor = BoxEditor(image, box)
        first = editor.box

        def proposal() -> tuple[str, Form]:
            return _label_of(
                page, selected if selected and editor.box == first else _span_in(page, editor.box)
            )

        dialog = GlyphDialog(self._view.window(), *proposal(), editor)
        editor.box_changed.connect(lambda: dialog.propose(*proposal()))
        work = call(self._read_line, leaf, box)
        job = self._session.worker.start(work, None, dialog.set_reading, None, Priority.URGENT)

        def add() -> None:
            drawn = _Drawn(leaf, editor.box, dialog.field.label, dialog.form, self._session.profile)
            self._add(drawn, selected if editor.box == first else None)

        dialog.finished.connect(job.cancel)
        dialog.accepted.connect(add)
        dialog.open()

    def _read_line(self, leaf: Leaf, box: Box) -> tuple[Char, ...]:
        """Read the box's line afresh, since the page's text may be the user's."""
        session, line = self._session, line_under(leaf.page, box)
        bare = replace(line, chars=()) if line else Line(box)
        return read_again(session.cleaned(leaf), bare, session.engine()).chars

    def _add(self, drawn: _Drawn, selected: Span | None) -> None:
        """Put the label into the text and store the glyph, as one undo step."""
        session, location = self._session, None
        if (leaf := session.document.leaf(drawn.leaf.id)) is None:
            return
        unchanged = leaf.text == drawn.leaf.text
        if span := (selected if unchanged else None) or _span_in(leaf.page, drawn.box):
            ends = TextPlace(span.line, span.start), TextPlace(span.line, span.end)
            page, caret = edit(leaf.page, *ends, drawn.label)
            leaf, location = leaf.with_page(page), Location(leaf.id, caret, caret)
        step = session.change(self.tr("Add glyph"), [leaf], location=location)
        step.attachment = drawn
        self._store(step)

    def _store(self, step: UndoStep) -> None:
        if isinstance(drawn := step.attachment, _Drawn):
            work = call(self._keep, self._learner.samples, drawn, self._path_of(drawn))
            self._session.worker.start(work, on_done=partial(self._report, drawn), essential=True)

    def _keep(self, samples: DocumentSamples, drawn: _Drawn, path: Path) -> None:
        leaf, profile = drawn.leaf, open_profile(path, create=True)
        scan, cleaned = samples.document.scan_name(leaf), self._session.cleaned(leaf)
        glyph = drawn.box, drawn.label, drawn.form
        sample = drawn_sample(cleaned, leaf.page, *glyph, scan, samples.document.id)
        drawn.place = sample.place
        drawn.replaced = [old for _, old in profile.samples(_drawn_at(profile, drawn.place))]
        profile.add([sample], source=samples.title)

    def _report(self, drawn: _Drawn, _: None) -> None:
        text = self.tr("The glyph “{0}” was added. Undo takes it out again.")
        self._notices.show_notice(text.format(isolated(drawn.label)), key="taught")
        self._learner.update()

    def _undo(self, step: UndoStep) -> None:
        if isinstance(drawn := step.attachment, _Drawn) and self._path_of(drawn).exists():
            work = call(_remove, drawn, self._path_of(drawn), self._learner.samples.title)
            self._session.worker.start(work, on_done=self._learner.report_removal, essential=True)

    def _path_of(self, drawn: _Drawn) -> Path:
        return profile_path(drawn.profile, self._session.document.id)


def _remove(drawn: _Drawn, path: Path, source: str) -> Removal:
    profile = open_profile(path)
    profile.add(drawn.replaced, ids := _drawn_at(profile, drawn.place), source)
    return Removal(profile, len(ids), tuned=False)  # No network is tuned on drawn glyphs.


def _drawn_at(profile: Profile, place: Place | None) -> list[int]:
    """The ids of the glyphs that were drawn on the same print."""
    if place is None:
        return []
    return [key for key, at in profile.places(place.scan, Kind.DRAWN).items() if place.overlaps(at)]


def _label_of(page: Page, span: Span | None) -> tuple[str, Form]:
    """The label and form to propose for some characters of the page."""
    if span is None:
        return "", Form.ISOLATED
    text = list(page.lines)[span.line].text
    return text[span.start : span.end], form_of(text, span.start, span.end)


def _span_in(page: Page, box: Box) -> Span | None:
    """The characters that the box holds, in the line that has most of them."""
    spans = []
    for number, line in enumerate(page.lines):
        chars = enumerate(line.chars)
        if inside := [i for i, c in chars if c.text.strip() and box.contains(*c.box.centre)]:
            spans.append(Span(number, inside[0], inside[-1] + 1))
    return max(spans, key=lambda span: span.end - span.start, default=None)
