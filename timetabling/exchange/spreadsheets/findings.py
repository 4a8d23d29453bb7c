"""What an import has to say: its errors, each with its place, and its notes."""

from dataclasses import dataclass, field
from typing import NamedTuple

from solver import InputError
from timetabling.exchange.spreadsheets.dates import AmbiguousDate
from timetabling.exchange.spreadsheets.references import AlreadyReported

MOST_MISTAKES = 10_000


class Place(NamedTuple):
    file: str = ""
    sheet: str = ""
    row: int | None = None


@dataclass(frozen=True)
class Mistake:
    file: str
    sheet: str
    row: int | None
    column: str
    cause: str
    remedy: str

    def __str__(self) -> str:
        parts = {"sheet": self.sheet, "row": self.row, "column": self.column}
        place = [self.file, *(f"{noun} {value}" for noun, value in parts.items() if value)]
        return f"{', '.join(filter(None, place))}: {self.cause}. {self.remedy}".removeprefix(": ")


@dataclass
class Findings:
    """`question` is the first date that can be read in two ways."""

    mistakes: list[Mistake] = field(default_factory=list)
    count: int = 0
    notes: list[str] = field(default_factory=list)
    question: str = ""

    def add(self, error: InputError, place: Place, column: str = "") -> None:
        if isinstance(error, AlreadyReported):
            return
        if isinstance(error, AmbiguousDate):
            self.question = self.question or error.cause
        self.count += 1
        if self.count <= MOST_MISTAKES:
            row, column = place.row or error.line, getattr(error, "column", column)
            self.mistakes.append(
                Mistake(place.file, place.sheet, row, column, error.cause, error.remedy)
            )

    def in_order(self) -> list[Mistake]:
        """Sheet by sheet, from the top of each."""
        sheets = list(dict.fromkeys((mistake.file, mistake.sheet) for mistake in self.mistakes))
        return sorted(self.mistakes, key=lambda m: (sheets.index((m.file, m.sheet)), m.row or 0))
