"""How large an input may be. Each limit is checked before the memory is taken."""

from mirqam.core.errors import SourceError

MAX_PIXELS = 300_000_000  # An A1 sheet at 600 dpi has 279 million.
MAX_SIDE = 32_000  # OpenCV cannot warp an image with a side of 32,767.
MAX_PAGES = 20_000


def check_size(name: str, width: int, height: int) -> None:
    if width * height > MAX_PIXELS or max(width, height) > MAX_SIDE:
        raise too_large(name, f" ({width:,} × {height:,} pixels)")


def too_large(name: str, size: str = "") -> SourceError:
    return SourceError(
        f"{name} is too large{size}: the limit is {MAX_PIXELS // 10**6} million pixels and "
        f"{MAX_SIDE:,} a side, so scan it at a lower resolution."
    )


def check_count(name: str, pages: int) -> None:
    if pages > MAX_PAGES:
        raise SourceError(f"{name} has more than {MAX_PAGES:,} pages: split it into smaller files.")
