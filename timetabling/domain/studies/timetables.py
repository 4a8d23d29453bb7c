"""The timetable behind a point: stored by name, listed, and laid out as a week."""

from collections import Counter
from collections.abc import Sequence

from django.utils.dates import WEEKDAYS_ABBR

from solver import Class, Room
from solver.capacity import Point
from solver.model.time import SLOT_MINUTES, bits, clock_of
from timetabling.domain.sheets.week_names import week_words
from timetabling.domain.sheets.weeks import USUAL_HOURS, WORKING_DAYS, Meeting, share_lanes
from timetabling.domain.studies.results import Stored
from timetabling.models import Entry


def _names(items: Sequence[Room | Class]) -> list[str]:
    """Namesakes are told apart by their codes."""
    count = Counter(item.name for item in items)
    return [one.name if count[one.name] == 1 else f"{one.name} ({one.key})" for one in items]


def classes_of(point: Point, teaching_dates: int) -> list[Stored]:
    """`start` and `end` are minutes after midnight. An unplaced class has no days."""
    problem, rooms, rows = point.problem, _names(point.problem.rooms), []
    for name, item, here in zip(
        _names(problem.classes), problem.classes, point.timetable.placements, strict=True
    ):
        rows.append(
            {
                "name": name,
                "days": here.time.days if here else 0,
                "start": here.time.start * SLOT_MINUTES if here else 0,
                "end": here.time.end * SLOT_MINUTES - here.time.break_minutes if here else 0,
                "weeks": week_words(here.time.meetings, teaching_dates) if here else "",
                "rooms": [rooms[r] for r in here.rooms] if here else [],
                "instructors": [problem.instructors[i].name for i in item.instructors],
            }
        )
    return rows


def in_words(row: Stored) -> Stored:
    clocks = {name: clock_of(row[name]) if row["days"] else "" for name in ("start", "end")}
    return row | clocks | {"days": [str(WEEKDAYS_ABBR[day]) for day in bits(row["days"])]}


def narrowed(rows: list[Stored], room: str = "", q: str = "") -> list[Stored]:
    """Those in the room, whose names hold `q`. A whole name finds that class alone."""
    rows = [row for row in rows if row["name"] == q] or rows
    return [
        row
        for row in rows
        if (not room or room in row["rooms"]) and q.casefold() in row["name"].casefold()
    ]


def week_of(rows: list[Stored]) -> Stored:
    placed = sorted((row for row in rows if row["days"]), key=lambda row: row["start"])
    days = []
    for weekday in range(7):
        today = [row for row in placed if row["days"] >> weekday & 1]
        meetings = [Meeting(_entry(row), 0) for row in today]
        share_lanes(meetings)
        if meetings or weekday in WORKING_DAYS:
            cards = list(zip(meetings, map(in_words, today), strict=True))
            lanes = max((one.lanes for one in meetings), default=1)
            days.append({"weekday": weekday, "cards": cards, "lanes": lanes})
    first = min([USUAL_HOURS[0], *(row["start"] // 60 for row in placed)])
    last = max([USUAL_HOURS[1], *(-(-row["end"] // 60) for row in placed)])
    shortest = min((row["end"] - row["start"] for row in placed), default=60)
    return {"days": days, "hours": range(first, last), "shortest": shortest}


def _entry(row: Stored) -> Entry:
    length = (row["end"] - row["start"]) // SLOT_MINUTES
    return Entry(start=row["start"] // SLOT_MINUTES, length=length)
