"""The weeks, holidays and patterns of a synthetic term."""

from datetime import date, timedelta

from solver.model.time import SLOTS_PER_HOUR, dates_of_weeks
from timetabling.snapshot import records as r
from timetabling.snapshot.term import Snapshot

WEEKS = 14
MON, TUE, WED, THU, FRI = WEEKDAYS = [1 << day for day in range(5)]
WORKING_WEEK = sum(WEEKDAYS)


def at(hour: float) -> int:
    return round(hour * SLOTS_PER_HOUR)


def _starts(every: float, count: int) -> list[int]:
    return [at(8 + every * n) for n in range(count)]


TIME_PATTERNS = {
    pattern.name: pattern
    for pattern in (
        r.TimePattern(0, "3x50", "3 x 50", 50, 10, [MON | WED | FRI], _starts(1, 10)),
        r.TimePattern(1, "2x75", "2 x 75", 75, 15, [TUE | THU], _starts(1.5, 7)),
        r.TimePattern(2, "2x50", "2 x 50", 50, 10, [MON | WED, TUE | THU], _starts(1, 10)),
        r.TimePattern(3, "1x50", "1 x 50", 50, 10, WEEKDAYS, _starts(1, 10)),
        r.TimePattern(4, "1x110", "1 x 110", 110, 10, WEEKDAYS, _starts(2, 5)),
        r.TimePattern(5, "1x170", "1 x 170", 170, 10, WEEKDAYS, _starts(3, 3)),
    )
}
EVERY_WEEK = r.DatePattern(0, "ALL", "Every week", dates_of_weeks(range(WEEKS)))
ODD_WEEKS = r.DatePattern(1, "ODD", "Odd weeks", dates_of_weeks(range(0, WEEKS, 2)))
EVEN_WEEKS = r.DatePattern(2, "EVEN", "Even weeks", dates_of_weeks(range(1, WEEKS, 2)))


def empty_term(name: str, first_monday: date) -> Snapshot:
    def day(week: int, weekday: int) -> date:
        return first_monday + timedelta(weeks=week - 1, days=weekday)

    return Snapshot(
        name=name,
        starts_on=first_monday,
        ends_on=day(WEEKS, 4),
        holidays=[
            r.Holiday("Founders' Day", day(4, 2), day(4, 2)),
            r.Holiday("Reading week", day(8, 0), day(8, 6)),
        ],
        time_patterns=list(TIME_PATTERNS.values()),
        date_patterns=[EVERY_WEEK, ODD_WEEKS, EVEN_WEEKS],
    )
