"""`mirqam learn`: teaches a profile from images with their text, or from a font."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from mirqam.app.cli import FAILED, WRONG_CALL, progress_bar
from mirqam.core.work import Result, Work, finish

if TYPE_CHECKING:
    from mirqam.core.learning import Profile
    from mirqam.core.pairs import Pair


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    pairs = "images of lines or pages, each with its text in NAME.gt.txt"
    add("pairs", nargs="?", type=Path, metavar="PAIRS_DIR", help=pairs)
    add("--profile", required=True, metavar="NAME|PATH", help="the profile; made if it is new")
    add("--font", type=Path, metavar="FILE", help="teach the glyph engines this font's letters")
    add("--deep", action="store_true", help="then fine-tune the network (needs PyTorch)")
    add("--export-pairs", type=Path, metavar="DIR", help="write the profile's lines as pairs")


def run(arguments: argparse.Namespace) -> int:
    from mirqam.core.learning import open_profile
    from mirqam.core.pairs import find_pairs

    if not (arguments.pairs or arguments.font or arguments.deep or arguments.export_pairs):
        _say("mirqam: There is nothing to learn from: give PAIRS_DIR, --font or --deep.")
        return WRONG_CALL
    # The inputs are looked at first, so that a wrong one leaves no empty profile behind.
    pairs = find_pairs(arguments.pairs) if arguments.pairs else []
    glyphs = []
    if arguments.font:
        from mirqam.core.engines.glyph.fonts import glyphs_from_font

        glyphs = glyphs_from_font(arguments.font)
    profile = open_profile(arguments.profile, create=bool(pairs or glyphs))
    if glyphs:
        profile.add_glyphs(glyphs, arguments.font.name)
        _say(f"Added {len(glyphs)} glyphs of {arguments.font.name} to {profile.name}.")
    skipped = _learn_pairs(profile, pairs) if pairs else 0
    if arguments.deep:
        _train_deeply(profile)
    if arguments.export_pairs:
        from mirqam.core.learning.transcriptions import export_pairs

        count = len(list(export_pairs(profile, arguments.export_pairs)))
        _say(f"Wrote {count} pairs to {arguments.export_pairs}.")
    return FAILED if skipped else 0


def _learn_pairs(profile: "Profile", pairs: list["Pair"]) -> int:
    """Returns how many pairs were skipped."""
    from mirqam.core.learning.transcriptions import learn_pairs

    lesson, skipped = _with_progress(learn_pairs(profile, pairs), "Learning")
    for error in skipped:
        _say(f"mirqam: Skipped: {error}")
    _say(
        f"Added to the profile {profile.name}. Lines: {lesson.lines}. Glyphs: {lesson.glyphs}. "
        f"Pairs skipped: {len(skipped)}."
    )
    return len(skipped)


def _train_deeply(profile: "Profile") -> None:
    from mirqam.core.learning.deep import train_deeply

    outcome = _with_progress(train_deeply(profile), "Deep training")
    verdict = "The result is kept." if outcome.kept else "That is no better, so it is not kept."
    _say(
        f"Wrong characters on {outcome.lines_set_aside} lines set aside: "
        f"{outcome.before.character_rate:.2f}% before, "
        f"{outcome.after.character_rate:.2f}% after. {verdict}"
    )


def _with_progress(work: Work[Result], title: str) -> Result:
    with progress_bar(100, title) as bar:
        return finish(work, lambda share: bar.update(round(100 * share) - bar.n))


def _say(message: str) -> None:
    print(message, file=sys.stderr)
