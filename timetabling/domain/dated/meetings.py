"""A class's real meetings: its regular placement, but for the weeks that are listed in full."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from solver import Placement, Time
from solver.model.time import bits, dates_of_weeks


class Meeting(NamedTuple):
    """`nth` tells it from the week's others, and stays when it moves. Calendars go by it."""

    date: int
    start: int
    length: int
    break_minutes: int
    rooms: tuple[int, ...]
    nth: int


Weeks = Mapping[int, list[Meeting]]  # by the week's index


@dataclass(frozen=True)
class Dated:
    """`weeks` is by class. What lies before the date `settled` is past, and breaks no rule."""

    weeks: Mapping[int, Weeks] = field(default_factory=dict)
    settled: int = 0

    def __bool__(self) -> bool:
        return bool(self.weeks or self.settled)

    def listed(self, c: int) -> list[Meeting]:
        return [meeting for week in self.weeks.get(c, {}).values() for meeting in week]

    def regular(self, c: int, time: Time) -> Time:
        """The time, in the weeks in which the class keeps to it."""
        if c not in self.weeks:
            return time
        return replace(time, dates=time.dates & ~dates_of_weeks(self.weeks[c]))

    def meetings(self, c: int, here: Placement) -> list[Meeting]:
        usual = meetings_of(Placement(self.regular(c, here.time), here.rooms))
        return sorted([*usual, *self.listed(c)])


def meetings_of(place: Placement) -> list[Meeting]:
    time, days = place.time, list(bits(place.time.days))
    hours = time.start, time.length, time.break_minutes
    return [Meeting(d, *hours, place.rooms, days.index(d % 7) + 1) for d in bits(time.meetings)]


def weekly(meetings: Iterable[Meeting]) -> list[tuple[Placement, int]]:
    """Those that repeat from week to week as one placement each, with their `nth`."""
    dates: dict[Meeting, int] = defaultdict(int)
    for meeting in meetings:
        dates[meeting._replace(date=meeting.date % 7)] |= 1 << meeting.date
    return [
        (Placement(Time(1 << m.date, m.start, m.length, mask, m.break_minutes), m.rooms), m.nth)
        for m, mask in dates.items()
    ]


def deviations(real: Iterable[Meeting], regular: Placement) -> Weeks:
    """The weeks that need listing, for the class to have these meetings."""
    held, usual = _by_week(real), _by_week(meetings_of(regular))
    weeks = sorted({*held, *usual})
    return {week: _numbered(held[week]) for week in weeks if held[week] != usual[week]}


def _by_week(meetings: Iterable[Meeting]) -> dict[int, list[Meeting]]:
    weeks = defaultdict(list)
    for meeting in sorted(meetings):
        weeks[meeting.date // 7].append(meeting)
    return weeks


def _numbered(week: list[Meeting]) -> list[Meeting]:
    """In the week of a lasting change, an old and a new meeting can have one number."""
    numbered: list[Meeting] = []
    for meeting in week:
        taken = any(other.nth == meeting.nth for other in numbered)
        spare = 1 + max(other.nth for other in (*week, *numbered))
        numbered.append(meeting._replace(nth=spare) if taken else meeting)
    return numbered
