"""The difference between two states of a term, in the words of its sheets."""

import hashlib
from collections import defaultdict, deque
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field

from timetabling.exchange.spreadsheets.book import Book
from timetabling.exchange.spreadsheets.dates import in_words
from timetabling.exchange.spreadsheets.kinds import Entry
from timetabling.exchange.spreadsheets.layout import Column, Sheet
from timetabling.exchange.spreadsheets.merging import essence, key_of
from timetabling.exchange.spreadsheets.settings import ROWS, TERM
from timetabling.exchange.spreadsheets.sheets import SHEETS
from timetabling.storage.writing import term_fields

MOST_SHOWN = 100  # of each action, in each sheet
LONGEST_TEXT = 300


@dataclass
class CellChange:
    column: str
    before: str
    after: str


@dataclass
class RowChange:
    action: str
    row: str
    cells: list[CellChange] = field(default_factory=list)


@dataclass
class SheetChanges:
    sheet: str
    added: int = 0
    changed: int = 0
    removed: int = 0
    rows: list[RowChange] = field(default_factory=list)

    def count(self, action: str) -> bool:
        """Count one more, and say whether it is still to be shown."""
        setattr(self, action, getattr(self, action) + 1)
        return getattr(self, action) <= MOST_SHOWN


class Changes:
    """`digest` differs if any change does. `curricula` are the ids of those that are touched."""

    def __init__(self, before: Book, after: Book, is_new: bool) -> None:
        self._before, self._after, self._hash = before, after, hashlib.sha256()
        self.curricula: set[int] = set()
        compared = (self._settings(is_new), *map(self._compare, SHEETS))
        self.sheets = [changes for changes in compared if changes.rows]
        self.digest = self._hash.hexdigest()

    def _settings(self, is_new: bool) -> SheetChanges:
        old, new = term_fields(self._before.term), term_fields(self._after.term)
        cells = self._cells(tuple(row for row in ROWS if row.field != "name"), old, new)
        self._hash.update(repr(cells).encode())
        if is_new:
            dates = f"{in_words(new['starts_on'])} to {in_words(new['ends_on'])}"
            return SheetChanges(TERM.title, added=1, rows=[RowChange("added", dates)])
        rows = [RowChange("changed", self._after.term.name, cells)] if cells else []
        return SheetChanges(TERM.title, changed=len(rows), rows=rows)

    def _compare(self, sheet: Sheet) -> SheetChanges:
        changes = SheetChanges(sheet.title)
        for old, new in self._pairs(sheet):
            book, entry = (self._after, new) if new else (self._before, old)
            values = [[e[c.field] for c in sheet.columns] for e in (old, new) if e]
            action = "changed" if old and new else "added" if new else "removed"
            self._hash.update(repr((sheet.title, action, values)).encode())
            if sheet.table in (
                "curricula",
                "classifications",
                "course_demands",
                "past_enrollments",
            ):
                self.curricula.add(entry.get("curriculum_id") or entry["id"])
            if changes.count(action):
                cells = self._cells(sheet.columns, old, new) if old and new else []
                changes.rows.append(RowChange(action, _label(sheet, entry, book, cells), cells))
        changes.rows.sort(key=lambda row: row.action, reverse=True)  # removals matter most
        return changes

    def _pairs(self, sheet: Sheet) -> Iterator[tuple[Entry, Entry]]:
        """The rows that differ. One of a pair is empty where a row is added or removed."""

        def identity(entry: Entry) -> Hashable:
            if not sheet.key:
                return essence(sheet, entry)
            return entry["id"] if "id" in entry else key_of(sheet, entry)

        stored: defaultdict[Hashable, deque[Entry]] = defaultdict(deque)
        for entry in self._before.entries[sheet.table]:
            stored[identity(entry)].append(entry)
        for new in self._after.entries[sheet.table]:
            same = stored.get(identity(new))
            old = same.popleft() if same else {}
            if not old or (old != new and essence(sheet, old) != essence(sheet, new)):
                yield old, new
        yield from ((old, {}) for alike in stored.values() for old in alike)

    def _cells(self, columns: tuple[Column, ...], old: Entry, new: Entry) -> list[CellChange]:
        return [
            CellChange(c.header, _cut(self._before.text(c, old)), _cut(self._after.text(c, new)))
            for c in columns
            if not c.derived and c.kind.essence(old[c.field]) != c.kind.essence(new[c.field])
        ]


def _label(sheet: Sheet, entry: Entry, book: Book, cells: list[CellChange]) -> str:
    """A changed row is named by its key, and any other by its cells that are filled in."""
    columns = [
        column
        for column in sheet.columns
        if column.field in (*sheet.key, "name")
        or (not cells and column.kind.essence(entry[column.field]) != _usual(column))
    ]
    return _cut(" · ".join(filter(None, (book.text(column, entry) for column in columns))))


def _usual(column: Column) -> Hashable:
    return column.kind.essence(column.empty)


def _cut(text: str) -> str:
    return text if len(text) <= LONGEST_TEXT else f"{text[:LONGEST_TEXT]}…"
