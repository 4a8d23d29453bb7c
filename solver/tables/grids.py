"""A file as grids of text: one for CSV, and one for each sheet of a workbook."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from solver.errors import InputError
from solver.formats.text import CHOOSE_A_PROBLEM, decode
from solver.tables import limits
from solver.tables.workbooks import OLD_EXCEL, is_workbook, read_workbook, trimmed

DELIMITERS = ",;\t|"
HEADER_WITHIN = 50  # rows
END = "\uffff"  # a last row, which only an open quote can swallow

_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how exports stop Excel from dropping zeros
_MARKUP = re.compile(r"(?is)<.*?(<table\b|schemas-microsoft-com:office:spreadsheet)")

Line = tuple[int, list[str]]


@dataclass
class Grid:
    """A sheet has a `name` and `cells`. CSV stays `text` until its header shows the delimiter."""

    name: str = ""
    cells: list[list[str]] = field(default_factory=list)
    text: str | None = None
    hides_percentages: bool = False

    def top(self) -> Iterator[tuple[str, Line]]:
        """The rows that may be the header, each with the delimiter that gives it."""
        if self.text is None:
            return (("", line) for line in enumerate(self.cells[:HEADER_WITHIN], 1))
        top = "\n".join(self.text.split("\n", HEADER_WITHIN)[:HEADER_WITHIN])
        return ((delimiter, line) for delimiter in DELIMITERS for line in _split(top, delimiter))

    def lines(self, delimiter: str) -> Iterator[Line]:
        if self.text is None:
            return enumerate(self.cells, 1)
        return _split(f"{self.text}\n{END}", delimiter)

    def __len__(self) -> int:
        return len(self.cells) if self.text is None else self.text.count("\n") + 1


def read_grids(data: bytes) -> list[Grid]:
    limits.check_size(len(data))
    if is_workbook(data):
        old = data.startswith(OLD_EXCEL)
        return [Grid(name, cells, None, old) for name, cells in read_workbook(data).items()]
    try:
        grid = Grid(text=decode(data))
    except InputError as error:
        if error.remedy == CHOOSE_A_PROBLEM:
            error.remedy = "Save the table as CSV or .xlsx."
        raise
    if is_markup_table(grid.text or ""):
        cause = "The file is a web page or an XML spreadsheet"
        raise InputError(cause, "Open it in your spreadsheet, and save it as .xlsx.")
    limits.check_extent(len(grid), 0, max(map((grid.text or "").count, DELIMITERS)))
    return [grid]


def is_markup_table(text: str) -> bool:
    """Such as what web applications offer as an Excel download."""
    return _MARKUP.match(text[:50_000].lstrip()) is not None


def has_guessed_encoding(data: bytes) -> bool:
    """Whether the file is in a legacy code page, which nothing in it names."""
    is_utf8 = data.decode(errors="replace").encode() == data
    return not is_utf8 and b"\0" not in data


def _value(cell: str) -> str:
    kept = cell.startswith("=") and _KEPT_AS_TEXT.fullmatch(cell)
    return kept[1].strip() if kept else cell


def _split(text: str, delimiter: str) -> Iterator[Line]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            yield line, [_value(trimmed(cell)) for cell in cells]
            line = reader.line_num + 1
    except csv.Error:
        raise InputError("A cell is too long", "Close its quotes.", line=line) from None
