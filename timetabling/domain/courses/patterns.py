"""The patterns for a kind of teaching: the term's own where they fit, or else new ones."""

from collections.abc import Sequence
from functools import reduce
from operator import or_

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from solver.model.time import (
    SLOT_MINUTES,
    SLOTS_PER_DAY,
    SLOTS_PER_HOUR,
    WHOLE_WEEK,
    dates_of_weeks,
)
from timetabling.domain.courses.naming import free_code
from timetabling.domain.courses.options import teaching_dates_in
from timetabling.domain.courses.teaching import Teaching
from timetabling.models import DatePattern, Term, TimePattern
from timetabling.snapshot.times import pattern_length
from timetabling.snapshot.usual import BREAK_MINUTES, TeachingWeek, usual_time_pattern

SHORT_HOUR = 50 / 60
WORKING_WEEK = 0b11111
MORNING, EVENING = 8 * SLOTS_PER_HOUR, 18 * SLOTS_PER_HOUR


def days_covered(pattern: TimePattern) -> int:
    return reduce(or_, pattern.day_sets, 0)


def _choices(pattern: TimePattern) -> int:
    return len(pattern.day_sets) * len(pattern.starts)


class Patterns:
    """A new pattern is returned unsaved, and is offered again to the next kind of teaching."""

    def __init__(self, term: Term) -> None:
        self._term = term
        self._times = list(term.time_patterns.all())
        self._dates = list(term.date_patterns.all())

    def time_pattern(self, kind: Teaching) -> TimePattern:
        fitting = [pattern for pattern in self._times if self._fits(pattern, kind)]
        if not fitting:
            self._times.append(self._new_time_pattern(kind))
            return self._times[-1]
        # A pattern with few times is a special one, such as for evenings.
        most = max(map(_choices, fitting))
        return max(fitting, key=lambda p: (2 * _choices(p) > most, p.minutes, _choices(p)))

    def date_patterns(self, kind: Teaching) -> Sequence[DatePattern]:
        if not kind.every_other_week:
            return kind.date_patterns
        halves = (("ODD", _("Odd weeks")), ("EVEN", _("Even weeks")))[: self._term.weeks]
        return [self._alternate_weeks(first, *half) for first, half in enumerate(halves)]

    def _alternate_weeks(self, first: int, code: str, name: str) -> DatePattern:
        term = self._term
        working = sum(WORKING_WEEK << 7 * week for week in range(term.weeks))
        counted = teaching_dates_in(term) & working
        dates = dates_of_weeks(range(first, term.weeks, 2))
        for pattern in self._dates:
            if pattern.dates & counted == dates & counted:
                return pattern
        code = free_code(code, {pattern.code for pattern in self._dates})
        self._dates.append(DatePattern(term=term, code=code, name=name, dates=dates))
        return self._dates[-1]

    def _new_time_pattern(self, kind: Teaching) -> TimePattern:
        minutes = kind.minutes - BREAK_MINUTES if kind.minutes >= 60 else kind.minutes
        count = kind.meetings // kind.classes_per_group
        usual = usual_time_pattern(self._usual_week(kind.meetings), minutes, count)
        pattern = TimePattern(term=self._term, **usual._asdict() | {"id": None})
        pattern.code = free_code(usual.code, {other.code for other in self._times})
        if not self._fits(pattern, kind):
            message = _(
                "%(name)s does not fit in the term's teaching days and hours. Change its hours or"
                " meetings, or the term's settings."
            )
            raise ValidationError(message % {"name": kind.name})
        return pattern

    def _usual_week(self, meetings: int) -> TeachingWeek:
        """A term that sets no teaching hours is taken to follow its widest pattern."""
        term = self._term
        if term.day_ends - term.day_starts < SLOTS_PER_DAY:
            return term
        enough = max(4, meetings)
        wide = [p for p in self._times if days_covered(p).bit_count() >= enough and p.starts[2:]]
        days, first, end = WORKING_WEEK | (1 << meetings) - 1, MORNING, EVENING
        if widest := max(wide, key=_choices, default=None):
            days, first = days_covered(widest), min(widest.starts)
            end = min(SLOTS_PER_DAY, max(widest.starts) + pattern_length(widest))
        days = days if term.teaching_days == WHOLE_WEEK else term.teaching_days
        return Term(teaching_days=days, day_starts=first, day_ends=end)

    def _fits(self, pattern: TimePattern, kind: Teaching) -> bool:
        """An hour holds from 50 to 60 minutes of teaching."""
        term, count = self._term, kind.meetings // kind.classes_per_group
        day_sets = [days for days in pattern.day_sets if not days & ~term.teaching_days]
        latest = term.day_ends - pattern.minutes / SLOT_MINUTES
        return (
            round(SHORT_HOUR * kind.minutes) <= pattern.minutes <= kind.minutes
            and {days.bit_count() for days in day_sets} == {count}
            and reduce(or_, day_sets).bit_count() >= kind.meetings
            and any(term.day_starts <= start <= latest for start in pattern.starts)
        )
