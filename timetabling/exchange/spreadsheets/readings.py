"""Tables that are laid out otherwise than the sheets that they fill."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from solver.tables.rows import Row
from timetabling.exchange.spreadsheets.kinds import Entry
from timetabling.exchange.spreadsheets.layout import Column, Sheet

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book


@dataclass(frozen=True)
class Reading:
    """How a table's rows fill a sheet that has other columns, or more rows."""

    sheet: Sheet
    columns: tuple[Column, ...]
    covers: Callable[["Book", Entry], bool]  # whether the table would list this stored row
    usual: Callable[["Book"], Entry] = lambda book: {}  # what new rows start with
    rows: Callable[[list[Row]], list[Row]] = list
    made: tuple[str, ...] = ()  # the columns that `rows` adds


@dataclass(frozen=True)
class FolderFile:
    """`name` is in the singular. So many `marks`, which are columns, tell it from a sheet."""

    name: str
    required: tuple[str, ...]
    optional: tuple[str, ...]
    readings: Sequence[Reading]
    marks: tuple[str, ...] = ()
    least_marks: int = 0
    aliases: dict[str, str] = field(default_factory=dict)

    def fits(self, columns: Collection[str]) -> bool:
        return sum(mark in columns for mark in self.marks) >= self.least_marks
