"""The user's profiles: finding, creating, renaming and exchanging them."""

import hashlib
import os
import re
import sqlite3
import sys
import uuid
from collections.abc import Callable
from contextlib import closing, suppress
from itertools import count
from pathlib import Path

from mirqam.core import storage
from mirqam.core.document import OWN_PROFILE, Document
from mirqam.core.errors import ProfileError
from mirqam.core.folders import user_folder
from mirqam.core.learning import database
from mirqam.core.learning.history import drop_remains
from mirqam.core.learning.profile import Profile

DEFAULT_PROFILE = "default"
SUFFIX = ".mirqam-profile"
LONGEST_NAME = 80
_UNFIT_FOR_NAMES = r'[\\/:*?"<>|\x00-\x1f]'


def profile_names() -> list[str]:
    """The names of the user's profiles. The default one comes first, even if it is empty."""
    names = {path.stem for path in user_folder("profiles").glob(f"*{SUFFIX}")}
    return [DEFAULT_PROFILE, *sorted(names - {DEFAULT_PROFILE}, key=str.casefold)]


def open_profile(name_or_path: str | Path = DEFAULT_PROFILE, create: bool = False) -> Profile:
    """A profile by its name, or by the path of its file."""
    path = _locate(name_or_path)
    may_create = create or name_or_path == DEFAULT_PROFILE
    if not path.exists() and not may_create:
        known = ", ".join(profile_names())
        raise ProfileError(
            "There is no profile {name}. Your profiles are: {choices}.",
            name=name_or_path,
            choices=known,
        )
    # A kill could leave the first release's profile as an empty file, which is finished here.
    if may_create or path.parent == user_folder("profiles"):
        database.create(path)
    with database.transaction(path):
        return Profile(path)


def profile_path(name: str, document: str) -> Path:
    """The file of a named profile, or of the own profile of the document with this id."""
    if name != OWN_PROFILE:
        return _named_path(name)
    digest = _digest(document)[:16]  # An id may be any text.
    return user_folder("profiles") / "documents" / f"document-{digest}{SUFFIX}"


def is_copy(document: Document) -> bool:
    """Whether a document's id belongs to another file, as after Save As or a copy by any means.

    A file with the path or the inode that `note_file` noted is the same file, replaced or moved.
    """
    try:
        noted = _note_path(document.id).read_bytes().split()
    except OSError:
        return False
    return bool(noted) and set(noted).isdisjoint(_marks_of(document))


def note_file(document: Document) -> None:
    """Note beside a document's own profile which file it belongs to."""
    note, marks = _note_path(document.id), b"\n".join(_marks_of(document))
    with suppress(OSError):  # Where this cannot be written, neither can a profile.
        if marks and not (note.exists() and note.read_bytes() == marks):
            note.parent.mkdir(parents=True, exist_ok=True)
            storage.write_bytes(note, marks)


def separate_copy(document: Document) -> None:
    """Give a copied document a new id, and a profile of its own with what was learnt so far."""
    old = document.id
    # A read-only file cannot store its id, so it has to arrive at the same one every time.
    new = _digest(f"{old} {document.path}") if document.read_only else uuid.uuid4().hex
    source = profile_path(OWN_PROFILE, old)

    def hand_over(db: sqlite3.Connection) -> None:
        db.execute("UPDATE lines SET document = ? WHERE document = ?", (new, old))

    if source.exists() and not _note_path(new).exists():
        _copy(open_profile(source), profile_path(OWN_PROFILE, new), hand_over)
    document.set_id(new)


def create_profile(name: str) -> Profile:
    return open_profile(_unused_path(name), create=True)


def rename_profile(profile: Profile, name: str) -> Profile:
    target = _unused_path(name)
    try:
        return Profile(storage.patiently(lambda: profile.path.rename(target)))
    except OSError as error:
        raise ProfileError(
            "{name} cannot be renamed: {reason}.", name=profile.name, reason=error.strerror
        ) from error


def delete_profile(name: str, document: str = "") -> None:
    """Delete a profile. It is given by name, so that one too damaged to open can go too."""
    path = profile_path(name, document)
    try:
        storage.patiently(lambda: path.unlink(missing_ok=True))
    except OSError as error:
        raise ProfileError(
            "{name} cannot be deleted: {reason}.", name=name, reason=error.strerror
        ) from error


def export_profile(profile: Profile, target: Path) -> None:
    """Write a copy to pass on, with no trace of what was deleted or taken back."""
    _copy(profile, target, drop_remains)


def import_profile(source: Path) -> Profile:
    """Copy a profile into the user's own, with a number if its name is taken."""
    original = open_profile(source)
    for _ in original.samples(original.ids()):
        pass  # Reading every sample now finds damage before the profile is relied on.
    stem = re.sub(_UNFIT_FOR_NAMES, " ", source.stem)[: LONGEST_NAME - 5].strip(" .")
    stem = stem if stem and not storage.is_device_name(stem) else "imported"
    names = (f"{stem} {number}" if number > 1 else stem for number in count(1))
    target = _unused_path(next(name for name in names if not _is_taken(name)))
    target.parent.mkdir(parents=True, exist_ok=True)
    _copy(original, target, lambda _: None)
    return Profile(target)


def _copy(profile: Profile, target: Path, alter: Callable[[sqlite3.Connection], None]) -> None:
    """Write a profile to `target`, whole or not at all, changed by `alter`."""
    try:
        with storage.replacing(target) as partial:
            with database.transaction(profile.path) as db:
                _backup(db, partial, target)
            with database.transaction(partial) as db:
                alter(db)
                db.commit()
                db.execute("VACUUM")  # Free pages may still hold what earlier releases deleted.
    except OSError as error:
        raise ProfileError(
            "{path} cannot be written: {reason}.", path=target, reason=error.strerror
        ) from error


def _backup(db: sqlite3.Connection, partial: Path, target: Path) -> None:
    try:
        with closing(sqlite3.connect(partial)) as copy:
            db.backup(copy)
    except sqlite3.OperationalError as error:
        raise ProfileError(
            "{path} cannot be written ({reason}). Choose another place.", path=target, reason=error
        ) from error


def _note_path(document: str) -> Path:
    return profile_path(OWN_PROFILE, document).with_suffix(".file")


def _marks_of(document: Document) -> list[bytes]:
    """Digests of the path and the inode of a document's file. Some shares have no inodes."""
    if document.path is None:
        return []
    marks = [os.path.normcase(document.path.resolve())]
    with suppress(OSError):
        status = document.path.stat()
        marks += [f"{status.st_dev} {status.st_ino}"] if status.st_ino else []
    return [_digest(mark).encode() for mark in marks]


def _digest(text: str) -> str:
    return hashlib.sha1(text.encode(errors="surrogatepass")).hexdigest()


def _locate(name_or_path: str | Path) -> Path:
    """The file that a name or path means. A bare word is a name, unless only a file has it."""
    path = Path(name_or_path)
    if isinstance(name_or_path, Path) or path.name != name_or_path or path.suffix == SUFFIX:
        if sys.platform == "win32" and storage.is_device_name(path.name):
            raise _device_name(path.name)
        return path
    own = _named_path(name_or_path)
    return path if path.is_file() and not own.exists() else own


def _named_path(name: str) -> Path:
    if not 0 < len(name) <= LONGEST_NAME or re.search(_UNFIT_FOR_NAMES, name) or name[0] == ".":
        raise ProfileError(
            "A profile's name has 1 to {most} characters, does not start with a dot, and has none "
            'of \\ / : * ? " < > |',
            most=LONGEST_NAME,
        )
    if storage.is_device_name(name) and name not in profile_names():  # Older ones still open.
        raise _device_name(name)
    return user_folder("profiles") / f"{name}{SUFFIX}"


def _device_name(name: str) -> ProfileError:
    return ProfileError(
        "Windows keeps the name {name} for a device. Choose another name.", name=name
    )


def _is_taken(name: str) -> bool:
    return name.casefold() in map(str.casefold, profile_names())


def _unused_path(name: str) -> Path:
    if _is_taken(name):
        raise ProfileError(
            "There is already a profile called {name}. Choose another name.", name=name
        )
    return _named_path(name)
