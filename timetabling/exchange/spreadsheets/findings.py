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
    _known: set[Mistake] = field(default_factory=set)

    def add(self, error: InputError, place: Place, column: str = "") -> None:
        if isinstance(error, AlreadyReported):
            return
        if isinstance(error, AmbiguousDate):
            self.question = self.question or error.cause
        row, column = place.row or error.line, getattr(error, "column", column)
        mistake = Mistake(place.file, place.sheet, row, column, error.cause, error.remedy)
        if mistake in self._known:  # a table that fills two sheets is read twice
            return
        self.count += 1
        if self.count <= MOST_MISTAKES:
            self.mistakes.append(mistake)
            self._known.add(mistake)

    def in_order(self) -> list[Mistake]:
        """Sheet by sheet, from the top of each."""
        sheets = list(dict.fromkeys((mistake.file, mistake.sheet) for mistake in self.mistakes))
        return sorted(self.mistakes, key=lambda m: (sheets.index((m.file, m.sheet)), m.row or 0))
