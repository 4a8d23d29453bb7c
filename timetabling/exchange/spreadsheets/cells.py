"""From the text of a table's rows to their values."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from solver import InputError
from timetabling.exchange.spreadsheets.book import Book
from timetabling.exchange.spreadsheets.dates import Date, Dates, order_shown_by
from timetabling.exchange.spreadsheets.findings import Findings, Place
from timetabling.exchange.spreadsheets.kinds import Entry
from timetabling.exchange.spreadsheets.layout import Column
from timetabling.exchange.spreadsheets.settings import TERM
from timetabling.exchange.spreadsheets.sources import Source

FAILED = object()  # in place of the value of a cell that has an error
_FAILED_FORMULA = re.compile(r"#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|SPILL|VALUE)!|#{2,})")


def date_orders(sources: Sequence[Source], given: str) -> dict[str, str]:
    """By file: the order that its own dates show, or else the one given."""

    def dates_in(file: str) -> Iterator[str]:
        for source in (source for source in sources if source.place.file == file):
            for column in source.sheet.columns:
                if isinstance(column.kind, Date | Dates) or source.sheet is TERM:
                    yield from (cells.get(column.name, "") for _, cells in source.rows or ())

    return {
        file: order_shown_by(dates_in(file)) or given for file, *_ in {s.place for s in sources}
    }


class CellReader:
    """Reads one table. Long ones repeat a few texts, so each is read once."""

    def __init__(self, source: Source, book: Book, findings: Findings, date_order: str) -> None:
        self.source, self._book, self._findings = source, book, findings
        self._date_order = date_order
        self._known: dict[tuple[str, str, int | None], tuple[Any, list[InputError]]] = {}
        self.columns: list[Column] = []
        present = {*source.table.columns, *(source.reading.made if source.reading else ())}
        for column in (source.reading or source.sheet).columns:
            given = column.name in present or column.field in source.sheet.key
            follows = column.kind.within in (other.field for other in self.columns)
            if given or column.otherwise or (follows and column.field != "parent_id"):
                self.columns.append(column)

    @cached_property
    def usual(self) -> Entry:
        """What its new rows start with, beyond the sheet's own defaults."""
        return self.source.reading.usual(self._book) if self.source.reading else {}

    def covers(self, stored: Entry) -> bool:
        return not self.source.reading or self.source.reading.covers(self._book, stored)

    def read_into(
        self, values: Entry, cells: dict[str, str], columns: Sequence[Column], place: Place
    ) -> None:
        for column in columns:
            text = cells.get(column.name) or cells.get(column.otherwise, "")
            scope = values.get(column.kind.within)
            is_repeat = not cells.get(column.name) and column.otherwise and not column.kind.within
            if scope is FAILED or (is_repeat and FAILED in values.values()):
                values[column.field] = FAILED
            else:
                values[column.field] = self.value(column, text, place, scope)

    def value(self, column: Column, text: str, place: Place, scope: int | None = None) -> Any:
        key = column.field, text, scope
        if key not in self._known:
            self._known[key] = self._read(column, text, scope)
        value, errors = self._known[key]
        for error in errors:
            self._findings.add(
                error, place, "Value" if self.source.sheet is TERM else column.header
            )
        return value

    def _read(self, column: Column, text: str, scope: int | None) -> tuple[Any, list[InputError]]:
        book = self._book
        book.date_order = self._date_order
        book.has_decimal_commas = self.source.table.delimiter == ";"
        errors: list[Any] = []
        try:
            if _FAILED_FORMULA.fullmatch(text):
                remedy = "Correct its formula and save the file again, or type the value."
                raise InputError("The cell shows an error in place of a value", remedy)
            if not text and column.required:
                raise InputError("The cell is empty", "Fill it in, or delete the row.")
            value = column.kind.read(text, book, scope) if text else column.kind.fill(book, scope)
        except* InputError as group:
            value, errors = FAILED, list(group.exceptions)
        return column.empty if value is None else value, errors
