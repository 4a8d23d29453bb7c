"""The header of a table, and the rows below it by column name."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from unicodedata import normalize

from solver.errors import InputError
from solver.tables import limits
from solver.tables.grids import END, Grid, read_grids
from solver.tables.writing import unguarded

Row = tuple[int, dict[str, str]]  # its line, and its cells by column
COUNT_OR_PERCENTAGE = ("demand",)
STRAIGHT_QUOTES = str.maketrans("\u2018\u2019\u201c\u201d", "''\"\"")
_DECORATION = re.compile(r"\([^()]*\)|[*:?.]")


def column_name(cell: str) -> str:
    """`First Day (required)` is `first_day`."""
    words = _DECORATION.sub(" ", normalize("NFKC", cell[:200]).casefold())
    return re.sub(r"[\s_-]+", "_", words.translate(STRAIGHT_QUOTES).strip())


class Table:
    """The table that these columns make of a grid. `aliases` are other names for them."""

    def __init__(
        self,
        grid: Grid,
        required: Sequence[str],
        optional: Sequence[str] = (),
        aliases: Mapping[str, str] | None = None,
    ) -> None:
        self.grid, self._required, self._optional = grid, required, optional
        self._aliases = aliases or {}
        wanted = (*required, *optional)

        def fit(names: list[str]) -> tuple[int, int]:
            return len(set(names).intersection(required)), len(set(names).intersection(wanted))

        rows = ((d, line, self._names(cells), cells) for d, (line, cells) in grid.top())
        best = max(rows, key=lambda row: fit(row[2]), default=("", 1, [], []))
        self.delimiter, self.line, self._header, self._cells = best
        self.columns = {name: self._header.index(name) for name in wanted if name in self._header}
        self.missing = [name for name in required if name not in self.columns]
        self.unused = [name for name in self._header if name and name not in self.columns]
        self.unheaded: set[int] = set()  # columns in which `rows` found values, from 1

    def _names(self, cells: list[str]) -> list[str]:
        names = [column_name(cell) for cell in cells[: limits.MOST_COLUMNS]]
        for alias, name in self._aliases.items():
            if alias in names and name not in names:
                names[names.index(alias)] = name
        return names

    def check_header(self) -> None:
        limits.check_extent(0, len(self._cells))
        if self.missing:
            cause = f"The header has no column named {' or '.join(self.missing)}"
            remedy = f"Begin the table with a row that names {', '.join(self._required)}."
            if close := get_close_matches(self.missing[0], self.unused, 1, 0.75):
                remedy = f"Did you mean {self.missing[0]} where it says {close[0]}?"
            raise InputError(cause, remedy, line=self.line)
        if twice := [name for name in self.columns if self._header.count(name) > 1]:
            raise InputError(f"There are two columns named {twice[0]}", "Keep one.", line=self.line)
        for name in (name for name in self._optional if name not in self.columns):
            if close := get_close_matches(name, self.unused, 1, 0.8):
                remedy = f"Rename it to {name}, or to something unlike it."
                raise InputError(f"The column {close[0]} is not known", remedy, line=self.line)

    def rows(self, on_error: Callable[[InputError], None] | None = None) -> Iterator[Row]:
        """Less blank rows and repeats of the header. With `on_error`, a bad row is passed over."""
        spellings: dict[str, str] = {}
        blanks = [at for at, cell in enumerate(self._cells) if not cell]
        for line, cells in self.grid.lines(self.delimiter):
            if cells == [END]:
                return
            if error := self._fault(line, cells):
                if on_error is None:
                    raise error
                on_error(error)
            elif line > self.line and any(cells) and not self._is_noise(cells):
                cells = cells + [""] * (len(self._header) - len(cells))
                self.unheaded.update(at + 1 for at in blanks if cells[at])
                row = {name: unguarded(cells[at]) for name, at in self.columns.items()}
                # Accents can be encoded in two ways that look alike: the first stands for both.
                yield (
                    line,
                    {n: spellings.setdefault(normalize("NFC", c), c) for n, c in row.items()},
                )

    def _is_noise(self, cells: list[str]) -> bool:
        if cells == ["```"]:  # the end of a table that was copied from Markdown
            return True
        begins_alike = cells[0].casefold() == self._cells[0].casefold()
        return begins_alike and self._names(cells) == self._header

    def _fault(self, line: int, cells: list[str]) -> InputError | None:
        below = line > self.line
        if self.grid.hides_percentages and below:
            either = (cells[at] for name, at in self.columns.items() if name in COUNT_OR_PERCENTAGE)
            if "1" in either:
                cause = "In an .xls file, 1 cannot be told from 100%"
                return InputError(cause, "Save it as .xlsx or CSV.", line=line)
        if not self.delimiter:
            return None
        used = (cells[at] for at in self.columns.values() if below and at < len(cells))
        if (cells and END in cells[-1]) or any("\n" in c and self.delimiter in c for c in used):
            return InputError("A quote is not closed", "Close it, or remove it.", line=line)
        if below and any(cells[len(self._header) :]):
            remedy = f"Put quotes around a value that holds {self.delimiter!r}."
            return InputError("The row has more cells than the header", remedy, line=line)
        return None


def read_rows(data: bytes, required: Sequence[str], optional: Sequence[str]) -> Iterator[Row]:
    """The rows of a CSV file, or of the one sheet of a workbook that has the required columns."""
    tables = [Table(grid, required, optional) for grid in read_grids(data) or [Grid()]]
    fitting = [table.grid.name for table in tables if not table.missing]
    if len(fitting) > 1:
        cause = f"The sheets {fitting[0]} and {fitting[1]} both have the columns of this table"
        raise InputError(cause, "Save the right one as a file of its own.")
    table = min(tables, key=lambda table: len(table.missing))
    table.check_header()
    for line, row in table.rows():
        yield line, dict.fromkeys(optional, "") | row
