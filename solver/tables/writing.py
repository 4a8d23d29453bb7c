"""CSV that a spreadsheet opens as text, and never runs."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

# A spreadsheet that splits on semicolons or tabs ignores our quotes, so a cell may begin within.
_START = r"(?<![^;\t\r\n])"
_FORMULA = r"""(?=(?:['"]|[^\S\t\r\n])*[=+\-@])"""
_UNGUARDED, _GUARD = re.compile(_START + _FORMULA), re.compile(f"{_START}'{_FORMULA}")
_NUMBER = re.compile(r"[+-]\d*(\.\d+)?")


def write_rows(rows: Iterable[Sequence[str]]) -> bytes:
    """Text that a spreadsheet would run gets an apostrophe before it, which reading removes."""
    text = "".join(map(_line, rows))
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def _line(row: Sequence[str]) -> str:
    """A signed number stays bare, unless it comes first and could join the cells after it."""
    cells = (c if at and _NUMBER.fullmatch(c) else guarded(c) for at, c in enumerate(row))
    out = io.StringIO()
    # Python quotes a lone carriage return only if its own line ending has one.
    csv.writer(out, lineterminator="\r\n").writerow(cells)
    return out.getvalue()[:-2] + "\n"


def guarded(cell: str) -> str:
    return _UNGUARDED.sub("'", cell)


def unguarded(cell: str) -> str:
    return _GUARD.sub("", cell) if "'" in cell else cell
