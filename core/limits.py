"""The most that Mirqam takes of each quantity, and the refusal past it."""

from mirqam.core.errors import Message, MirqamError, SourceError

MAX_PIXELS = 300_000_000  # An A1 sheet at 600 dpi has 279 million.
MAX_SIDE = 32_000  # OpenCV cannot warp an image with a side of 32,767.
MAX_PAGES = 20_000
MAX_PACKED_FILE, MAX_UNPACKED = 500 * 10**6, 8 * 10**9  # Bytes, of one file in an archive and all.

MAX_LINES = 20_000  # Each entry of a table counts. A newspaper sheet has about 1,500.
MAX_CELLS = 20_000  # In one table.


def check_size(name: str, width: int, height: int, is_cut: bool = False) -> None:
    """Refuse an image that is too large. One that is cut into pages may be of any height."""
    if width * height > MAX_PIXELS or width > MAX_SIDE or (height > MAX_SIDE and not is_cut):
        size = Message(" ({width} × {height} pixels)", width=f"{width:,}", height=f"{height:,}")
        raise too_large(name, size)


def too_large(name: str, size: str = "") -> SourceError:
    return SourceError(
        "{name} is too large{size}: the limit is {millions} million pixels and {side} a side, so "
        "scan it at a lower resolution.",
        name=name,
        size=size,
        millions=MAX_PIXELS // 10**6,
        side=f"{MAX_SIDE:,}",
    )


def check_unpacked(name: str, sizes: list[int]) -> None:
    if max(sizes) > MAX_PACKED_FILE or sum(sizes) > MAX_UNPACKED:
        raise SourceError(
            "{name} unpacks to more than {gigabytes} GB, or holds a file of more than {megabytes} "
            "MB: unpack it, and open the folder.",
            name=name,
            gigabytes=MAX_UNPACKED // 10**9,
            megabytes=MAX_PACKED_FILE // 10**6,
        )


def check_count(name: str, pages: int) -> None:
    if pages > MAX_PAGES:
        raise SourceError(
            "{name} has more than {most} pages: split it into smaller files.",
            name=name,
            most=f"{MAX_PAGES:,}",
        )


def check_lines(count: int) -> None:
    if count > MAX_LINES:
        raise MirqamError(
            "This page has more than {most} lines or table entries: cut the image into parts.",
            most=f"{MAX_LINES:,}",
        )


def check_cells(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise MirqamError(
            "This page has a table of more than {most} cells: cut the image into parts.",
            most=f"{MAX_CELLS:,}",
        )
