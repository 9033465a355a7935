"""`mirqam learn`: teaches a profile from images with their text, or from a font."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from mirqam.app.cli import FAILED, WRONG_CALL, progress_bar
from mirqam.core.work import Result, Work, finish

if TYPE_CHECKING:
    from mirqam.core.learning import Profile
    from mirqam.core.learning.updating import Trial
    from mirqam.core.pairs import Pair


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    pairs = "images of lines or pages, each with its text in NAME.gt.txt"
    add("pairs", nargs="?", type=Path, metavar="PAIRS_DIR", help=pairs)
    add("--profile", required=True, metavar="NAME|PATH", help="the profile; made if it is new")
    add("--font", type=Path, metavar="FILE", help="teach the glyph engines this font's letters")
    edits = "learn even the words that are typed otherwise than they are plainly printed"
    add("--learn-edits", action="store_true", help=edits)
    add("--deep", action="store_true", help="then tune the network for longer, on more lines")
    add("--export-pairs", type=Path, metavar="DIR", help="write the profile's lines as pairs")


def run(arguments: argparse.Namespace) -> int:
    from mirqam.core.learning import open_profile
    from mirqam.core.pairs import find_pairs

    teaches = arguments.pairs or arguments.font or arguments.deep or arguments.learn_edits
    if not (teaches or arguments.export_pairs):
        _say("mirqam: There is nothing to learn from: give PAIRS_DIR, --font or --deep.")
        return WRONG_CALL
    # The inputs are looked at first, so that a wrong one leaves no empty profile behind.
    pairs = find_pairs(arguments.pairs) if arguments.pairs else []
    glyphs = []
    if arguments.font:
        from mirqam.core.engines.glyph.samples.fonts import glyphs_from_font

        glyphs = glyphs_from_font(arguments.font)
    profile = open_profile(arguments.profile, create=bool(pairs or glyphs))
    if glyphs:
        profile.add_glyphs(glyphs, arguments.font.name)
        _say(f"Added {len(glyphs)} glyphs of {arguments.font.name} to {profile.name}.")
    skipped = _add_pairs(profile, pairs, arguments.pairs.resolve().name) if pairs else 0
    if arguments.learn_edits:
        _learn_edits(profile)
    if pairs or glyphs or arguments.learn_edits:
        _update(profile)
    if arguments.deep:
        _tune_deeply(profile)
    if arguments.export_pairs:
        from mirqam.core.learning.transcriptions import export_pairs

        count = len(list(export_pairs(profile, arguments.export_pairs)))
        _say(f"Wrote {count} pairs to {arguments.export_pairs}.")
    return FAILED if skipped else 0


def verdict(trial: "Trial") -> str:
    """A sentence on the trial of a tuned network."""
    fate = "The tuning is kept." if trial.passed else "With no clear gain, the tuning is dropped."
    return f"{_counts(trial)} {fate}"


def _counts(trial: "Trial") -> str:
    return f"Words mended in a trial: {trial.mended}. Broken: {trial.broken}."


def _add_pairs(profile: "Profile", pairs: list["Pair"], source: str) -> int:
    """Add the pairs and report on them. Returns how many were skipped."""
    from mirqam.core.learning.transcriptions import add_pairs

    lesson, skipped = _with_progress(add_pairs(profile, pairs, source), "Reading the pairs")
    for error in skipped:
        _say(f"mirqam: Skipped: {error}")
    _say(
        f"Added to the profile {profile.name}. Lines: {lesson.lines}. Glyphs: {lesson.glyphs}. "
        f"Pairs skipped: {len(skipped)}."
    )
    if lesson.edits:
        _say(
            f"Words typed otherwise than they are plainly printed: {lesson.edits}. "
            "They are taken for edits, and not learnt; --learn-edits learns them."
        )
    return len(skipped)


def _learn_edits(profile: "Profile") -> None:
    lessons = [entry for entry in profile.history.entries() if entry.edits]
    for entry in lessons:
        profile.history.learn_edits(entry.id)
    _say(f"Edits learnt: {sum(entry.edits for entry in lessons)}.")


def _update(profile: "Profile") -> None:
    from mirqam.core.learning.updating import update

    lessons, tuning = _with_progress(update(profile), "Learning")
    if not lessons.harmless:
        _say(f"{_counts(lessons)} So the new lines are kept only for tuning.")
    if tuning:
        _say(verdict(tuning))


def _tune_deeply(profile: "Profile") -> None:
    from mirqam.core.learning.updating import tune

    if trial := _with_progress(tune(profile, deep=True), "Deep training"):
        _say(f"Deep training: {verdict(trial)}")


def _with_progress(work: Work[Result], title: str) -> Result:
    with progress_bar(100, title) as bar:
        return finish(work, lambda share: bar.update(round(100 * share) - bar.n))


def _say(message: str) -> None:
    print(message, file=sys.stderr)
