"""What a scanner offers, and what is asked of it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

Cancelled = Callable[[], bool]
BEST_DPI = 300
USUAL_DPI = (150, 200, 300, 400, 600)


class Colour(StrEnum):
    GREY = "grey"
    COLOUR = "colour"
    BLACK_AND_WHITE = "black-and-white"


class Device(NamedTuple):
    id: str
    label: str


@dataclass(frozen=True)
class Abilities:
    """What a scanner can do. Each colour mode and paper source comes with the driver's name."""

    resolutions: tuple[int, ...] = ()
    colours: dict[Colour, str] = field(default_factory=dict)
    glass: str | None = None
    feeder: str | None = None
    area: dict[str, float] = field(default_factory=dict)  # SANE's options for it, at their most.

    def place(self, feeder: bool) -> str | None:
        return self.feeder if feeder else self.glass

    def nearest_dpi(self, dpi: int) -> int:
        return min(self.resolutions, key=lambda offer: (abs(offer - dpi), -offer), default=dpi)


@dataclass(frozen=True)
class ScanSettings:
    device: str
    dpi: int = BEST_DPI
    colour: Colour = Colour.GREY
    feeder: bool = False
