"""Does to a clean page what scanners, cameras and age do. For the tests and the benchmark."""

from functools import cache

import cv2
import numpy as np

from mirqam import resources

SAMPLE = resources.ROOT / "sample"
SAMPLE_SKEW = 0.7  # Degrees anticlockwise.


@cache
def sample(scale=1.0):
    """The sample page, level and evenly lit: nearly black on white."""
    page = cv2.imdecode(np.fromfile(SAMPLE / "sample.png", np.uint8), cv2.IMREAD_GRAYSCALE)
    paper = np.sort(page[::8], axis=0)[len(page) // 10]
    page = cv2.divide(page, np.tile(paper, (len(page), 1)), scale=255)
    page[page > 235] = 255
    page = resized(rotated(page, SAMPLE_SKEW, grow=False), scale)
    page.flags.writeable = False
    return page


def sample_text():
    return (SAMPLE / "sample.gt.txt").read_text(encoding="utf-8")


def resized(page, scale):
    method = cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
    return cv2.resize(page, None, fx=scale, fy=scale, interpolation=method)


def rotated(page, degrees, fill=255, grow=True):
    """Clockwise."""
    height, width = page.shape[:2]
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), -degrees, 1)
    size = np.abs(matrix[:, :2]) @ (width, height) if grow else np.array((width, height))
    matrix[:, 2] += (size - (width, height)) / 2
    return cv2.warpAffine(page, matrix, size.round().astype(int), borderValue=(fill,) * 3)


def quarter_turned(page, quarters):
    return np.ascontiguousarray(np.rot90(page, -quarters))


def lit(page, light):
    return np.clip(page * light, 0, 255).astype(np.uint8)


def across(page):
    """How far each column and each row lies across the page, from 0 to 1."""
    height, width = page.shape[:2]
    return np.linspace(0, 1, width, dtype="f")[None], np.linspace(0, 1, height, dtype="f")[:, None]


def grainy(page, sigma, seed=0):
    noise = np.random.default_rng(seed).standard_normal(page.shape, np.float32)
    return np.clip(page + sigma * noise, 0, 255).astype(np.uint8)


def speckled(page, share=0.01):
    chance = np.random.default_rng(0).random(page.shape, np.float32)
    return np.where(chance < share, 0, np.where(chance > 1 - share, 255, page)).astype(np.uint8)


def toned(page, ink, paper):
    """Ink and paper are grey levels or RGB colours."""
    levels = np.linspace(ink, paper, 256).round().astype(np.uint8)
    return levels[page]


def faded(page):
    """Pale all over, and paler towards the foot."""
    return (215 - (255 - page) * (0.4 - 0.22 * across(page)[1])).astype(np.uint8)


def unevenly_lit(page):
    x, y = across(page)
    return grainy(lit(page, 0.95 - 0.4 * x - 0.3 * y), 2)


def shadowed(page):
    """By something with a hard edge."""
    x, y = across(page)
    return lit(page, 0.92 - 0.5 * np.clip((x + 0.6 * y - 0.85) * 150, 0, 1))


def gutter_shadowed(page):
    return lit(page, 1 - 0.85 * np.exp((across(page)[0] - 1) / 0.1))


def bled_through(page, strength=0.3):
    back = np.roll(page[:, ::-1], len(page) // 50, axis=0)
    return lit(page, 0.93 - strength * (1 - cv2.GaussianBlur(back, (0, 0), len(page) / 1200) / 255))


def watermarked(page, colour=(185, 185, 185)):
    height, width = page.shape
    mark = np.zeros_like(page)
    cv2.putText(mark, "DRAFT", (width // 10, height // 2), 0, width / 130, 255, 1)
    mark = rotated(cv2.dilate(mark, np.ones((width // 200,) * 2)), -35, fill=0, grow=False)
    return lit(page[..., None], toned(mark, (255, 255, 255), colour) / np.float32(255))


def bordered(page):
    """On a flatbed with its lid open."""
    margin = len(page) // 20
    framed = np.pad(page, ((margin, 3 * margin), (2 * margin, margin // 4)), constant_values=18)
    return grainy(rotated(framed, 1.5, fill=18, grow=False), 2)


def with_sliver(page):
    """With the ends of the facing page's lines."""
    width = page.shape[1]
    return np.hstack([page[:, int(0.8 * width) :], page])


def with_panel(page, top=0.07, bottom=0.14, ground=70):
    """With a band across it in which the print is white."""
    page, rows = page.copy(), slice(int(top * len(page)), int(bottom * len(page)))
    columns = slice(page.shape[1] // 20, -page.shape[1] // 20)
    page[rows, columns] = toned(page[rows, columns], 255, ground)
    return page


def spread(right, left, fold=True):
    pages = np.hstack([left, right])
    return lit(pages, 1 - fold * 0.5 * np.exp(-np.abs(across(pages)[0] - 0.5) / 0.008))


def texture(shape, colour, roughness=25, seed=0):
    """A desk, a carpet or a landscape: blotches of every size."""
    random, height, width = np.random.default_rng(seed), *shape
    layers = (random.standard_normal((n, n), np.float32) for n in (5, 17, 60, 200))
    blotches = sum(cv2.resize(layer, (width, height), interpolation=2) for layer in layers) / 2
    return np.clip(np.float32(colour) + roughness * blotches[..., None], 0, 255).astype(np.uint8)


TILTED = (0.2, 0.12), (0.83, 0.09), (0.93, 0.9), (0.08, 0.93)


def photographed(page, corners=TILTED, desk=(120, 80, 50), roughness=25, shape=None):
    """`corners` are where the sheet's lie, as shares of the photograph's width and height."""
    height, width = page.shape
    shape = shape or (int(1.25 * height), int(1.35 * width))
    own = np.float32([(0, 0), (width, 0), (width, height), (0, height)])
    matrix = cv2.getPerspectiveTransform(own, np.float32(corners) * np.float32(shape[::-1]))
    photo = texture(shape, desk, roughness)
    sheet = toned(page, (35, 30, 35), (225, 218, 200))
    cv2.warpPerspective(sheet, matrix, shape[::-1], photo, borderMode=cv2.BORDER_TRANSPARENT)
    x, y = across(photo)
    return lit(cv2.GaussianBlur(photo, (0, 0), 0.7), (1 - 0.2 * x - 0.15 * y)[..., None])


def curved(page):
    """Lines sag towards the binding."""
    x, y = across(page)
    height, width = page.shape
    rows = (y - 0.02 * x**3) * (height - 1)
    return cv2.remap(page, x * (width - 1) + 0 * y, rows, cv2.INTER_LINEAR, borderValue=255)


def compressed(page, quality=25):
    _, data = cv2.imencode(".jpg", page, [cv2.IMWRITE_JPEG_QUALITY, quality])
    return cv2.imdecode(data, cv2.IMREAD_UNCHANGED)


KINDS = {
    "uneven light": unevenly_lit,
    "hard shadow": shadowed,
    "gutter shadow": gutter_shadowed,
    "colour cast": lambda page: toned(page, (70, 40, 20), (235, 190, 110)),
    "faded ink": faded,
    "bleed-through": bled_through,
    "grey watermark": watermarked,
    "red watermark": lambda page: watermarked(page, (255, 130, 130)),
    "grain": lambda page: grainy(toned(page, 60, 200), 25),
    "specks": speckled,
    "dark borders": bordered,
    "facing page": with_sliver,
    "white on dark": lambda page: toned(page, 230, 35),
    "dark panel": with_panel,
    "curved lines": curved,
    "photo on a desk": photographed,
    "photo on a pale desk": lambda page: photographed(page, desk=(240, 240, 240), roughness=2),
    "photo from one side": lambda page: photographed(
        page, ((0.1, 0.2), (0.9, 0.04), (0.92, 0.97), (0.08, 0.8))
    ),
    "photo from close by": lambda page: photographed(
        page, ((0.04, 0), (0.97, -0.04), (1.05, 1.05), (-0.05, 0.99))
    ),
}
