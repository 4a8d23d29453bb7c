"""The rows of the files, laid over those that the term has."""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from solver import InputError
from timetabling.exchange.spreadsheets.book import Book
from timetabling.exchange.spreadsheets.cells import FAILED, CellReader
from timetabling.exchange.spreadsheets.findings import Findings, Place
from timetabling.exchange.spreadsheets.kinds import GONE, Entry, loose
from timetabling.exchange.spreadsheets.layout import Sheet
from timetabling.exchange.spreadsheets.sheets import SHEETS


class Read(NamedTuple):
    values: Entry
    cells: dict[str, str]
    place: Place
    reader: CellReader


def essence(sheet: Sheet, entry: Entry) -> tuple[Hashable, ...]:
    return tuple(c.kind.essence(entry[c.field]) for c in sheet.columns if not c.derived)


def key_of(sheet: Sheet, entry: Entry) -> tuple[Hashable, ...]:
    return tuple(entry[field] for field in sheet.key)


class Merger:
    """An entry that comes from the files has a `place`."""

    def __init__(self, book: Book, findings: Findings, remove_missing: bool) -> None:
        self._book, self._findings, self._remove_missing = book, findings, remove_missing

    def merge(self, sheet: Sheet, readers: Sequence[CellReader]) -> None:
        book, former = self._book, self._book.former.entries[sheet.table]
        if any(reader.source.rows is None for reader in readers):
            book.unreadable.add(sheet.table)
        rows = [row for reader in readers for row in self._read(reader)]
        if rows:
            book.listed.add(sheet.table)
        entries, left = (self._by_key if sheet.key else self._by_values)(sheet, rows, former)
        listing = readers if self._remove_missing else ()
        kept = [dict(entry) for entry in left if not any(r.covers(entry) for r in listing)]
        book.set_entries(sheet.table, [*kept, *entries])
        for entry in entries if sheet.key else ():
            self._finish(sheet, entry)

    def _read(self, reader: CellReader) -> Iterable[Read]:
        """A parent may be listed further down, so it is read later."""
        columns = [column for column in reader.columns if column.field != "parent_id"]
        file, name, _ = reader.source.place
        for line, cells in reader.source.rows or ():
            row = Read({}, cells, Place(file, name, line), reader)
            reader.read_into(row.values, cells, columns, row.place)
            yield row

    def _by_values(
        self, sheet: Sheet, rows: list[Read], former: list[Entry]
    ) -> tuple[list[Entry], list[Entry]]:
        if not rows:
            return [], former
        stored: defaultdict[Hashable, deque[Entry]] = defaultdict(deque)
        for entry in former:
            stored[essence(sheet, entry)].append(entry)
        entries, blank = [], sheet.new_entry()
        for row in rows:
            entry = blank | row.values | {"place": row.place}
            if self._settle(sheet, entry):
                same = stored.get(essence(sheet, entry))
                entries.append(entry | (same.popleft() if same else {"id": self._book.new_id()}))
        return entries, [entry for alike in stored.values() for entry in alike]

    def _by_key(
        self, sheet: Sheet, rows: list[Read], former: list[Entry]
    ) -> tuple[list[Entry], list[Entry]]:
        stored = {key_of(sheet, entry): entry for entry in former}
        listed = self._distinct(sheet, rows)
        left = {key: entry for key, entry in stored.items() if key not in listed}
        alike = defaultdict(list)
        for key in left if sheet.key[-1] == "code" else ():
            alike[*key[:-1], loose(str(key[-1]))].append(key)
        entries, blank, absent = [], sheet.new_entry(), set()
        for key, row in listed.items():
            old = stored.get(key)
            if not old and len(close := alike.pop((*key[:-1], loose(str(key[-1]))), [])) == 1:
                old = left.pop(close[0])
                if row.values["code"].isdigit():  # a spreadsheet has dropped its zeros
                    row.values["code"] = max(row.values["code"], old["code"], key=len)
            start = old or blank | row.reader.usual | {"id": self._book.new_id()}
            entry = start | {"place": row.place, "row": row}
            for column in sheet.columns:
                if column.field in row.values:
                    value, same = row.values[column.field], column.kind.essence
                    if not old or value is FAILED or same(value) != same(old[column.field]):
                        entry[column.field] = value
                elif column.required and not old:
                    entry[column.field] = FAILED
                    absent.add((row.reader, column.header))
            entries.append(entry)
        for reader, header in sorted(absent, key=lambda pair: pair[1]):
            error = InputError(
                "New rows need this column", "Add it.", line=reader.source.table.line
            )
            self._findings.add(error, reader.source.place, header)
        return entries, list(left.values())

    def _distinct(self, sheet: Sheet, rows: list[Read]) -> dict[tuple[Hashable, ...], Read]:
        listed: dict[tuple[Hashable, ...], Read] = {}
        for row in rows:
            if FAILED in (key := key_of(sheet, row.values)):
                continue
            if row.values.get("name") is FAILED:
                row.values["name"] = ""  # other sheets must still find the row
            first = listed.setdefault(key, row)
            if sheet.least_of:
                amounts = [one.values.get(sheet.least_of, FAILED) for one in (first, row)]
                if FAILED not in amounts and amounts[1] < amounts[0]:
                    listed[key] = row
            elif first.cells != row.cells:
                header = next(c.header for c in row.reader.columns if c.field == sheet.key[-1])
                where = "" if first.reader is row.reader else f" of {first.place.file}"
                cause = f"This is already listed, differently, on row {first.place.row}{where}"
                self._findings.add(InputError(cause, "Keep one of the two."), row.place, header)
        return listed

    def _finish(self, sheet: Sheet, entry: Entry) -> None:
        row = entry.pop("row")
        if "parent" in row.cells:
            parent = [column for column in sheet.columns if column.field == "parent_id"]
            row.reader.read_into(entry, row.cells, parent, row.place)
        if not self._settle(sheet, entry):  # later sheets still refer to it
            entry.update((c.field, c.empty) for c in sheet.columns if entry[c.field] is FAILED)

    def _settle(self, sheet: Sheet, entry: Entry) -> bool:
        if FAILED in entry.values():
            return False
        try:
            sheet.settle(entry, self._book)
        except InputError as error:
            self._findings.add(error, entry["place"])
            return False
        return True

    def remove_dependants(self) -> None:
        """What belongs to a removed row goes with it, unless the files still list it."""
        for sheet in SHEETS:
            for _ in range(2 if "parent_id" in sheet.record._fields else 1):
                entries = self._book.entries[sheet.table]
                left = [entry for entry in entries if self._survives(sheet, entry)]
                if len(left) < len(entries):
                    self._book.set_entries(sheet.table, left)

    def _survives(self, sheet: Sheet, entry: Entry) -> bool:
        for column in sheet.columns:
            value = column.kind.surviving(entry[column.field], self._book)
            if value is GONE and "place" in entry:
                remedy = "Delete this row too, or keep what it belongs to."
                error = InputError("This names something that the import removes", remedy)
                self._findings.add(error, entry["place"], column.header)
            if value is GONE:
                return False
            entry[column.field] = value
        return True
