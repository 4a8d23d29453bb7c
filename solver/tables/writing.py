"""CSV that a spreadsheet opens as text, and never runs."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

_FORMULA = re.compile(r"'*\s*(?![+-]\d*(\.\d+)?\Z)[=+\-@]")


def write_rows(rows: Iterable[Sequence[str]]) -> bytes:
    """Text that a spreadsheet would run gets a leading apostrophe, which reading removes."""
    text = "".join(map(_line, rows))
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def _line(row: Sequence[str]) -> str:
    """Python quotes a lone carriage return only if its own line ending has one."""
    out = io.StringIO()
    csv.writer(out, lineterminator="\r\n").writerow(map(guarded, row))
    return out.getvalue()[:-2] + "\n"


def guarded(cell: str) -> str:
    return f"'{cell}" if _FORMULA.match(cell) else cell


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
