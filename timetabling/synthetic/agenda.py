"""Who and what is busy when, in the hidden timetable."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

from solver.model.time import SLOTS_PER_DAY
from timetabling.snapshot.times import week_slots
from timetabling.synthetic.calendar import EVEN_WEEKS, EVERY_WEEK, ODD_WEEKS

LONGEST_WALK = 6  # slots; enough to get from any building to any other


@cache
def fortnight_slots(days: int, start: int, length: int, dates: int = EVERY_WEEK.id) -> int:
    """A mask with a bit for each slot of an odd week, and then of an even one."""
    week = week_slots(days, start, length)
    odd, even = week * (dates != EVEN_WEEKS.id), week * (dates != ODD_WEEKS.id)
    return odd | even << 7 * SLOTS_PER_DAY


class When(NamedTuple):
    days: int
    start: int
    length: int
    dates: int  # the id of a date pattern

    @property
    def slots(self) -> int:
        return fortnight_slots(*self)

    @property
    def with_walks(self) -> int:
        start, length = self.start - LONGEST_WALK, self.length + 2 * LONGEST_WALK
        return fortnight_slots(self.days, start, length, self.dates)


class Agenda:
    """The meetings of someone who needs time to change buildings."""

    def __init__(self, away: int = 0) -> None:
        self.count = 0
        self._away = away
        self._busy: dict[int | None, int] = defaultdict(int)

    def allows(self, when: When, building: int | None) -> bool:
        return not self._away & when.slots and not any(
            busy & (when.slots if place == building else when.with_walks)
            for place, busy in self._busy.items()
        )

    def add(self, when: When, building: int | None) -> None:
        self.count += 1
        self._busy[building] |= when.slots
