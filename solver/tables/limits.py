"""How large a table may be. Each limit is checked before the memory is spent."""

from solver.errors import InputError

MOST_BYTES = 100 * 2**20
MOST_UNZIPPED_BYTES = 500 * 2**20
MOST_ROWS = 2_000_000
MOST_COLUMNS = 1_000
MOST_CELLS = 20_000_000  # in a workbook they count from A1 to each sheet's last row and column
DEEPEST_NESTING = 50

SPLIT_IT = "Split it into several files."


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(f"The file is larger than {MOST_BYTES // 2**20} MB", SPLIT_IT)


def check_unzipped_size(size: int) -> None:
    if size > MOST_UNZIPPED_BYTES:
        limit = MOST_UNZIPPED_BYTES // 2**20
        raise InputError(f"The file unzips to more than {limit} MB", SPLIT_IT)


def allowance(unzipped: int, cells: int) -> tuple[int, int]:
    """Bytes of memory and seconds of CPU to read a workbook: several times what real ones take."""
    return 256 * 2**20 + 40 * unzipped + 200 * cells, 10 + (unzipped + 10 * cells) // 2**20


def check_extent(rows: int, columns: int, cells: int = 0) -> None:
    for count, most, noun in (
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (cells, MOST_CELLS, "cells"),
    ):
        if count > most:
            remedy = "Delete any stray cells far from the table, or split it into several files."
            raise InputError(f"The table has more than {most:,} {noun}", remedy)
