"""Turns any kind of decoded image into plain 8-bit grey or RGB on white."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageChops, ImageOps

from mirqam.core.image import Grey, Pixels

_PHOTOMETRIC, _WHITE_IS_ZERO = 262, 0
_FLIPS = {2: 1, 3: -1, 4: 0, 6: 1, 7: -1, 8: 0}  # From Exif's orientation to OpenCV's axis.
_SAMPLE_FORMAT, _SIGNED = 339, (2,)
_BAND = 64  # Rows.
_WIDEST_OUTLINE = 10  # Pixels.
_WHITES = (2**8 - 1, 2**10 - 1, 2**12 - 1, 2**14 - 1, 2**16 - 1, 2**31 - 1, 2**32 - 1)


def plain_pixels(image: Image.Image) -> Pixels:
    if image.mode[0] in "IF":
        return _from_deep(image)
    if image.has_transparency_data:
        return _flattened(image)
    if image.mode == "1":  # Pillow already keeps a byte of 0 or 255 for each pixel.
        return np.frombuffer(image.tobytes("raw", "L"), np.uint8).reshape(image.size[::-1])
    if image.mode == "LAB":
        return np.asarray(image.getchannel("L"))
    mode = "L" if _is_grey(image) else "RGB"
    return _copied(image, mode)


def _copied(image: Image.Image, mode: str) -> Pixels:
    """Copy an image into an array band by band, which takes half the time and less memory."""
    width, height = image.size
    pixels = np.empty((height, width, 3) if mode == "RGB" else (height, width), np.uint8)
    for top in range(0, height, _BAND):
        band = image.crop((0, top, width, min(top + _BAND, height)))
        pixels[top : top + _BAND] = np.asarray(band if band.mode == mode else band.convert(mode))
    return pixels


def _is_grey(image: Image.Image) -> bool:
    if image.mode == "P":
        palette = image.getpalette() or []
        return palette[0::3] == palette[1::3] == palette[2::3]
    return image.mode in ("1", "L", "LA", "La")


def upright(pixels: Pixels, orientation: int) -> Pixels:
    if orientation in (5, 6, 7, 8):
        pixels = np.asarray(cv2.transpose(pixels), np.uint8)
    if orientation in _FLIPS:
        pixels = np.asarray(cv2.flip(pixels, _FLIPS[orientation]), np.uint8)
    return pixels


def eight_bits(values: NDArray[Any]) -> Pixels:
    """Scale values to 8 bits.

    Scanners store 10, 12 or 14 bits in 16, so white is the least full scale that holds them.
    """
    levels = np.nan_to_num(values.astype(np.float32), copy=False)
    lightest = float(levels.max())
    whites = (1, *_WHITES) if values.dtype.kind == "f" else _WHITES
    levels *= 255 / next((white for white in whites if lightest <= white * 1.001), lightest)
    pixels: Pixels = np.rint(levels, out=levels).clip(0, 255, out=levels).astype(np.uint8)
    return pixels


def _from_deep(image: Image.Image) -> Grey:
    values, tags = np.asarray(image), getattr(image, "tag_v2", {})
    unsigned = image.mode == "I" and tags.get(_SAMPLE_FORMAT) != _SIGNED
    grey = eight_bits(values.view(np.uint32) if unsigned else values)
    if tags.get(_PHOTOMETRIC) == _WHITE_IS_ZERO:
        grey = 255 - grey  # Pillow turns only shallower images the right way round.
    if "transparency" in image.info:
        grey[values == image.info["transparency"]] = 255
    return grey


def _flattened(image: Image.Image) -> Pixels:
    mode = "L" if _is_grey(image) else "RGB"
    image = image.convert(f"{mode}A")
    alpha = image.getchannel("A")
    if alpha.getextrema() == (0, 0):  # Some programs leave the fourth byte at zero.
        return np.asarray(image.convert(mode))
    if _is_light_ink(image, alpha):
        return np.asarray(ImageOps.invert(ImageChops.multiply(image.convert("L"), alpha)))
    paper = Image.new(mode, image.size, "white")
    paper.paste(image.convert(mode), mask=alpha)
    return np.asarray(paper)


def _is_light_ink(image: Image.Image, alpha: Image.Image) -> bool:
    """Whether this is light lettering on a transparent ground, which would vanish on white."""
    solid = np.asarray(alpha) > 127
    if not 0 < solid.mean() < 0.5:
        return False
    light = solid & (np.asarray(image.convert("L")) > 160)
    outlined = cv2.dilate(light.view(np.uint8), np.ones((2 * _WIDEST_OUTLINE + 1,) * 2, np.uint8))
    return bool(light.sum() > 0.2 * solid.sum() and outlined[solid].mean() > 0.999)
