"""A week or the whole term as a bit mask, with a bit for each slot of each date."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from operator import or_

from solver.checks.options import Options
from solver.model import Time
from solver.model.time import SLOTS_PER_DAY, WHOLE_WEEK, bits


@dataclass(frozen=True, slots=True)
class Need:
    """The slots in which a class can meet, and the fewest of them that it takes."""

    slots: int
    least: int


class Span:
    """`words` completes "... hours", and `needs` has an entry for each class."""

    def __init__(self, options: Options, words: str, dates: int):
        self.words, self._dates = words, dates
        self._first = next(bits(dates))
        self.slots_of = cache(self._slots_of)
        need = cache(self._need)  # classes share their times
        self.needs = [need(tuple(times)) for times in options.times]

    def _slots_of(self, time: Time) -> int:
        day = (1 << min(time.end, SLOTS_PER_DAY)) - 1 >> time.start << time.start
        dates = bits((time.meetings & self._dates) >> self._first)
        return sum(day << date * SLOTS_PER_DAY for date in dates)

    def _need(self, times: Sequence[Time]) -> Need:
        slots = [self.slots_of(time) for time in times]
        return Need(union(slots), min(map(int.bit_count, slots), default=0))


def union(masks: Iterable[int]) -> int:
    return reduce(or_, masks, 0)


def spans_of(options: Options) -> list[Span]:
    """Each week that differs from the earlier ones, then the term, for classes that pick weeks."""
    problem = options.problem
    closed = (closure.time for room in problem.rooms for closure in room.closures)
    patterns = {time.dates for times in (*options.times, closed) for time in times}
    weeks: dict[tuple[int, ...], list[int]] = {}
    for week in range(problem.weeks):
        days = tuple(dates >> 7 * week & WHOLE_WEEK for dates in patterns)
        weeks.setdefault(days, []).append(week)
    if len(weeks) == 1:
        return [Span(options, "a week", WHOLE_WEEK)]
    spans = [
        Span(options, f"in week {first + 1}", WHOLE_WEEK << 7 * first)
        for first, *_ in sorted(weeks.values(), key=len, reverse=True)
    ]
    return [*spans, Span(options, "over the term", (1 << 7 * problem.weeks) - 1)]
