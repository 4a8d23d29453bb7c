"""FET's week: days, and the same numbered periods on each."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from solver.model import Class, Problem, Time
from solver.model.time import bits, clock

DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
Cell = tuple[int, int]  # a day and a period
Shape = tuple[int, int]  # the days, counted from the first of them, and the periods on each


@dataclass(frozen=True)
class Grid:
    """Every start is a period's, so two times overlap only if they share a period."""

    days: int
    starts: tuple[int, ...]
    ends: tuple[int, ...]

    def periods(self, time: Time) -> range:
        first = bisect_left(self.starts, time.start)
        return range(first, max(first + 1, bisect_left(self.starts, time.end)))

    def first_cell(self, time: Time) -> Cell:
        return next(bits(time.days)), self.periods(time).start

    def shape(self, time: Time) -> Shape:
        return time.days >> next(bits(time.days)), len(self.periods(time))

    def names(self, cell: Cell) -> tuple[str, str]:
        return DAYS[cell[0]], clock(self.starts[cell[1]])

    def touched(self, times: Iterable[Time]) -> list[Cell]:
        """The cells that any of these absences or closures reaches into, in any week."""
        return sorted(
            {
                (day, period)
                for time in times
                for day in {date % 7 for date in bits(time.meetings)}
                for period, (start, end) in enumerate(zip(self.starts, self.ends, strict=True))
                if day < self.days and start < time.end and time.start < end
            }
        )

    @cached_property
    def usual_length(self) -> int:
        lengths = Counter(end - start for start, end in zip(self.starts, self.ends, strict=True))
        return max(1, lengths.most_common(1)[0][0])

    @cached_property
    def is_even(self) -> bool:
        """Whether counting periods and reading the clock come to the same."""
        edges = range(self.starts[0], self.ends[-1] + 1, self.usual_length)
        return self.starts == tuple(edges[:-1]) and self.ends == tuple(edges[1:])


def times_of(item: Class) -> list[Time]:
    times = [item.pinned.time] if item.pinned else [time for time, _ in item.times]
    return [time for time in times if time.days]


def grid_of(problem: Problem) -> Grid | None:
    """The bell times, or even steps if more of each class's times then have one duration."""
    choices = Counter(frozenset(times_of(item)) for item in problem.classes)
    times = list(frozenset().union(*choices))
    if not times:
        return None
    bells = sorted({*problem.periods, *(time.start for time in times)})
    step = math.gcd(*(start - bells[0] for start in bells), *(time.length for time in times)) or 1
    steps = range(bells[0], max(bells[-1] + 1, *(time.end for time in times)), step)

    def kept(grid: Grid) -> int:
        return sum(
            n * max(Counter(map(grid.shape, own)).values(), default=0) for own, n in choices.items()
        )

    return max(_grid(bells, times), _grid(steps, times), key=kept)


def _grid(starts: Sequence[int], times: list[Time]) -> Grid:
    spans = {(time.start, time.end) for time in times}
    shortest = max(1, min(time.length for time in times))
    ends = [
        min(following, max((b for a, b in spans if a <= start < b), default=start + shortest))
        for start, following in zip(starts, [*starts[1:], 2**31], strict=True)
    ]
    return Grid(max(time.days.bit_length() for time in times), tuple(starts), tuple(ends))
