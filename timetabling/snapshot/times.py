"""A class's time options, from its patterns or its list, and the preferences that reach it."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import Protocol

from solver.model import Time, TimeOption
from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY, WHOLE_WEEK, bits
from timetabling.snapshot import records as r
from timetabling.snapshot.bells import lesson_spans
from timetabling.snapshot.groups import attending
from timetabling.snapshot.inheritance import Owners
from timetabling.snapshot.levels import Level, strongest
from timetabling.snapshot.term import Snapshot, grouped, targets

WANTED = (Level.REQUIRED, Level.STRONGLY_PREFERRED, Level.PREFERRED)


class Meetings(Protocol):
    @property
    def minutes(self) -> int: ...
    @property
    def break_minutes(self) -> int: ...


def pattern_length(pattern: Meetings) -> int:
    return math.ceil((pattern.minutes + pattern.break_minutes) / SLOT_MINUTES)


@cache
def week_slots(days: int, start: int, length: int) -> int:
    """A mask with a bit for each slot of the week."""
    return sum((1 << length) - 1 << start + day * SLOTS_PER_DAY for day in bits(days))


def _verdict(preferences: Sequence[r.TimePreference], time: Time, cell: int | None) -> int | None:
    """What one owner says of a time from the pattern `cell`; None if nothing."""
    slots = week_slots(time.days, time.start, time.length)
    levels, required, requires = [], 0, False
    for p in preferences:
        covered = week_slots(p.days, p.start, p.length)
        if p.time_pattern_id is not None:
            matches = (p.time_pattern_id, p.days, p.start) == (cell, time.days, time.start)
            covered = slots if matches else 0
        if p.level == Level.REQUIRED:
            requires, required = True, required | covered
        elif covered & slots:
            levels.append(p.level)
    if requires and slots & ~required:
        return Level.PROHIBITED
    return strongest(levels) if levels or not requires else Level.REQUIRED


def _level(own: int | None, inherited: Sequence[int | None]) -> int:
    if own is not None and own != Level.REQUIRED:
        return own
    # A time that the class requires is allowed, but the soft wishes above it still count.
    silent = (None, Level.REQUIRED, Level.PROHIBITED) if own else (None, Level.REQUIRED)
    return strongest(v for v in inherited if v is not None and v not in silent) or 0


class TimeOptions:
    def __init__(self, term: Snapshot, teaching_dates: int) -> None:
        self._teaching = teaching_dates
        hours = max(0, term.day_ends - term.day_starts)
        self._open = week_slots(term.teaching_days, term.day_starts, hours)
        self._always_open = self._open == week_slots(WHOLE_WEEK, 0, SLOTS_PER_DAY)
        self._evening = term.daytime_ends
        self._time_patterns = {pattern.id: pattern for pattern in term.time_patterns}
        self._dates = {pattern.id: pattern.dates for pattern in term.date_patterns}
        self._class_times = targets(term.class_time_patterns)
        self._class_dates = targets(term.class_date_patterns)
        self._subpart_times = targets(term.subpart_time_patterns)
        self._subpart_dates = targets(term.subpart_date_patterns)
        self._listed = grouped(term.listed_times, lambda row: row.klass_id)
        self._owners = Owners(term.time_preferences)
        self._cohorts = attending(term)
        self._bells, self._long_break = term.bells, term.long_break
        self._days = term.teaching_days
        self._of_cohort = grouped(term.time_preferences, lambda row: row.cohort_id)
        self._time = cache(Time)  # classes share their times

    def time(self, row: r.ListedTime | r.Pin) -> Time:
        dates = row.dates & self._teaching
        return self._time(row.days, row.start, row.length, dates, row.break_minutes)

    def of(self, item: r.Class, instructors: Sequence[int]) -> tuple[TimeOption, ...]:
        own, inherited = self._owners.own(item), self._inherited(item, instructors)
        options = []
        for time, penalty, cell in self._candidates(item):
            said: list[int | None] = []
            if own or inherited:
                said = [_verdict(preferences, time, cell) for preferences in (own, *inherited)]
                level = _level(said[0], said[1:])
                if level == Level.PROHIBITED:
                    continue
                penalty += level
            if cell is not None and self._is_evening(time) and not any(v in WANTED for v in said):
                penalty += Level.STRONGLY_DISCOURAGED
            options.append(TimeOption(time, penalty))
        return tuple(options)

    def excluded(
        self, item: r.Class, instructors: Sequence[int]
    ) -> Iterator[tuple[Time, r.TimePreference]]:
        """The times that preferences rule out, each with one that prohibits or requires another."""
        allowed = {time for time, _ in self.of(item, instructors)}
        owners = [self._owners.own(item), *self._inherited(item, instructors)]
        for time, _, cell in self._candidates(item):
            if time not in allowed:
                said = next(ps for ps in owners if _verdict(ps, time, cell) == Level.PROHIBITED)
                against = [p for p in said if _verdict([p], time, cell) == Level.PROHIBITED]
                yield time, max(against, key=lambda p: p.level)

    def patterns_of(self, item: r.Class) -> list[int]:
        return self._class_times[item.id] or self._subpart_times[item.subpart_id]

    def date_patterns_of(self, item: r.Class) -> list[int]:
        return self._class_dates[item.id] or self._subpart_dates[item.subpart_id]

    def _inherited(self, item: r.Class, instructors: Sequence[int]) -> list[list[r.TimePreference]]:
        attending = (self._of_cohort.get(cohort) for cohort in self._cohorts[item.id])
        return [*self._owners.inherited(item, instructors), *filter(None, attending)]

    def _candidates(self, item: r.Class) -> Iterator[tuple[Time, float, int | None]]:
        if item.id in self._listed:
            yield from ((self.time(row), row.penalty, None) for row in self._listed[item.id])
            return
        if item.periods:
            yield from ((time, 0, None) for time in self._of_bells(item, item.periods))
            return
        yield from ((t, 0, cell) for t, cell in self._of_patterns(item) if self._in_hours(t))

    def out_of_hours(self, item: r.Class) -> list[Time]:
        """The times of its patterns that lie outside the term's teaching days and hours."""
        times = () if item.id in self._listed or item.periods else self._of_patterns(item)
        return [time for time, _ in times if not self._in_hours(time)]

    def _is_evening(self, time: Time) -> bool:
        return time.start + time.length - time.break_minutes // SLOT_MINUTES > self._evening

    def _in_hours(self, time: Time) -> bool:
        """The break after a class may run past the end of the day."""
        if self._always_open:
            return True
        taught = time.length - time.break_minutes // SLOT_MINUTES
        return not week_slots(time.days, time.start, taught) & ~self._open

    def _masks(self, item: r.Class) -> list[int]:
        masks = [self._dates[d] & self._teaching for d in self.date_patterns_of(item)]
        return list(dict.fromkeys(masks)) or [self._teaching]

    def _of_bells(self, item: r.Class, periods: int) -> Iterator[Time]:
        spans = list(lesson_spans(self._bells, self._long_break, periods))
        for dates, day, (start, length, rest) in product(
            self._masks(item), bits(self._days), spans
        ):
            if (time := self._time(1 << day, start, length, dates, rest)).meetings:
                yield time

    def _of_patterns(self, item: r.Class) -> Iterator[tuple[Time, int]]:
        masks, seen = self._masks(item), set()
        for cell in self.patterns_of(item):
            for time in self._expand(self._time_patterns[cell], masks):
                if time.meetings and time not in seen:
                    seen.add(time)
                    yield time, cell

    def _expand(self, pattern: r.TimePattern, masks: Sequence[int]) -> Iterator[Time]:
        length = pattern_length(pattern)
        rest = length * SLOT_MINUTES - pattern.minutes  # the break fills the last slot
        for dates in masks:
            for days in pattern.day_sets:
                yield from (self._time(days, s, length, dates, rest) for s in pattern.starts)
