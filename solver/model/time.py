"""When a class meets: five-minute slots on a set of real dates."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby

SLOT_MINUTES = 5
SLOTS_PER_DAY = 288
SLOTS_PER_HOUR = 12
WHOLE_WEEK = 0b1111111
DAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def bits(mask: int) -> Iterator[int]:
    """Yield the positions of the set bits, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def mask_of(positions: Iterable[int]) -> int:
    return sum(1 << position for position in set(positions))


def dates_of_weeks(weeks: Iterable[int]) -> int:
    """Return the date mask that holds every day of the given weeks."""
    return sum(WHOLE_WEEK << 7 * week for week in set(weeks))


def runs(numbers: Iterable[int]) -> list[list[int]]:
    """Split ascending numbers wherever one is skipped."""
    grouped = groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    return [[number for _, number in run] for _, run in grouped]


def names_of_days(days: int) -> list[str]:
    return [DAY_NAMES[day] for day in bits(days)]


def clock_of(minutes: int) -> str:
    return f"{minutes // 60}:{minutes % 60:02d}"


def clock(slot: int) -> str:
    return clock_of(slot * SLOT_MINUTES)


@lru_cache(maxsize=8192)
def _meetings_and_weeks(days: int, dates: int) -> tuple[int, int]:
    weeks = {date // 7 for date in bits(dates)}
    return dates & sum(days << 7 * week for week in weeks), mask_of(weeks)


@dataclass(frozen=True, slots=True)
class Time:
    """Days of the week, a start and a length in slots, on the dates of a date pattern.

    Bit 0 of `days` is Monday. Bit 0 of `dates` is the Monday of the term's first week.
    `length` includes the break at the end, during which people can walk to their next room.
    """

    days: int
    start: int
    length: int
    dates: int
    break_minutes: int = 0
    end: int = field(init=False, compare=False, repr=False)
    meetings: int = field(init=False, compare=False, repr=False)  # the dates that fall on `days`
    weeks: int = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        meetings, weeks = _meetings_and_weeks(self.days, self.dates)
        object.__setattr__(self, "end", self.start + self.length)
        object.__setattr__(self, "meetings", meetings)
        object.__setattr__(self, "weeks", weeks)

    @property
    def first_date(self) -> int:
        return (self.meetings & -self.meetings).bit_length() - 1

    @property
    def _turn(self) -> tuple[int, int, int]:
        """Orders even times of no length that start together."""
        return self.start, self.end, self.break_minutes

    def shares_a_date(self, other: "Time") -> bool:
        return self.meetings & other.meetings != 0

    def gap(self, other: "Time") -> int:
        """Slots between the two times of day; negative when they overlap."""
        return max(other.start - self.end, self.start - other.end)

    def overlaps(self, other: "Time") -> bool:
        return self.start < other.end and other.start < self.end and self.shares_a_date(other)

    def minutes_to_walk(self, other: "Time") -> int:
        """The earlier one's break plus the gap, for two times that do not overlap."""
        earlier = self if self._turn < other._turn else other
        return earlier.break_minutes + SLOT_MINUTES * self.gap(other)

    def __str__(self) -> str:
        ends = clock_of(self.end * SLOT_MINUTES - self.break_minutes)
        return f"{'/'.join(names_of_days(self.days))} {clock(self.start)}-{ends}"
