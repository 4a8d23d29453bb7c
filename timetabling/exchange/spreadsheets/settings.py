"""The sheet Term, which has a row for each setting."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields, replace
from typing import TYPE_CHECKING, Any
from zoneinfo import available_timezones

from solver import InputError
from solver.model import Distances, Weights
from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY
from timetabling.exchange.spreadsheets.clock import Days, End, Start
from timetabling.exchange.spreadsheets.dates import Date
from timetabling.exchange.spreadsheets.kinds import (
    FLAG,
    Decimal,
    Entry,
    Kind,
    Many,
    Text,
    Whole,
    loose,
    quoted,
    suggest,
)
from timetabling.exchange.spreadsheets.layout import Column, Sheet
from timetabling.models.terms import WISHED, WISHED_OR_REQUIRED
from timetabling.snapshot.bells import Bell, bell_words, read_bells
from timetabling.snapshot.levels import Level
from timetabling.snapshot.term import Snapshot
from timetabling.storage.tables import SETTINGS, WEIGHT_PREFIX
from timetabling.storage.writing import term_fields

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book


class TimeZone(Kind):
    def read(self, text: str, book: "Book", scope: int | None = None) -> str:
        if text not in (zones := available_timezones()):
            remedy = suggest(text, zones, "Name one such as Europe/Prague.")
            raise InputError(f"There is no time zone {quoted(text)}", remedy)
        return text


class Until(Start):
    """A slot, which may be the midnight that ends the day."""

    def read(self, text: str, book: "Book", scope: int | None = None) -> int:
        if End().read(text, book) == SLOTS_PER_DAY * SLOT_MINUTES:
            return SLOTS_PER_DAY
        return super().read(text, book)


@dataclass(frozen=True)
class Wish(Kind):
    levels: Sequence[tuple[int, Any]]

    def read(self, text: str, book: "Book", scope: int | None = None) -> int:
        names = {self.write(level, book): level for level, _ in self.levels}
        if loose(text) not in names:
            remedy = suggest(text, names, f"Write one of: {', '.join(names)}.")
            raise InputError(f"{quoted(text)} is not a choice here", remedy)
        return names[loose(text)]

    def write(self, value: int, book: "Book") -> str:
        return Level(value).name.lower().replace("_", " ") if value else "off"


class Bells(Kind):
    def read(self, text: str, book: "Book", scope: int | None = None) -> list[list[int]]:
        return read_bells(text)

    def write(self, value: Sequence[Bell], book: "Book") -> str:
        return "; ".join(map(bell_words, value))


TERM = Sheet(
    "Term",
    "term",
    None,
    "The term's name, dates and weights. An empty value changes nothing.",
    (
        Column("Setting", "setting", Text(), required=True),
        Column("Value", "value", Text(), required=True),
    ),
    essential=True,
)
WEIGHTS = {
    "time": "Weight of time preferences",
    "room": "Weight of room preferences",
    "distribution": "Weight of soft rules",
    "student": "Weight of student conflicts",
    "instructor": "Weight of instructors' walks",
    "spread": "Weight of spreading classes",
    "avoidable_conflict": "Factor on avoidable conflicts",
    "distance_conflict": "Factor on distance conflicts",
}
ROWS = (
    Column("Name", "name", Text(), required=True),
    Column("First day", "starts_on", Date(needs_year=True), required=True),
    Column("Last day", "ends_on", Date(needs_year=True), required=True),
    Column("Time zone", "time_zone", TimeZone()),
    Column("Require sign-in to view", "requires_sign_in", FLAG),
    Column("Teaching days", "teaching_days", Days()),
    Column("Teaching starts at", "day_starts", Start()),
    Column("Teaching ends by", "day_ends", Until()),
    Column("Avoid evenings after", "daytime_ends", Until()),
    *(
        column
        for who in ("student", "instructor")
        for column in (
            Column(f"Compact days for {who}s", f"{who}_compact", Wish(tuple(WISHED))),
            Column(f"Lunch break for {who}s", f"{who}_lunch", Wish(tuple(WISHED_OR_REQUIRED))),
            Column(f"Daily limit for {who}s", f"{who}_load", Wish(tuple(WISHED_OR_REQUIRED))),
            Column(f"Most hours a day for {who}s", f"{who}_hours", Whole(1, 24)),
        )
    ),
    Column("Lunch starts from", "lunch_starts", Start()),
    Column("Lunch ends by", "lunch_ends", Until()),
    Column("Minutes for lunch", "lunch_minutes", Whole(5, 240)),
    Column("Bell times", "bells", Bells()),
    Column("Minutes of a break that no lesson runs over", "long_break", Whole(1, 240)),
    Column("A subject on different days", "spread_lessons", Wish(tuple(WISHED_OR_REQUIRED))),
    Column("Days in a week", "days", Whole(1, 7)),
    Column("Start times of numbered periods", "periods", Many(Start(), ordered=True)),
    Column("Stretch the limits of full courses", "overbooking", FLAG),
    Column("No class overlaps its parent", "separate_from_parents", FLAG),
    Column("A course's sole classes can all be attended", "link_sole_classes", FLAG),
    Column("Spread each subpart's classes", "spread_subparts", FLAG),
    Column("Keep special rooms for the classes that need them", "spare_equipment", FLAG),
    *(Column(label, WEIGHT_PREFIX + name, Decimal()) for name, label in WEIGHTS.items()),
    Column("Factor on conflicts with optional courses", "optional_importance", Decimal(0, 0.99)),
    Column("Metres walked in a minute", "metres_per_minute", Decimal(1)),
    Column("Metres over which a walk is discouraged", "discouraged_over", Decimal()),
    Column("Metres over which it is strongly discouraged", "strongly_discouraged_over", Decimal()),
    Column("Metres over which it is prohibited", "prohibited_over", Decimal()),
)


def with_settings(term: Snapshot, changes: Entry) -> Snapshot:
    values = term_fields(term) | changes
    values["periods"] = list(values["periods"])
    return replace(
        term,
        **{name: values[name] for name in SETTINGS},
        weights=Weights(**{name: values[WEIGHT_PREFIX + name] for name in asdict(term.weights)}),
        distances=Distances(**{field.name: values[field.name] for field in fields(Distances)}),
    )


def setting_rows(book: "Book") -> list[list[str]]:
    values = term_fields(book.term)
    return [[row.header, book.text(row, values)] for row in ROWS]
