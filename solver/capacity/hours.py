"""Time as an amount: sets of the term's slots, held as bit masks."""

from collections.abc import Iterable
from functools import lru_cache, reduce
from operator import or_

from solver.model import Class, Problem, Time
from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY, SLOTS_PER_HOUR, bits


@lru_cache(maxsize=8192)
def cover(time: Time) -> int:
    day = (1 << time.length) - 1 << time.start
    return reduce(or_, (day << date * SLOTS_PER_DAY for date in bits(time.meetings)), 0)


def times_of(item: Class) -> list[Time]:
    return [item.pinned.time] if item.pinned else [time for time, _ in item.times]


def own_times(problem: Problem) -> set[Time]:
    return {time for item in problem.classes if not item.committed for time in times_of(item)}


def cover_of(times: Iterable[Time]) -> int:
    return reduce(or_, map(cover, times), 0)


def slots(time: Time) -> int:
    return time.length * time.meetings.bit_count()


def least_slots(item: Class) -> int:
    return min(map(slots, times_of(item)), default=0)


def weekly_hours(problem: Problem, count: float) -> float:
    return round(count / SLOTS_PER_HOUR / problem.weeks, 2)


def finish(time: Time) -> int:
    """Minutes after midnight at which teaching stops, before the break."""
    return time.end * SLOT_MINUTES - time.break_minutes
