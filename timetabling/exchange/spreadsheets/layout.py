"""What a sheet is. Its rows are held as entries: a record's fields, and one for each column."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from solver import InputError
from solver.tables.rows import column_name
from timetabling.exchange.spreadsheets.kinds import Entry, Kind, Text
from timetabling.models.base import CODE_LENGTH
from timetabling.snapshot import records as r
from timetabling.snapshot.term import Snapshot, targets

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book


class BadCell(InputError):
    def __init__(self, column: str, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.column = column


@dataclass(frozen=True)
class Column:
    header: str
    field: str
    kind: Kind
    help: str = ""
    required: bool = False
    default: Any = None
    otherwise: str = ""  # the column that an empty cell repeats
    links: str = ""  # the snapshot's table that holds its values
    derived: bool = False  # it repeats another sheet, where its changes are shown

    @cached_property
    def name(self) -> str:
        return column_name(self.header)

    @property
    def empty(self) -> Any:
        return self.kind.empty if self.default is None else self.default


CODE = Column("Code", "code", Text(CODE_LENGTH), "Short and unique.", required=True)
NAME = Column("Name", "name", Text(), "What people read. Empty: the code.")


@dataclass(frozen=True, eq=False)
class Sheet:
    """`key` are the fields that identify a row. Without any, rows are told apart by all."""

    title: str
    table: str
    record: Any
    about: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()
    noun: str = ""
    essential: bool = False
    by_name: bool = False  # other sheets show a row's name, and not its code
    open_ended: bool = False  # other sheets add the rows that they name, though there are some
    aliases: dict[str, str] = field(default_factory=dict)
    least_of: str = ""  # where rows repeat a key, the one with the least value here counts
    topic: str = ""  # of a sheet that few terms need; see `topics`

    @property
    def slug(self) -> str:
        return self.title.lower().replace(" ", "-")

    def scope_of(self, entry: Entry) -> int | None:
        """The row within which an entry's code is unique."""
        return entry[self.key[-2]] if len(self.key) > 1 else None

    def new_entry(self) -> Entry:
        return self.record._field_defaults | {column.field: column.empty for column in self.columns}

    def entries(self, term: Snapshot) -> list[Entry]:
        entries = [row._asdict() for row in getattr(term, self.table)]
        for column in self.columns:
            if column.links:
                linked = targets(getattr(term, column.links))
                for entry in entries:
                    entry[column.field] = tuple(linked.get(entry["id"], ()))
        return entries

    def settle(self, entry: Entry, book: "Book") -> None:
        """Check a row that was read, and derive the record's fields from its cells."""

    def store(self, entries: list[Entry], term: Snapshot, book: "Book") -> None:
        fields = self.record._fields
        setattr(term, self.table, [self.record(*map(e.__getitem__, fields)) for e in entries])
        for column in self.columns:
            if column.links:
                links = (r.Link(e["id"], target) for e in entries for target in e[column.field])
                setattr(term, column.links, list(links))
