"""Adds a glyph by hand, from selected text or from a box drawn on the page."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from mirqam.app.jobs import call
from mirqam.app.look.language import isolated
from mirqam.app.notices import Notices
from mirqam.app.page.view import PageView
from mirqam.app.session.images import PageImages
from mirqam.app.session.session import Session
from mirqam.app.training.box_editor import BoxEditor
from mirqam.app.training.glyph_dialog import GlyphDialog
from mirqam.app.training.labels import profile_title
from mirqam.app.training.teacher import Teacher
from mirqam.core.arabic.forms import Form, form_of
from mirqam.core.document import Leaf
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.text import Place, edit
from mirqam.core.geometry import Box
from mirqam.core.learning import open_profile
from mirqam.core.learning.corrections import drawn_sample
from mirqam.core.page import Page


class GlyphAdder(QObject):
    added = Signal()

    def __init__(
        self,
        session: Session,
        view: PageView,
        images: PageImages,
        teacher: Teacher,
        notices: Notices,
    ) -> None:
        super().__init__(session)
        self._session, self._view, self._images = session, view, images
        self._teacher, self._notices = teacher, notices

    def add(self) -> None:
        """The selected characters, or with none selected a box that is then drawn."""
        session, span = self._session, self._session.selection
        if session.page and span.start < span.end:
            chars = list(session.page.lines)[span.line].chars[span.start : span.end]
            self._ask(Box.around(char.box for char in chars), span)
        else:
            self.draw()

    def draw(self) -> None:
        self._notices.show_notice(self.tr("Drag a box round the glyph on the page."), key="glyph")
        self._view.pick_box(self._ask)

    def _ask(self, box: Box, span: Span | None = None) -> None:
        self._notices.dismiss("glyph")
        leaf, page = self._session.leaf, self._session.page
        image = self._images.get(leaf)
        if not (leaf and page and image and box.area):
            self._notices.show_notice(self.tr("There is no print there to take a glyph from."))
            return
        span = span or _span_in(page, box)
        line = list(page.lines)[span.line].text if span else ""
        label = line[span.start : span.end] if span else ""
        form = form_of(line, span.start, span.end) if span else Form.ISOLATED
        editor = BoxEditor(image, box)
        dialog = GlyphDialog(self._view.window(), label, form, editor)
        dialog.accepted.connect(
            lambda: self._add(leaf, editor.box, dialog.field.label, dialog.form)
        )
        dialog.open()

    def _add(self, leaf: Leaf, box: Box, label: str, form: Form) -> None:
        session, profile = self._session, self._session.profile
        work = call(self._store, leaf, box, label, form, profile)
        session.worker.start(work, on_done=partial(self._report, label, profile), essential=True)
        page = session.page if session.leaf and session.leaf.id == leaf.id else None
        if page and (span := _span_in(page, box)):
            ends = Place(span.line, span.start), Place(span.line, span.end)
            session.edit(self.tr("Add glyph"), *edit(page, *ends, label))

    def _store(self, leaf: Leaf, box: Box, label: str, form: Form, profile: str) -> None:
        document = self._session.document
        scan = self._teacher.name_of(document, leaf, document.scan(leaf))
        sample = drawn_sample(self._session.cleaned(leaf), leaf.page, box, label, form, scan)
        open_profile(profile).add([sample])

    def _report(self, label: str, profile: str, _: None) -> None:
        text = self.tr("The glyph “{0}” was added to the profile “{1}”.")
        self._notices.show_notice(
            text.format(isolated(label), isolated(profile_title(profile))), key="glyph"
        )
        self.added.emit()


def _span_in(page: Page, box: Box) -> Span | None:
    """The characters that the box holds, in the line that has most of them."""
    spans = []
    for number, line in enumerate(page.lines):
        chars = enumerate(line.chars)
        if inside := [i for i, c in chars if c.text.strip() and box.contains(*c.box.centre)]:
            spans.append(Span(number, inside[0], inside[-1] + 1))
    return max(spans, key=lambda span: span.end - span.start, default=None)
