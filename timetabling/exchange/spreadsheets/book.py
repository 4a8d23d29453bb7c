"""A term as the entries of its sheets."""

from collections.abc import Iterable
from copy import copy
from functools import cached_property
from itertools import count

from timetabling.exchange.spreadsheets.index import Index
from timetabling.exchange.spreadsheets.kinds import Entry, suggest
from timetabling.exchange.spreadsheets.layout import Column, Sheet
from timetabling.exchange.spreadsheets.sheets import SHEETS
from timetabling.snapshot.calendar import count_weeks
from timetabling.snapshot.term import Snapshot

MOST_COMPARISONS = 1_000_000  # after so many, errors come without "did you mean"


class Book:
    """With `former`, it starts empty, and an import fills it sheet by sheet."""

    sheets = {sheet.table: sheet for sheet in SHEETS}

    def __init__(self, term: Snapshot, former: "Book | None" = None) -> None:
        self.term, self.former = term, former or self
        self.entries = {s.table: [] if former else s.entries(term) for s in SHEETS}
        self.listed: set[str] = set()  # the tables for which the files have rows
        self.unreadable: set[str] = set()
        self.date_order, self.has_decimal_commas = "", False  # of the file being read
        self._indexes: dict[str, Index] = {}
        self._keys: dict[tuple[str, str], set[int]] = {}
        self._ids = count(-1, -1)
        self._comparisons = 0

    @property
    def weeks(self) -> int:
        return count_weeks(self.term.starts_on, self.term.ends_on)

    @cached_property
    def last_week(self) -> int:
        """The term's, unless stored dates already run past it."""
        entries = (entry for own in self.former.entries.values() for entry in own)
        longest = max((entry.get("dates") or 0 for entry in entries), default=0)
        return max(self.weeks, (longest.bit_length() + 6) // 7)

    @cached_property
    def curriculum_courses(self) -> set[str]:
        """The codes, which need not be those of offered courses."""
        return {
            e["course"] for t in ("course_demands", "past_enrollments") for e in self.entries[t]
        }

    def keys(self, table: str, field: str) -> set[int]:
        """The ids in a field of a table that no longer changes."""
        if (table, field) not in self._keys:
            self._keys[table, field] = {entry[field] for entry in self.entries[table]}
        return self._keys[table, field]

    def new_id(self) -> int:
        return next(self._ids)

    def index(self, table: str) -> Index:
        if table not in self._indexes:
            sheet, index = self.sheets[table], Index()
            for entry in self.entries[table]:
                index.add(entry, sheet.scope_of(entry))
            for entry in self.former.entries[table] if self.former is not self else ():
                if entry["name"] and entry["id"] in index.by_id:  # it may have been renamed
                    index.add_alias(entry["name"], entry["id"], sheet.scope_of(entry))
            self._indexes[table] = index
        return self._indexes[table]

    def set_entries(self, table: str, entries: list[Entry]) -> None:
        self.entries[table] = entries
        self._indexes.pop(table, None)
        for entry in entries if table == "cross_listings" else ():
            if entry["offering_id"] in self.index("offerings").by_id:
                self.index("offerings").add_alias(entry["code"], entry["offering_id"])

    def may_add(self, table: str, scope: int | None) -> bool:
        """Whether to create a row that another sheet names. Beside listed ones, it is a typo."""
        if self.sheets[table].open_ended and table not in self.listed:
            return True
        beside = self.index(table).in_scope[scope]
        return not beside or "implied" in beside[0]

    def add(self, table: str, code: str, scope: int | None) -> int:
        sheet, former = self.sheets[table], self.former.index(table)
        pk = former.find(code, scope)
        if pk is not None and pk not in self.index(table).by_id:
            entry = dict(former.by_id[pk])
        else:
            entry = sheet.new_entry() | {"id": self.new_id(), "code": code}
            if scope is not None:
                entry[sheet.key[-2]] = scope
        entry["implied"] = True
        self.index(table).add(entry, scope)
        self.entries[table].append(entry)
        return entry["id"]

    @cached_property
    def subpart_paths(self) -> Index:
        """A path names the configuration only where the course has several."""
        courses, configurations = self.index("offerings").by_id, self.index("configurations")
        paths = Index()
        for entry in self.entries["subparts"]:
            above = configurations.by_id.get(entry["configuration_id"])
            if above and (course := courses.get(above["offering_id"])):
                short = f"{course['code']} / {entry['code']}"
                full = f"{course['code']} / {above['code']} / {entry['code']}"
                is_alone = len(configurations.in_scope[course["id"]]) == 1
                paths.add({"id": entry["id"], "code": short if is_alone else full, "name": full})
                paths.add_alias(short, entry["id"])
        return paths

    def suggest(self, text: str, among: Iterable[Index], scope: int | None, otherwise: str) -> str:
        if self._comparisons > MOST_COMPARISONS:
            return otherwise
        known = [spelling for index in among for spelling in index.spellings(scope)]
        self._comparisons += len(known)
        return suggest(text, known, otherwise)

    def text(self, column: Column, entry: Entry) -> str:
        value = entry[column.field]
        return "" if value is None else column.kind.write(value, self)

    def rows(self, sheet: Sheet) -> list[list[str]]:
        """Long sheets repeat a few values, so each is written once."""
        columns = []
        for column in sheet.columns:
            texts: dict[object, str] = {}
            cells = []
            for entry in self.entries[sheet.table]:
                value = entry[column.field]
                key = tuple(value) if isinstance(value, list) else value
                if key not in texts:
                    texts[key] = self.text(column, entry)
                cells.append(texts[key])
            columns.append(cells)
        return [list(row) for row in zip(*columns, strict=True)]

    def snapshot(self) -> Snapshot:
        term = copy(self.term)
        for sheet in SHEETS:
            sheet.store(self.entries[sheet.table], term, self)
        return term
