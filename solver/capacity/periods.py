"""Teaching periods: the same term with a shorter or a longer week."""

import math
from dataclasses import replace
from functools import cache
from itertools import pairwise

from solver.capacity.hours import cover_of, finish, own_times, times_of
from solver.model import Problem, Time, TimeOption
from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY
from solver.search.grid.shape import MOST_PERIODS


class TeachingDay:
    """Where times are irregular, the day ends earlier. Its periods are five-minute slots.

    It never gets longer, as nothing says what times a class would then have.
    """

    on_grid = False

    def __init__(self, problem: Problem):
        self.problem, self.times = problem, own_times(problem)
        self.first = min((time.start for time in self.times), default=0)
        self.own = max(map(self.level, self.times), default=0)
        self.most = self.own

    def level(self, time: Time) -> int:
        """The fewest periods among which this time is open."""
        return math.ceil(finish(time) / SLOT_MINUTES) - self.first

    def open_times(self, periods: int) -> list[Time]:
        return [time for time in self.times if self.level(time) <= periods]

    def added(self, periods: int) -> list[Time]:
        return []

    def lengths(self) -> list[int]:
        """The numbers of periods that differ, and that leave every class a time."""
        spare = min(map(self.level, self.added(self.most)), default=math.inf)
        least = max(
            (
                min(map(self.level, times_of(item)), default=0 if spare == math.inf else spare)
                for item in self.problem.classes
                if not item.committed
            ),
            default=0,
        )
        return sorted({n for n in map(self.level, self.open_times(self.most)) if n >= least} or {0})

    def open_slots(self, periods: int) -> int:
        return cover_of(self.open_times(periods)).bit_count()

    def with_periods(self, periods: int) -> Problem:
        added = tuple(map(TimeOption, self.added(periods)))

        @cache
        def kept(options: tuple[TimeOption, ...]) -> tuple[TimeOption, ...]:
            return (*(o for o in options if self.level(o.time) <= periods), *added)

        classes = (
            c if c.committed else replace(c, times=kept(c.times)) for c in self.problem.classes
        )
        return replace(self.problem, classes=tuple(classes))


class PeriodGrid(TeachingDay):
    """Periods open in the order of the thesis's table 8.1: the first of each day, then the second.

    Those beyond the term's own are open to every class.
    """

    on_grid = True

    def __init__(self, problem: Problem, days: list[int], starts: list[int], sample: Time):
        self.problem, self.days, self.starts = problem, days, list(starts)
        self.own = len(days) * len(starts)
        while len(self.starts) < MOST_PERIODS:
            if self.starts[-1] + 2 * sample.length > SLOTS_PER_DAY:
                break
            self.starts.append(self.starts[-1] + sample.length)
        self.order = [replace(sample, days=day, start=at) for at in self.starts for day in days]
        self.most = len(self.order)

    def level(self, time: Time) -> int:
        return self.starts.index(time.start) * len(self.days) + self.days.index(time.days) + 1

    def open_times(self, periods: int) -> list[Time]:
        return self.order[:periods]

    def added(self, periods: int) -> list[Time]:
        return self.order[self.own : periods]

    def with_periods(self, periods: int) -> Problem:
        problem = super().with_periods(periods)
        starts = self.starts[: math.ceil(max(periods, self.own) / len(self.days))]
        return replace(problem, periods=tuple(starts) if problem.periods else ())


def periods_of(problem: Problem) -> TeachingDay:
    """A grid has times of one day and one length, on the same dates, of which no two overlap."""
    times = own_times(problem)
    shapes = {(t.days.bit_count(), t.length, t.dates, t.break_minutes) for t in times}
    if len(shapes) != 1:
        return TeachingDay(problem)
    sample, days, starts = next(iter(times)), {t.days for t in times}, {t.start for t in times}
    if starts <= set(problem.periods):
        days, starts = days | {1 << day for day in range(problem.days)}, set(problem.periods)
    apart = all(b - a >= sample.length for a, b in pairwise(sorted(starts)))
    if sample.days.bit_count() != 1 or not sample.length or not apart:
        return TeachingDay(problem)
    return PeriodGrid(problem, sorted(days), sorted(starts), sample)
