"""Reads an image's orientation and resolution. Malformed values are ignored, and never raise."""

import re
import struct

from PIL import Image

ORIENTATION = 274
_MOST_STRETCH = 2.2  # A standard fax has 204 × 98 dpi.
_LEAST_STRETCH = 1.02
_XMP_ORIENTATION = re.compile(rb'tiff:Orientation(?:="|>)([1-8])')


def orientation(image: Image.Image) -> int:
    """The EXIF orientation, from 1 (upright) to 8."""
    exif, xmp = image.info.get("exif"), image.info.get("xmp")
    if raw := image.info.get("Raw profile type exif"):  # How ImageMagick puts it in a PNG.
        digits = re.findall(r"[0-9a-f]{2}", "".join(str(raw).split("\n")[3:]))
        exif = exif or bytes.fromhex("".join(digits))
    if isinstance(exif, bytes) and (value := _exif_orientation(exif)):
        return value if 1 <= value <= 8 else 1
    match = _XMP_ORIENTATION.search(xmp) if isinstance(xmp, bytes) else None
    return int(match[1]) if match else 1


def _exif_orientation(exif: bytes) -> int | None:
    """Read the orientation entry alone.

    Pillow's `getexif` cannot serve: it stops at an earlier entry that points past the end, and the
    page would be left on its side.
    """
    while exif.startswith(b"Exif\0\0"):
        exif = exif[6:]
    order = "<" if exif.startswith(b"II") else ">"
    try:
        (start,) = struct.unpack_from(f"{order}I", exif, 4)
        (count,) = struct.unpack_from(f"{order}H", exif, start)
        for entry in range(start + 2, start + 2 + 12 * count, 12):
            tag, kind = struct.unpack_from(f"{order}HH", exif, entry)
            if tag == ORIENTATION:
                code = {1: "B", 4: "I", 9: "I"}.get(kind, "H")
                return int(struct.unpack_from(order + code, exif, entry + 8)[0])
    except struct.error:
        pass
    return None


def resolution(image: Image.Image) -> tuple[float, float] | None:
    """Dots per inch across and down, as stored."""
    return _pair(image.info.get("dpi"))


def pixel_aspect(image: Image.Image) -> float:
    """A pixel's height over its width. A ratio that no fax or scanner has is taken for a slip."""
    keys = ("dpi", "resolution", "aspect", "jfif_density")
    across, down = next(filter(None, (_pair(image.info.get(key)) for key in keys)), (1, 1))
    stretch = max(across / down, down / across)
    return across / down if _LEAST_STRETCH < stretch < _MOST_STRETCH else 1.0


def _pair(value: object) -> tuple[float, float] | None:
    try:
        across, down = map(float, value if isinstance(value, tuple) else ())
    except (TypeError, ValueError, ZeroDivisionError):
        return None
    return (across, down) if 0 < across < 1e6 and 0 < down < 1e6 else None
