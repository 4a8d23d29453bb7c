"""What a set of one term's dates becomes in a term with other dates."""

from collections.abc import Iterable
from datetime import date
from functools import cache

from solver.model.time import WHOLE_WEEK, bits, mask_of
from timetabling.snapshot.calendar import count_weeks, dates_between, monday_of
from timetabling.snapshot.problem import teaching_dates_of
from timetabling.snapshot.term import Snapshot
from timetabling.snapshot.usual import usual_date_patterns


def _shifted(dates: int, weeks: int) -> int:
    return dates << 7 * weeks if weeks >= 0 else dates >> -7 * weeks


class Redating:
    """Every week, odd and even weeks and halves keep their meaning.

    Other dates keep their week's number if the term moves, and their day if only one end does.
    """

    def __init__(self, term: Snapshot, starts_on: date, ends_on: date) -> None:
        self._teaching = teaching_dates_of(term)
        self._weeks = count_weeks(starts_on, ends_on)
        self._span = dates_between(starts_on, starts_on, ends_on)
        self._later = (monday_of(starts_on) - monday_of(term.starts_on)).days // 7
        before = count_weeks(term.starts_on, term.ends_on)
        self._longer = self._weeks - before
        self.moves = self._later * (self._later + self._longer) > 0  # both ends, the same way
        usual = zip(usual_date_patterns(before), usual_date_patterns(self._weeks), strict=True)
        self._usual = {old.code: (old.dates, new.dates) for old, new in usual}
        self._from_a_file = bool(term.listed_times and term.source_format)
        self.of_pattern = cache(self._of_pattern)
        self._offered = self._options(
            [
                *((row.dates, "") for row in term.listed_times),
                *((row.dates, row.code) for row in term.date_patterns),
            ]
        )

    def _options(self, patterns: Iterable[tuple[int, str]]) -> dict[int, int]:
        return {dates & self._teaching: self.of_pattern(dates, code) for dates, code in patterns}

    def _recurring(self, dates: int, code: str = "") -> int | None:
        weekdays = mask_of({day % 7 for day in bits(dates)})
        taught = dates & self._teaching
        # In a short term several look alike, and then the pattern's code tells which it is.
        for name in sorted(self._usual, key=lambda name: name != code):
            old, new = self._usual[name]
            for days in (WHOLE_WEEK, weekdays):
                on_days = sum(days << 7 * week for week in range(self._weeks + abs(self._longer)))
                if taught == old & on_days & self._teaching and (taught or name == code):
                    return new & on_days
        return None

    def _of_pattern(self, dates: int, code: str = "") -> int:
        if (recurring := self._recurring(dates, code)) is not None:
            return recurring
        if not self.moves:
            return self.on_the_same_days(dates)
        # A block in the last weeks of a longer term goes to the last weeks of this one.
        from_the_end = _shifted(dates, min(0, self._longer))
        whole = from_the_end.bit_count() == dates.bit_count()
        return (from_the_end if whole and dates >> 7 * self._weeks else dates) & self._span

    def on_the_same_days(self, dates: int) -> int:
        return _shifted(dates, -self._later) & self._span

    def of_meeting(self, dates: int) -> int:
        """A pin or a placement follows the pattern or the listed time that it was chosen from."""
        return self._offered.get(dates & self._teaching) or self.of_pattern(dates)

    def of_absence(self, dates: int) -> int:
        """Someone away on 3 March is away on that day. A problem file's weeks name no days."""
        if self._from_a_file:
            return self.of_pattern(dates)
        spans_weeks = dates.bit_length() - next(bits(dates), 0) > 14
        return (spans_weeks and self._recurring(dates)) or self.on_the_same_days(dates)
