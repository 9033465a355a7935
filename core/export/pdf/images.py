"""A scan as images of a PDF: as it is stored where PDF allows that, and else encoded anew."""

import io
import struct
from typing import Any

import numpy as np
import pikepdf
from pikepdf import Dictionary, Name
from PIL import Image

from mirqam.core.export.pdf.small import layers_of
from mirqam.core.image import Pixels
from mirqam.core.sources import Scan
from mirqam.core.sources.source import Jpeg

Images = dict[str, pikepdf.Stream]  # By their names, in the order in which they are painted.

_STRIP_OFFSETS, _STRIP_LENGTHS = 273, 279  # TIFF tags.
_SPACES = {"L": Name.DeviceGray, "RGB": Name.DeviceRGB, "CMYK": Name.DeviceCMYK}
_PROFILE_SPACES = {1: b"GRAY", 3: b"RGB ", 4: b"CMYK"}
_JP2 = b"\0\0\0\x0cjP  \r\n\x87\n"
_MOST_GROWTH = 1.7
_QUALITY, _SMALL_QUALITY = 92, 50
# Red, green and blue from the four inks. PDF/A allows bare CMYK only with a printer's profile.
_FROM_INKS = b"{1 exch sub" + b" 4 -1 roll 1 exch sub 1 index mul exch" * 3 + b" pop}"


def stored_image(pdf: pikepdf.Pdf, scan: Scan) -> tuple[pikepdf.Stream, int]:
    """The scan with as little loss and growth as can be, and its EXIF orientation."""
    jpeg = scan.file.jpeg(scan.index)
    if jpeg and jpeg.mode in _SPACES:
        if jpeg.data.startswith(b"\xff\xd8"):
            return _jpeg(pdf, jpeg, Name.DCTDecode), jpeg.orientation
        if is_sound_jpeg_2000(jpeg.data):
            return _jpeg(pdf, jpeg, Name.JPXDecode), jpeg.orientation
    image = encoded(pdf, pixels := scan.image(), scan.file.is_lossy)
    room = _MOST_GROWTH * scan.file.compressed_size(scan.index)
    if room and size_of({"/Scan": image}) > room and image.BitsPerComponent == 8:
        picture, file = Image.fromarray(pixels), io.BytesIO()
        picture.save(
            file, "JPEG2000", irreversible=True, mct=1, quality_layers=[pixels.size / room]
        )
        image = _image(pdf, file.getvalue(), picture.size, picture.mode, Name.JPXDecode)
    return image, 1


def small_images(pdf: pikepdf.Pdf, pixels: Pixels, line_height: float) -> Images:
    if _is_black_and_white(image := Image.fromarray(pixels)):
        return {"/Scan": _group_4(pdf, image)}
    paper, ink, mask = layers_of(pixels, line_height)
    stencil, colours = _group_4(pdf, Image.fromarray(mask)), _lossy(pdf, ink, _SMALL_QUALITY)
    del stencil.ColorSpace
    stencil.ImageMask, colours.Mask = True, stencil
    return {"/Scan": _lossy(pdf, paper, _SMALL_QUALITY), "/Print": colours}


def size_of(images: Any) -> int:
    """The bytes in some named images, and in their masks."""
    found = [item for _, image in images.items() for item in (image, image.get(Name.Mask))]
    return sum(len(item.read_raw_bytes()) for item in found if isinstance(item, pikepdf.Stream))


def encoded(pdf: pikepdf.Pdf, pixels: Pixels, lossy: bool = False) -> pikepdf.Stream:
    image, file = Image.fromarray(pixels), io.BytesIO()
    if _is_black_and_white(image):
        return _group_4(pdf, image)
    if lossy:
        return _lossy(pdf, pixels, _QUALITY)
    image.save(file, "PNG", compress_level=3)
    stream = _image(pdf, _png_data(file.getvalue()), image.size, image.mode, Name.FlateDecode)
    stream.DecodeParms = Dictionary(Predictor=15, Colors=len(image.mode), Columns=image.width)
    return stream


def is_sound_profile(profile: bytes, colours: int) -> bool:
    """Whether an ICC profile is for so many colours, and of a kind that PDF/A allows."""
    is_for_pictures = profile[12:16] in (b"prtr", b"mntr", b"scnr", b"spac")
    return is_for_pictures and profile[8] < 5 and profile[16:20] == _PROFILE_SPACES.get(colours)


def is_sound_jpeg_2000(data: bytes) -> bool:
    """Whether it is grey or RGB in eight bits, with no palette, as PDF/A and all viewers take."""
    head = data[: max(data.find(b"jp2c"), 0)]
    size, colour = head.find(b"ihdr"), head.find(b"colr")
    if not data.startswith(_JP2) or min(size, colour) < 0 or b"pclr" in head:
        return False
    colours, depth = struct.unpack_from(">HB", data, size + 12)
    method, space = struct.unpack_from(">BxxI", data, colour + 4)
    is_known = method == 2 or (method == 1 and space in (16, 17))  # A profile, sRGB or grey.
    return colours in (1, 3) and depth == 7 and is_known and head.count(b"colr") == 1


def _is_black_and_white(image: Image.Image) -> bool:
    return image.mode == "L" and not any(image.histogram()[1:255])


def _lossy(pdf: pikepdf.Pdf, pixels: Pixels, quality: int) -> pikepdf.Stream:
    image, file = Image.fromarray(pixels), io.BytesIO()
    image.save(file, "JPEG", quality=quality, optimize=quality < _QUALITY)
    return _image(pdf, file.getvalue(), image.size, image.mode, Name.DCTDecode)


def _jpeg(pdf: pikepdf.Pdf, jpeg: Jpeg, coding: Name) -> pikepdf.Stream:
    image, colours = _image(pdf, jpeg.data, jpeg.size, jpeg.mode, coding), len(jpeg.mode)
    if jpeg.mode == "CMYK":  # Adobe's programs, which set the custom, store it inverted.
        image.Decode = [1, 0] * 4
        inks = [Name.Cyan, Name.Magenta, Name.Yellow, Name.Black]
        mixing = pdf.make_stream(_FROM_INKS, FunctionType=4, Domain=[0, 1] * 4, Range=[0, 1] * 3)
        image.ColorSpace = [Name.DeviceN, inks, Name.DeviceRGB, mixing]
    if is_sound_profile(profile := jpeg.colour_profile or b"", colours):
        image.ColorSpace = [Name.ICCBased, pdf.make_stream(profile, N=colours)]
    return image


def _group_4(pdf: pikepdf.Pdf, image: Image.Image) -> pikepdf.Stream:
    file = io.BytesIO()
    # The code is short for runs of 0, so paper is 0.
    bits = Image.fromarray(np.asarray(image) == 0)
    bits.save(file, "TIFF", compression="group4", strip_size=2**31 - 1)
    tiff: Any = Image.open(file)
    (start,), (length,) = tiff.tag_v2[_STRIP_OFFSETS], tiff.tag_v2[_STRIP_LENGTHS]
    data = file.getvalue()[start : start + length]
    stream = _image(pdf, data, image.size, "L", Name.CCITTFaxDecode)
    stream.BitsPerComponent = 1
    stream.DecodeParms = Dictionary(K=-1, Columns=image.width, Rows=image.height)
    return stream


def _png_data(png: bytes) -> bytes:
    """A PNG's compressed rows, which PDF takes as they are."""
    parts, place = [], 8
    while place < len(png):
        length, kind = struct.unpack_from(">I4s", png, place)
        if kind == b"IDAT":
            parts.append(png[place + 8 : place + 8 + length])
        place += length + 12
    return b"".join(parts)


def _image(
    pdf: pikepdf.Pdf, data: bytes, size: tuple[int, int], mode: str, coding: Name
) -> pikepdf.Stream:
    return pdf.make_stream(
        data,
        Type=Name.XObject,
        Subtype=Name.Image,
        Width=size[0],
        Height=size[1],
        ColorSpace=_SPACES[mode],
        BitsPerComponent=8,
        Filter=coding,
    )
