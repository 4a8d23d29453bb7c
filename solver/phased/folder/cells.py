"""A row of one of the folder's files, whose errors name the file and the line."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Generic, TypeVar
from unicodedata import normalize

from solver.errors import InputError
from solver.tables import number, read_rows, whole_number
from solver.tables.clock import MIDNIGHT, days_named, minutes_of

YES, NO = ("yes", "y", "true", "1", "x"), ("no", "n", "false", "0", "")
Value = TypeVar("Value")


def spelling(name: str) -> str:
    """Names are the same whatever their case and spacing, and numbers whatever their zeros."""
    name = " ".join(normalize("NFKC", name).casefold().split())
    return name.lstrip("0") or "0" if name.isdigit() else name


@dataclass(frozen=True, slots=True)
class Row:
    file: str
    line: int
    cells: Mapping[str, str]

    def error(self, cause: str, remedy: str) -> InputError:
        return InputError(cause, remedy, file=self.file, line=self.line)

    def invalid(self, column: str, remedy: str) -> InputError:
        return self.error(f'"{self.cells[column][:60]}" is not valid under {column}', remedy)

    def text(self, column: str) -> str:
        if not self.cells[column]:
            raise self.error(f"The {column} is empty", "Fill it in.")
        return self.cells[column]

    def names(self, column: str) -> list[str]:
        return list(filter(None, map(str.strip, re.split("[;\n]", self.cells[column]))))

    def count(self, column: str, least: int, most: int) -> int:
        value = whole_number(self.text(column))
        if value is None or not least <= value <= most:
            raise self.invalid(column, f"Use a whole number from {least} to {most:,}.")
        return value

    def amount(self, column: str, most: int) -> float:
        value = number(self.text(column))
        if value is None or value > most:
            raise self.invalid(column, f"Use a number from 0 to {most:,}.")
        return float(value)

    def flag(self, column: str) -> bool:
        if (word := spelling(self.cells[column])) not in YES + NO:
            raise self.invalid(column, "Write yes or no.")
        return word in YES

    def day(self, column: str) -> int:
        if not (days := days_named(spelling(self.text(column)).rstrip("."))):
            raise self.invalid(column, "Write a weekday, like Mon.")
        return days[0]

    def minute(self, column: str) -> int:
        minute = minutes_of(self.text(column))
        if minute is None or minute >= MIDNIGHT:
            raise self.invalid(column, "Write a time like 9:30 or 14:00.")
        return minute


def rows_of(
    file: str, data: bytes, required: Sequence[str], optional: Sequence[str] = ()
) -> Iterator[Row]:
    try:
        for line, cells in read_rows(data, required, optional):
            yield Row(file, line, cells)
    except InputError as error:
        error.file = file
        raise


class Register(Generic[Value]):
    """Things by name, each listed once."""

    def __init__(self, noun: str, home: str) -> None:
        self.noun, self.home = noun, home
        self._values: dict[str, Value] = {}
        self._names: list[str] = []

    def add(self, row: Row, name: str, value: Value) -> None:
        if spelling(name) in self._values:
            raise row.error(f"The {self.noun} {name} is listed twice", "Keep one row.")
        self.first(name, value)

    def first(self, name: str, value: Value) -> Value:
        """The value that the name had already, if it had one."""
        if (key := spelling(name)) not in self._values:
            self._values[key] = value
            self._names.append(name)
        return self._values[key]

    def find(self, row: Row, name: str) -> Value:
        if (key := spelling(name)) not in self._values:
            close = get_close_matches(name[:100], self._names, 1, 0.75)
            remedy = f"Did you mean {close[0]}?" if close else "Add it there, or correct it here."
            raise row.error(f"The {self.noun} {name[:60]} is not in {self.home}", remedy)
        return self._values[key]
