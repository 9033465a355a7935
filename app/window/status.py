"""The status bar: what is running, and how much is left to proofread."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel, QProgressBar, QSlider, QStatusBar, QToolButton, QWidget

from mirqam.app.editor.proofreader import needs_checking
from mirqam.app.jobs import Job
from mirqam.app.look.theme import set_icon
from mirqam.app.session.autosave import Autosave
from mirqam.app.session.reader import BackgroundReader
from mirqam.app.session.session import Session
from mirqam.core.editing.suspects import count_suspects

SENSITIVITY = range(30, 100)  # Percent confidence below which a character is a suspect.
_BAR_STEPS = 1000
_GAP = 6  # That Qt leaves between the parts.


class Status(QStatusBar):
    unchecked_wanted = Signal()

    def __init__(self, session: Session, reader: BackgroundReader, autosave: Autosave) -> None:
        super().__init__()
        self._session, self._reader, self._autosave = session, reader, autosave
        self.activity, self.suspects, self.place, self.kept = QLabel(), QLabel(), QLabel(), QLabel()
        self.bar = QProgressBar(textVisible=False, maximum=_BAR_STEPS)
        self.bar.setFixedSize(130, 10)
        self.bar.setAccessibleName(self.tr("Progress"))
        self.checked = QToolButton(autoRaise=True)
        self.checked.setToolTip(self.tr("Go to the next page that is not checked"))
        self.checked.clicked.connect(self.unchecked_wanted)
        set_icon(self.checked, "check-page")
        self.checked.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.cancel = QToolButton(autoRaise=True)
        self.cancel.setText(self.tr("Cancel"))
        self.cancel.clicked.connect(self.stop)
        self.sensitivity = QSlider(Qt.Orientation.Horizontal)
        self.sensitivity.setRange(SENSITIVITY[0], SENSITIVITY[-1])
        self.sensitivity.setValue(round(session.threshold * 100))
        self.sensitivity.setFixedWidth(100)
        self.sensitivity.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.sensitivity.setToolTip(
            self.tr("The higher it is, the more words are marked as suspects.")
        )
        self.sensitivity.valueChanged.connect(session.set_threshold)
        caption = QLabel(self.tr("Sensitivity"))
        caption.setBuddy(self.sensitivity)
        self.sensitivity.setAccessibleName(caption.text())
        self.setSizeGripEnabled(False)
        self._for_pages = (
            self.suspects,
            caption,
            self.sensitivity,
            self.checked,
            self.place,
            self.kept,
        )
        self._dispensable = caption, self.place, self.kept, self.sensitivity, self.checked
        for label in (self.activity, self.suspects, self.place, self.kept):
            label.setContentsMargins(8, 0, 8, 0)
        for part in (self.activity, self.bar, self.cancel):
            self.addWidget(part)
        for widget in self._for_pages:
            self.addPermanentWidget(widget)
        self.setMinimumWidth(1)  # A long message must not widen the window.
        self.setMinimumHeight(self.cancel.sizeHint().height() + 6)
        for signal in (session.changed, session.turned, autosave.state_changed):
            signal.connect(self._show_document)
        reader.progressed.connect(self._show_activity)
        for worker in session.workers:
            worker.changed.connect(self._show_activity)
        self._show_document()
        self._show_activity()

    def stop(self) -> None:
        if job := self._job():
            job.cancel()
            self._show_activity()
        else:
            self._reader.cancel()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        """Hide the least needed parts on a small screen, so that none is cut short."""
        pages = len(self._session.document.stored_pages)
        shown = {part for part in self._for_pages if pages > (part is self.checked)}
        children = self.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)
        others = [part for part in children if part not in self._for_pages and not part.isHidden()]
        lacking = sum(map(_width, (*shown, *others))) - self.width()
        for part in self._dispensable:
            if lacking > 0 and part in shown and not (part is self.kept and self._autosave.problem):
                shown.remove(part)
                lacking -= _width(part)
        for part in self._for_pages:
            part.setVisible(part in shown)

    def _job(self) -> Job | None:
        jobs = (job for worker in self._session.workers for job in worker.jobs)
        return next((job for job in jobs if job.title and not job.cancelled), None)

    def _show_activity(self) -> None:
        job, stored_pages, text = self._job(), self._session.document.stored_pages, ""
        share: float | None = None
        if job:
            text = job.title
            share = job.advance.done / max(job.advance.total, 1) if job.advance else None
        elif self._reader.busy:
            done = sum(not stored.waiting for stored in stored_pages)
            text = self.tr("Reading… {0} of {1} pages done").format(done, len(stored_pages))
            text = text if len(stored_pages) > 1 else self.tr("Reading…")
            share = (done + self._reader.share) / max(len(stored_pages), 1)
        self.activity.setText(text)
        for widget in (self.bar, self.cancel):  # First, since a new value is painted at once.
            widget.setVisible(bool(text))
        self.bar.setMaximum(0 if text and share is None else _BAR_STEPS)
        self.bar.setValue(round((share or 0) * _BAR_STEPS))
        self._fit()

    def _show_document(self) -> None:
        session, stored_pages = self._session, self._session.document.stored_pages
        if session.stored_page is None:
            self._fit()
            return
        here = count_suspects(session.stored_page.doubts, session.threshold)
        left = count_suspects(b"".join(stored.doubts for stored in stored_pages), session.threshold)
        text = self.tr("Suspects left: {0} on this page, {1} in all").format(here, left)
        text = text if len(stored_pages) > 1 else self.tr("Suspects left: {0}").format(left)
        both = b"".join(stored.doubts_with(marks=True) for stored in stored_pages)
        if marks := count_suspects(both, session.threshold) - left:
            text += "  ·  " + self.tr("Doubtful marks: {0}").format(marks)
        self.suspects.setText(text)
        checked = sum(stored.checked for stored in stored_pages)
        pages = checked + sum(map(needs_checking, stored_pages))
        self.checked.setText(self.tr("{0} of {1} pages checked").format(checked, pages))
        self.place.setText(self.tr("Page {0} of {1}").format(session.row + 1, len(stored_pages)))
        if self._autosave.problem:
            self.kept.setText(self.tr("⚠ Not being saved"))
        else:
            named = session.document.path is not None
            self.kept.setText(self.tr("Saved as you type") if named else self.tr("Kept as a draft"))
        self._fit()


def _width(part: QWidget) -> int:
    return min(max(part.sizeHint().width(), part.minimumWidth()), part.maximumWidth()) + _GAP
