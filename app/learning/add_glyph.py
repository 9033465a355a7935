"""Adds a glyph by hand, from selected text or from a box drawn on the page."""

from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject

from mirqam.app.jobs import Priority, call
from mirqam.app.learning.glyph_dialog import BoxEditor, GlyphDialog
from mirqam.app.learning.learner import Learner
from mirqam.app.look.language import isolated
from mirqam.app.notices import Notices
from mirqam.app.page.view import PageView
from mirqam.app.session.images import ShownImages
from mirqam.app.session.undo import Location, UndoStep
from mirqam.core.arabic.forms import Form, form_of
from mirqam.core.document import StoredPage
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.text import TextPlace, edit
from mirqam.core.geometry import Box
from mirqam.core.learning import Profile, open_profile
from mirqam.core.learning.corrections import drawn_sample, line_under
from mirqam.core.learning.documents import DocumentSamples, Removal
from mirqam.core.learning.profiles import profile_path
from mirqam.core.learning.sample import Kind, LineSample, Place
from mirqam.core.page import Char, Line, Page
from mirqam.core.recognition.rereading import read_again


@dataclass
class _Drawn:
    """An added glyph, kept with its undo step. Only the worker's thread uses the last two."""

    stored_page: StoredPage
    box: Box
    label: str
    form: Form
    profile: str  # By name: the file of a document's own changes with Save As.
    place: Place | None = None
    replaced: list[LineSample] = field(default_factory=list)  # Drawn on the same print before.


class GlyphAdder(QObject):
    def __init__(
        self, view: PageView, images: ShownImages, learner: Learner, notices: Notices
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
        stored, page = self._session.stored_page, self._session.page
        image = self._images.get(stored)
        if not (stored and page and image and box.area):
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
        work = call(self._read_line, stored, box)
        job = self._session.worker.start(work, None, dialog.set_reading, None, Priority.URGENT)

        def add() -> None:
            drawn = _Drawn(
                stored, editor.box, dialog.field.label, dialog.form, self._session.profile
            )
            self._add(drawn, selected if editor.box == first else None)

        dialog.finished.connect(job.cancel)
        dialog.accepted.connect(add)
        dialog.open()

    def _read_line(self, stored: StoredPage, box: Box) -> tuple[Char, ...]:
        """Read the box's line afresh, since the page's text may be the user's."""
        session, line = self._session, line_under(stored.page, box)
        bare = replace(line, chars=()) if line else Line(box)
        return read_again(session.cleaned(stored), bare, session.engine()).chars

    def _add(self, drawn: _Drawn, selected: Span | None) -> None:
        """Put the label into the text and store the glyph, as one undo step."""
        session, location = self._session, None
        if (stored := session.document.stored_page(drawn.stored_page.id)) is None:
            return
        unchanged = stored.text == drawn.stored_page.text
        if span := (selected if unchanged else None) or _span_in(stored.page, drawn.box):
            ends = TextPlace(span.line, span.start), TextPlace(span.line, span.end)
            page, caret = edit(stored.page, *ends, drawn.label)
            stored, location = stored.with_page(page), Location(stored.id, caret, caret)
        step = session.change(self.tr("Add glyph"), [stored], location=location)
        step.attachment = drawn
        self._store(step)

    def _store(self, step: UndoStep) -> None:
        if isinstance(drawn := step.attachment, _Drawn):
            work = call(self._keep, self._learner.samples, drawn, self._path_of(drawn))
            self._session.worker.start(work, on_done=partial(self._report, drawn), essential=True)

    def _keep(self, samples: DocumentSamples, drawn: _Drawn, path: Path) -> None:
        stored, profile = drawn.stored_page, open_profile(path, create=True)
        scan, cleaned = samples.document.scan_name(stored), self._session.cleaned(stored)
        glyph = drawn.box, drawn.label, drawn.form
        sample = drawn_sample(cleaned, stored.page, *glyph, scan, samples.document.id)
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
