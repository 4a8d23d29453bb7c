"""Holidays and patterns, and what the sheets with weekly times share."""

import math
from typing import TYPE_CHECKING

from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY, WHOLE_WEEK, dates_of_weeks
from timetabling.exchange.spreadsheets.clock import MIDNIGHT, Days, End, Start
from timetabling.exchange.spreadsheets.dates import Date, Dates
from timetabling.exchange.spreadsheets.kinds import Entry, Many, Text, Whole
from timetabling.exchange.spreadsheets.layout import CODE, NAME, BadCell, Column, Sheet
from timetabling.snapshot import records as r
from timetabling.snapshot.term import Snapshot

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book

DATES_HELP = "Such as odd weeks, weeks 1-6, 8 or 2027-03-04 to 2027-03-06."
WEEKLY_ALIASES = {"from": "start", "start_time": "start", "to": "end", "until": "end"}
WEEKLY_ALIASES |= {"end_time": "end", "weeks": "dates", "break_minutes": "break"}
DATES = Column("Dates", "dates", Dates(), f"{DATES_HELP} Empty: the whole term.")
BLOCK = (
    Column("Days", "days", Days(), "Such as Mon Wed. Empty: every day.", default=WHOLE_WEEK),
    Column("Start", "start", Start(), "Empty: the start of the day.", default=0),
    Column("End", "end", End(), "Empty: the end of the day.", default=MIDNIGHT),
)
MEETING = (
    Column("Days", "days", Days(), "Such as Mon Wed.", required=True),
    Column("Start", "start", Start(), required=True),
    Column("End", "end", End(), "When the teaching ends.", required=True),
    Column("Break", "break_minutes", Whole(0, MIDNIGHT), "Minutes after the end.", default=0),
    DATES,
)


class Weekly(Sheet):
    """A record holds a length with its break, and a sheet the end without."""

    def entries(self, term: Snapshot) -> list[Entry]:
        entries = super().entries(term)
        for e in entries:
            e["end"] = (e["start"] + e["length"]) * SLOT_MINUTES - e.get("break_minutes", 0)
        return entries

    def settle(self, entry: Entry, book: "Book") -> None:
        rest = entry.get("break_minutes", 0)
        entry["length"] = math.ceil((entry["end"] + rest) / SLOT_MINUTES) - entry["start"]
        if not 0 < entry["length"] <= SLOTS_PER_DAY:
            remedy = "Give a later time of the same day, such as 14:00 or 2:00 PM."
            raise BadCell("End", "The end does not follow the start", remedy)
        if "break_minutes" in entry:
            over = (entry["start"] + entry["length"]) * SLOT_MINUTES
            entry["break_minutes"] = over - entry["end"]  # the break fills the last slot
            if entry["dates"] is None:
                entry["dates"] = dates_of_weeks(range(book.weeks))
        else:
            entry["end"] = (entry["start"] + entry["length"]) * SLOT_MINUTES


class Holidays(Sheet):
    def settle(self, entry: Entry, book: "Book") -> None:
        if entry["ends_on"] < entry["starts_on"]:
            raise BadCell("Last day", "The last day is before the first", "Correct one of them.")


class TimePatterns(Sheet):
    def settle(self, entry: Entry, book: "Book") -> None:
        if 0 in entry["day_sets"]:
            raise BadCell("Days", "A choice has no day", "Name its days, or remove it.")
        last = max(entry["starts"], default=0) * SLOT_MINUTES
        if last + entry["minutes"] + entry["break_minutes"] > MIDNIGHT:
            raise BadCell("Start times", "A meeting runs past midnight", "Start it earlier.")


SHEETS = (
    Holidays(
        "Holidays",
        "holidays",
        r.Holiday,
        "Days on which no class meets.",
        (
            Column("Name", "name", Text(), required=True),
            Column("First day", "starts_on", Date(), required=True),
            Column("Last day", "ends_on", Date(), "Empty: one day.", otherwise="first_day"),
        ),
        aliases={"date": "first_day", "from": "first_day", "to": "last_day", "holiday": "name"},
    ),
    Sheet(
        "Date patterns",
        "date_patterns",
        r.DatePattern,
        "Sets of weeks or dates in which a class can meet.",
        (CODE, NAME, Column("Dates", "dates", Dates(), DATES_HELP, required=True)),
        key=("code",),
        noun="date pattern",
        by_name=True,
        aliases={"weeks": "dates"},
    ),
    TimePatterns(
        "Time patterns",
        "time_patterns",
        r.TimePattern,
        "The weekly times that classes choose from: any of the days at any of the start times.",
        (
            CODE,
            NAME,
            Column("Minutes", "minutes", Whole(1, MIDNIGHT), "Of one meeting.", required=True),
            Column("Break", "break_minutes", Whole(0, MIDNIGHT), "Minutes after it.", default=10),
            Column(
                "Days",
                "day_sets",
                Many(Days(), ordered=True),
                "Once a week: Mon; Tue; Wed. Twice a week: Mon Wed; Tue Thu.",
                required=True,
            ),
            Column(
                "Start times", "starts", Many(Start(), ordered=True), "9:00; 11:00", required=True
            ),
        ),
        key=("code",),
        noun="time pattern",
        essential=True,
        aliases={"starts": "start_times", "break_minutes": "break"},
    ),
)
