"""The regular week that every lecture is fitted into."""

from dataclasses import dataclass
from functools import cached_property

from solver.model.time import WHOLE_WEEK, Time


@dataclass(frozen=True, kw_only=True)
class TimeGrid:
    """Weekdays (0 is Monday) and start slots, ascending. By default, Graz's 35 periods.

    As in `Time`, `length` is in slots and includes the break.
    """

    days: tuple[int, ...] = (0, 1, 2, 3, 4)
    starts: tuple[int, ...] = (99, 120, 141, 162, 183, 204, 225)
    length: int = 21
    break_minutes: int = 15
    dates: int = WHOLE_WEEK

    @cached_property
    def times(self) -> tuple[Time, ...]:
        """The periods of the week, day by day."""
        return tuple(
            Time(1 << day, start, self.length, self.dates, self.break_minutes)
            for day in self.days
            for start in self.starts
        )

    def index(self, time: Time) -> int | None:
        """Which of `times` starts when this does; None if it is off the grid."""
        return self._indexes.get((time.days, time.start))

    @cached_property
    def _indexes(self) -> dict[tuple[int, int], int]:
        return {(time.days, time.start): index for index, time in enumerate(self.times)}
