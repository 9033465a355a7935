"""The names of the clean-up steps."""

from enum import StrEnum


class Step(StrEnum):
    """What the user can switch off for a page."""

    ORIENTATION = "orientation"
    PERSPECTIVE = "perspective"
    SPREAD = "spread"
    SKEW = "skew"
    SCALE = "scale"
    INVERSION = "inversion"
    LIGHT = "light"
    BLEED = "bleed"  # Bleed-through and watermarks.
    BORDERS = "borders"  # Scraps of the facing page.
    NOISE = "noise"
    CURVES = "curves"


# Switching one of these moves everything on the page; the others leave zones where they are.
FRAME_STEPS = frozenset({Step.ORIENTATION, Step.PERSPECTIVE, Step.SPREAD, Step.SKEW, Step.SCALE})
