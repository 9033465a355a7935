"""How much one page may hold. Past these limits it would take many minutes, so it is refused."""

from mirqam.core.errors import MirqamError

MAX_LINES = 20_000  # Each entry of a table counts. A newspaper sheet has about 1,500.
MAX_CELLS = 20_000  # In one table.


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
