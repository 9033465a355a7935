"""Parts a scan into sharp print and blurred colours, which together take little room.

The print is one bit deep and is stored exactly, so no letter or digit can stand in for another.
"""

from typing import Any, NamedTuple

import cv2
import numpy as np

from mirqam.core.image import (
    Grey,
    Pixels,
    as_bytes,
    below,
    dilated,
    eroded,
    histogram,
    mask_of,
    quantile,
    to_grey,
)

# Resolutions, in pixels to the height of a line.
_PRINT = 44, 64  # A coarser scan is enlarged, so that its letters keep their curves.
_PAPER, _INK, _GROUND = 14, 6, 8
_GROUND_REACH = 29  # Pixels at that resolution, in which most are not print.
_MOST_PIXELS = 4e7
_DARK = 0.65  # Of the paper's tone.
# What is fainter stays in the paper's picture: a share of the ink's contrast, and in grey levels.
_FAINT, _FAINTEST = 0.22, (10, 30)
_EDGE = 0.42  # Of a stroke's contrast, at which its outline is drawn.


class Layers(NamedTuple):
    paper: Pixels
    ink: Pixels  # Its colours, which show through the mask.
    mask: Grey  # Black where there is print.


def layers_of(pixels: Pixels, line_height: float) -> Layers:
    height, width = pixels.shape[:2]

    def at(image: Pixels, resolution: float, method: int = cv2.INTER_AREA) -> Pixels:
        scale = min(resolution / line_height, (_MOST_PIXELS / (width * height)) ** 0.5)
        size = max(round(width * scale), 1), max(round(height * scale), 1)
        method = cv2.INTER_CUBIC if size[0] > image.shape[1] else method
        return as_bytes(cv2.resize(image, size, interpolation=method))

    fine = float(np.clip(line_height, *_PRINT))
    grey = at(to_grey(pixels), fine)
    ground = at(as_bytes(cv2.medianBlur(at(grey, _GROUND), _GROUND_REACH)), fine)
    contrast = as_bytes(cv2.subtract(ground, grey))
    dark = below(ground, _DARK * quantile(histogram(ground), 0.9))  # There print may be light.
    contrast |= dark & as_bytes(cv2.subtract(grey, ground))
    levels = histogram(contrast)
    grain = 3 * quantile(levels, 0.75)
    faintest = min(max(_FAINT * quantile(levels, 0.995), grain, _FAINTEST[0]), _FAINTEST[1])
    strongest = dilated(contrast, fine / 8)
    edge = cv2.convertScaleAbs(strongest, alpha=_EDGE)
    # A faint mark beside strong print would take that print's colour.
    beside = cv2.convertScaleAbs(dilated(contrast, 0.8 * fine), alpha=_FAINT + 0.05)
    mask = mask_of((contrast > edge) & (strongest > faintest) & (strongest > beside))
    core = mask & mask_of(contrast > cv2.convertScaleAbs(strongest, alpha=0.7))
    plain = eroded(~mask, fine / 10)  # Without the fringe round the print.

    def colours(where: Grey, resolution: float) -> Pixels:
        where = as_bytes(cv2.resize(where, (width, height), interpolation=cv2.INTER_NEAREST))
        chosen = as_bytes(cv2.bitwise_and(pixels, pixels, mask=where))
        return _filled(
            at(chosen, min(resolution, line_height)), at(where, min(resolution, line_height))
        )

    return Layers(colours(plain, _PAPER), colours(core, _INK), ~mask)


def _filled(sums: Pixels, shares: Grey) -> Pixels:
    """The mean colour of the chosen pixels. Where there are few, it comes smoothly from afar."""
    sums_, weights = np.atleast_3d(sums).astype(np.float32), shares[..., None] / np.float32(255)
    pyramid: list[tuple[Any, Any]] = [(sums_, weights)]
    while max(pyramid[-1][1].shape[:2]) > 1:
        smaller = (np.atleast_3d(cv2.pyrDown(level)) for level in pyramid[-1])
        pyramid.append((next(smaller), next(smaller)))
    colour = pyramid[-1][0] / np.maximum(pyramid[-1][1], 1e-6)
    for level, weight in reversed(pyramid[:-1]):
        around = np.atleast_3d(cv2.resize(colour, weight.shape[1::-1]))
        trust = np.minimum(weight * 8, 1)
        colour = trust * level / np.maximum(weight, 1e-6) + (1 - trust) * around
    return as_bytes(colour.clip(0, 255).round()).reshape(sums.shape)
