"""What the window hands over to be exported, and the export choices that it remembers."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from mirqam.app.settings import recall, remember
from mirqam.core.errors import Message
from mirqam.core.export import Digits, Options
from mirqam.core.page import SUSPECT_BELOW
from mirqam.core.sheet import Sheet

_SWITCHES = ("strip_marks", "running_heads", "mark_suspects", "straighten", "book")
_REFLOW = {"reflow": True, "keep": False}


@dataclass(frozen=True)
class Pages:
    count: int
    sheets: Callable[[Sequence[int]], Iterable[Sheet]]  # Iterated on a worker thread.
    current: int
    stem: Path  # Where the save dialog starts, less the suffix.
    inputs: Sequence[Path] = ()  # Never written over.
    threshold: float = SUSPECT_BELOW
    unread: int = 0
    # Called after an export, with its notes on what was left out or changed.
    tell: Callable[[Sequence[Message]], None] = lambda _: None


def recall_options(threshold: float) -> Options:
    digits = {family.value: family for family in Digits}.get(recall("export/digits", ""))
    return Options(
        reflow=_REFLOW.get(recall("export/lines", "")),
        digits=digits or Digits.PRINTED,
        threshold=threshold,
        **{name: recall(f"export/{name}", getattr(Options, name)) for name in _SWITCHES},
    )


def remember_options(options: Options) -> None:
    remember("export/lines", next((key for key, on in _REFLOW.items() if on is options.reflow), ""))
    remember("export/digits", options.digits.value)
    for name in _SWITCHES:
        remember(f"export/{name}", getattr(options, name))
