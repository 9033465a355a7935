"""The profile's button in the status bar, and the submenu that switches, renames and exchanges
profiles.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QFileDialog, QInputDialog, QMenu, QMessageBox, QToolButton, QWidget

from mirqam.app.jobs import Job, call
from mirqam.app.learning.labels import profile_title
from mirqam.app.learning.learner import Learner
from mirqam.app.look.language import isolated
from mirqam.app.look.theme import set_icon
from mirqam.app.notices import Notices
from mirqam.app.session.session import Session
from mirqam.app.settings import recall
from mirqam.core.document import OWN_PROFILE
from mirqam.core.engines.neural.model import shipped_digest
from mirqam.core.learning import DEFAULT_PROFILE, Profile, open_profile, profile_names, profiles
from mirqam.core.learning.history import LessonState

_WIDEST_NAME = 150  # Pixels.


class _Contents(NamedTuple):
    glyphs: int = 0
    tuned: bool = False


class ProfileStatus(QToolButton):
    def __init__(self, session: Session, learner: Learner) -> None:
        super().__init__(autoRaise=True)
        self._session, self._learner = session, learner
        self._contents = _Contents()
        self._job: Job | None = None
        set_icon(self, "samples")
        self.setToolTip(self.tr("Click to see what Mirqam has learnt, or to take it back."))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        session.loaded.connect(self.recount)
        learner.updated.connect(self.recount)
        session.changed.connect(self._describe)

    def recount(self) -> None:
        if self._job:
            self._job.cancel()
        if (path := self._session.profile_path).exists():
            # A profile that cannot be opened is reported when a page is read with it.
            self._job = self._session.worker.start(
                call(_contents, path), None, self._show, lambda _: self._show(_Contents())
            )
        else:
            self._show(_Contents())

    def _show(self, contents: _Contents) -> None:
        self._contents = contents
        self._describe()

    def _describe(self) -> None:
        """Say what has been learnt, and name a profile that the user chose. Or else stay hidden."""
        contents, name, parts = self._contents, self._session.profile, []
        if name not in (OWN_PROFILE, DEFAULT_PROFILE):
            short = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, _WIDEST_NAME)
            parts.append(isolated(short.replace("&", "&&")))
        if not self._learner.is_on:
            parts.append(self.tr("Learning is off"))
        elif contents.glyphs:
            parts.append(self.tr("Letters learnt: {0}").format(contents.glyphs))
        elif contents.tuned:
            parts.append(self.tr("Typeface learnt"))
        self.setText(" · ".join(parts))
        self.setVisible(bool(parts and self._session.document.stored_pages))


def _contents(path: Path) -> _Contents:
    profile = open_profile(path)
    kept = (e for e in profile.history.entries() if e.standing is not LessonState.TAKEN_BACK)
    glyphs = sum(entry.glyphs for entry in kept)
    return _Contents(glyphs, not glyphs and bool(profile.network(shipped_digest())))


class ProfileMenu(QObject):
    def __init__(
        self, session: Session, learner: Learner, notices: Notices, menu: QMenu, window: QWidget
    ) -> None:
        super().__init__(window)
        self._session, self._notices, self._menu, self._window = session, notices, menu, window
        self._learner = learner
        self._for_next = ""  # Chosen in an empty window, for the pages that are opened next.
        self._choices = QActionGroup(self)
        self._separator = menu.addSeparator()
        for text, slot in (
            (self.tr("&New…"), self._create),
            (self.tr("&Rename…"), self._rename),
            (self.tr("&Delete…"), self._delete),
            (self.tr("&Export…"), self._export),
            (self.tr("&Import…"), self._import),
        ):
            menu.addAction(text).triggered.connect(lambda _=False, slot=slot: slot())
        menu.aboutToShow.connect(self._list)
        session.loaded.connect(self._check_document)
        self._check_document()

    def switch(self, name: str) -> None:
        self._for_next = "" if self._session.document.stored_pages else name
        self._learner.switch_profile(name)

    def _check_document(self) -> None:
        document, chosen, self._for_next = self._session.document, self._for_next, ""
        named = document.setting("profile")
        if named and named != self._session.profile:
            text = self.tr("This document's profile, {0}, is not here. It learns for itself.")
            self._notices.show_notice(text.format(isolated(named)), key="profile")
        elif chosen and not document.stored_pages:
            document.set_setting("profile", chosen)

    def _list(self) -> None:
        for action in self._choices.actions():
            self._choices.removeAction(action)
            self._menu.removeAction(action)
            action.deleteLater()
        for name in (OWN_PROFILE, *profile_names()):
            action = self._choices.addAction(profile_title(name).replace("&", "&&"))
            action.setCheckable(True)
            action.setChecked(name == self._session.profile)
            action.triggered.connect(lambda _=False, name=name: self.switch(name))
            self._menu.insertAction(self._separator, action)

    def _create(self) -> None:
        if name := self._ask_name(self.tr("New Profile"), ""):
            self._switch_to(partial(profiles.create_profile, name))

    def _rename(self) -> None:
        if self._refuse_while_busy():
            return
        # With a name, a document's own profile joins the list, for other books to share.
        old, path = self._session.profile.replace(OWN_PROFILE, ""), self._session.profile_path
        if (name := self._ask_name(self.tr("Rename Profile"), old)) and name != old:
            self._switch_to(lambda: profiles.rename_profile(open_profile(path, True), name))

    def _delete(self) -> None:
        if self._refuse_while_busy():
            return
        name, document = self._session.profile, self._session.document.id
        text = self.tr("Delete the profile “{0}” and all that it has learnt, for good?")
        title, yes = self.tr("Delete Profile"), QMessageBox.StandardButton.Yes
        if (
            QMessageBox.question(self._window, title, text.format(isolated(profile_title(name))))
            == yes
        ):
            self._switch_to(partial(profiles.delete_profile, name, document))

    def _export(self) -> None:
        name = self._session.profile
        name = Path(self._learner.samples.title).stem if name == OWN_PROFILE else name
        start = Path(recall("folder", str(Path.home())), name + profiles.SUFFIX)
        title = self.tr("Export Profile")
        if path := QFileDialog.getSaveFileName(self._window, title, str(start), self._kinds())[0]:
            done = self.tr("The profile was written to {0}.").format(isolated(Path(path).name))
            self._learner.export(
                lambda profile: call(profiles.export_profile, profile, Path(path)),
                lambda _: self._notices.show_notice(done),
                title,
            )

    def _import(self) -> None:
        title, folder = self.tr("Import Profile"), recall("folder", "")
        kinds = self._kinds() + ";;" + self.tr("All files") + " (*)"
        if path := QFileDialog.getOpenFileName(self._window, title, folder, kinds)[0]:
            self._switch_to(partial(profiles.import_profile, Path(path)))

    def _refuse_while_busy(self) -> bool:
        if busy := self._learner.is_busy:
            text = self.tr("A profile is being trained. Wait for that to finish, or cancel it.")
            self._notices.show_notice(text, key="profile")
        return busy

    def _kinds(self) -> str:
        return self.tr("Mirqam profiles") + f" (*{profiles.SUFFIX})"

    def _ask_name(self, title: str, name: str) -> str:
        label = self.tr("Name, such as that of the book or its typeface:")
        name, agreed = QInputDialog.getText(self._window, title, label, text=name)
        return name.strip() if agreed else ""

    def _switch_to(self, make: Callable[[], Profile | None]) -> None:
        """Switch to the profile that `make` returns, or to the document's own if that is None.

        `make` runs on the worker, so never in the middle of teaching.
        """

        def finish(profile: Profile | None) -> None:
            self.switch(profile.name if profile else OWN_PROFILE)
            title = isolated(profile_title(self._session.profile))
            text = self.tr("The profile is now “{0}”.").format(title)
            self._notices.show_notice(text, key="profile")

        self._learner.cancel()
        self._session.worker.start(call(make), on_done=finish, essential=True)
