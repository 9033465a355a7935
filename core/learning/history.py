"""A profile's lessons: what each brought, whether it is in use, and taking one back."""

import sqlite3
import time
from collections.abc import Iterable
from enum import StrEnum
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from mirqam.core.learning.database import transaction
from mirqam.core.learning.sample import Kind

_ITS_LINES = "SELECT line FROM details WHERE lesson = ?"
_ITS_LESSON = "(SELECT lesson FROM details WHERE line = ?)"
_CONTENTS = ("glyphs", "edits", "patterns")
_MISREAD_DOUBT = 0.7  # The network gave the label less than an even chance.


class LessonState(StrEnum):
    """Whether a lesson is in use."""

    NEW = "new"  # It has not had its trial yet.
    USED = "used"
    HELD = "held"  # It broke too many words. Tuning may still find a use for it.
    TAKEN_BACK = "taken-back"


class LessonSummary(NamedTuple):
    """A summary of one lesson.

    Lesson 0 holds all that was taught before profiles kept a history, and has no time.
    """

    id: int
    time: float
    source: str  # The name of a document, folder or font.
    standing: LessonState
    lines: int
    glyphs: int
    edits: int  # Words that were typed against plain print, and not learnt.
    kind: Kind


class Words(NamedTuple):
    """The words of a lesson that differ from the network's reading."""

    learnt: list[str]
    edits: list[str]


class History:
    def __init__(self, path: Path) -> None:
        self._path = path

    def entries(self) -> list[LessonSummary]:
        """A summary of each lesson, newest first."""
        query = """SELECT id, time, source, standing, count(*),
                sum((SELECT count(*) FROM glyphs g WHERE g.line = d.line AND confirmed
                     AND label NOT IN (' ', char(160)))),
                sum((SELECT count(*) FROM edits e WHERE e.line = d.line AND position - 1
                     NOT IN (SELECT position FROM edits WHERE edits.line = d.line))),
                min((SELECT kind FROM lines WHERE lines.id = d.line))
            FROM lessons JOIN details d ON lesson = id GROUP BY id ORDER BY id DESC"""
        with transaction(self._path) as db:
            entries = map(LessonSummary._make, db.execute(query))
            return [
                e._replace(standing=LessonState(e.standing), kind=Kind(e.kind)) for e in entries
            ]

    def words(self, lesson: int) -> Words:
        query = f"""SELECT line, label, confirmed AND doubt > ?, (line, position) IN edits
                    FROM glyphs WHERE line IN ({_ITS_LINES}) ORDER BY line, position"""
        with transaction(self._path) as db:
            rows = db.execute(query, (_MISREAD_DOUBT, lesson)).fetchall()
        words = Words([], [])
        for (_, is_space), run in groupby(rows, lambda row: (row[0], row[1] == " ")):
            _, labels, misread, edited = zip(*run, strict=True)
            if not is_space and any(misread + edited):
                (words.edits if any(edited) else words.learnt).append("".join(labels))
        return words

    def lines(self, standing: LessonState) -> set[int]:
        query = "SELECT line FROM details JOIN lessons ON lesson = id WHERE standing = ?"
        with transaction(self._path) as db:
            return {line for (line,) in db.execute(query, (standing,))}

    def settle(self, lines: Iterable[int], standing: LessonState) -> None:
        """Record the trial's verdict on the new lessons that brought these lines."""
        query = f"UPDATE lessons SET standing = ? WHERE standing = ? AND id = {_ITS_LESSON}"
        with transaction(self._path) as db:
            db.executemany(query, [(standing, LessonState.NEW, line) for line in lines])

    def untuned_lines(self, model: str) -> set[int]:
        query = "SELECT line FROM details JOIN lessons ON lesson = id WHERE tuned != ?"
        with transaction(self._path) as db:
            return {line for (line,) in db.execute(query, (model,))}

    def note_tuning(self, lines: Iterable[int], model: str) -> None:
        """Record a tuning of these weights, kept or not. It outdates any of other weights."""
        query = f"UPDATE lessons SET tuned = ? WHERE id = {_ITS_LESSON}"
        with transaction(self._path) as db:
            db.execute("DELETE FROM networks WHERE model != ?", (model,))
            db.executemany(query, [(model, line) for line in lines])

    def disbelieved(self, doubt: float) -> dict[str, int]:
        """Count, for each label, the glyphs that the network doubted more than this."""
        query = """SELECT label, count(*) FROM glyphs
                   WHERE doubt > ? AND (confirmed OR (line, position) IN edits) GROUP BY label"""
        with transaction(self._path) as db:
            return dict(db.execute(query, (doubt,)))

    def edited_lines(self) -> list[int]:
        with transaction(self._path) as db:
            return [line for (line,) in db.execute("SELECT DISTINCT line FROM edits")]

    def confirm_edits(self, line: int, positions: Iterable[int]) -> None:
        with transaction(self._path) as db:
            _confirm(db, [(line, position) for position in positions])

    def learn_edits(self, lesson: int) -> None:
        """Confirm a lesson's edits, when the user says that they mend misreadings after all."""
        with transaction(self._path) as db:
            query = f"SELECT line, position FROM edits WHERE line IN ({_ITS_LINES})"
            _confirm(db, db.execute(query, (lesson,)).fetchall())

    def forget_tuning(self) -> None:
        with transaction(self._path) as db:
            _forget_tuning(db)

    def forget_tuning_on(self, lines: Iterable[int]) -> bool:
        """Drop the tuned network if it may have seen any of these lines. Returns whether it had."""
        query = f"SELECT 1 FROM lessons WHERE tuned != '' AND id = {_ITS_LESSON}"
        # The first release did not record which lines its network had seen.
        unknown = "SELECT 1 FROM networks WHERE model NOT IN (SELECT tuned FROM lessons)"
        with transaction(self._path) as db:
            seen = (db.execute(query, (line,)).fetchone() for line in lines)
            if tuned := bool(db.execute(unknown).fetchone()) or any(seen):
                _forget_tuning(db)
        return tuned

    def take_back(self, lesson: int) -> None:
        """Delete a lesson's samples, and the tuned network.

        The places of proofread lines stay, or the next save would teach them again.
        """
        with transaction(self._path) as db:
            _forget_tuning(db)  # It may have been tuned on them.
            for statement in (
                *(f"DELETE FROM {table} WHERE line IN ({_ITS_LINES})" for table in _CONTENTS),
                f"UPDATE lines SET image = x'' WHERE id IN ({_ITS_LINES})",
                f"DELETE FROM lines WHERE kind != 'correction' AND id IN ({_ITS_LINES})",
                "UPDATE lessons SET standing = 'taken-back' WHERE id = ?",
            ):
                db.execute(statement, (lesson,))


def drop_remains(db: sqlite3.Connection) -> None:
    """Delete the lines that teach nothing any more, and the lessons that have no line left.

    They are the places of lessons that were taken back, and lines whose glyphs were all deleted.
    """
    db.execute(
        """DELETE FROM lines WHERE kind != ? AND id NOT IN (SELECT line FROM edits)
           AND id NOT IN (SELECT line FROM glyphs WHERE confirmed AND label != ' ')""",
        (Kind.BOOK,),
    )
    db.execute("DELETE FROM lessons WHERE id NOT IN (SELECT lesson FROM details)")


def _forget_tuning(db: sqlite3.Connection) -> None:
    db.execute("DELETE FROM networks")
    db.execute("UPDATE lessons SET tuned = ''")


def _confirm(db: sqlite3.Connection, edits: list[tuple[int, int]]) -> None:
    db.executemany("UPDATE glyphs SET confirmed = 1 WHERE line = ? AND position = ?", edits)
    db.executemany("DELETE FROM edits WHERE line = ? AND position = ?", edits)
    lines = {(line,) for line, _ in edits}
    db.executemany("DELETE FROM patterns WHERE line = ?", lines)
    db.executemany(
        f"UPDATE lessons SET standing = 'new', tuned = '' WHERE id = {_ITS_LESSON}", lines
    )


def open_lesson(db: sqlite3.Connection, source: str, kind: Kind) -> int:
    """The id of the untried lesson from `source`, which is begun if there is none.

    A lesson holds one kind of sample, so that a verdict on one kind does not settle another.
    """
    query = """SELECT max(id) FROM lessons WHERE source = ? AND standing = ? AND ? = (
                   SELECT kind FROM details JOIN lines ON line = lines.id WHERE lesson = lessons.id
               )"""
    (waiting,) = db.execute(query, (source, LessonState.NEW, kind)).fetchone()
    query = "INSERT INTO lessons (time, source, standing) VALUES (?, ?, ?)"
    return int(waiting or db.execute(query, (time.time(), source, LessonState.NEW)).lastrowid or 0)
