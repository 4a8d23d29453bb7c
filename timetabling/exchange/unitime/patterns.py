"""Choosing patterns for the classes whose preferences name none, or not the one they meet in."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from solver.formats import xml
from solver.formats.xml import Element
from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY, bits, clock
from timetabling import models as m
from timetabling.exchange.unitime import values
from timetabling.exchange.unitime.batch import Batch, Meeting
from timetabling.snapshot.calendar import teaching_dates


def exact_pattern(
    batch: Batch, element: Element, days: int, start: int, minutes: int
) -> m.TimePattern:
    """A pattern of this one time."""
    if not 0 < minutes <= (SLOTS_PER_DAY - start) * SLOT_MINUTES:
        cause = _("The meeting has no length, or ends after midnight")
        raise xml.fail(element, cause, _("Correct its times, or the minutes of its subpart."))
    code = f"{values.write_days(days)} {clock(start)}, {minutes} min"
    return batch.time_patterns.put(
        element, code, minutes=minutes, break_minutes=0, day_sets=[days], starts=[start]
    )


def weekly_minutes(batch: Batch, subpart: int | None) -> int:
    return batch.memory.weekly_minutes.get(str(subpart), 0)


def nominal_minutes(batch: Batch, pattern: m.TimePattern) -> int:
    return batch.memory.nominal_minutes.get(str(pattern.pk), pattern.minutes)


class Links:
    """The time patterns, or the date patterns, that classes have or inherit."""

    def __init__(self, term: m.Term, name: str) -> None:
        self._name = name
        self._own = self._read(m.Class.objects.filter(term=term))
        self._above = self._read(m.Subpart.objects.filter(configuration__offering__term=term))

    def _read(self, rows: Any) -> dict[int | None, list[int]]:
        found = defaultdict(list)
        for owner, pattern in rows.values_list("id", self._name):
            if pattern is not None:
                found[owner].append(pattern)
        return found

    def of(self, item: m.Class) -> list[int]:
        return self._own[item.pk] or self._above[item.subpart_id]

    def give(self, item: m.Class, patterns: Iterable[int]) -> None:
        self._own[item.pk] = list(patterns)
        getattr(item, self._name).set(self._own[item.pk])


class Fitter:
    """As UniTime does, it makes a class's patterns allow the time at which the class meets."""

    def __init__(self, batch: Batch) -> None:
        self._batch, term = batch, batch.term
        self._times, self._dates = Links(term, "time_patterns"), Links(term, "date_patterns")
        holidays = term.holidays.values_list("starts_on", "ends_on")
        self._teaching = teaching_dates(term.starts_on, term.ends_on, holidays)

    def fit_time(
        self, element: Element, item: m.Class, meeting: Meeting, named: m.TimePattern | None
    ) -> int | None:
        """Return the minutes of a meeting, if they can be told."""
        batch, own = self._batch, self._times.of(item)
        share = weekly_minutes(batch, item.subpart_id) // meeting.days.bit_count()

        def holds(pattern: m.TimePattern, minutes: int | None) -> bool:
            lengths = (None, pattern.minutes, nominal_minutes(batch, pattern))
            on_grid = meeting.days in pattern.day_sets and meeting.start in pattern.starts
            return on_grid and minutes in lengths

        known = batch.time_patterns.by_id
        for pattern in [named] if named else (known[pk] for pk in own):
            if holds(pattern, meeting.minutes):
                break
        else:
            if not (minutes := meeting.minutes or share):
                return None
            fitting = next((p for p in known.values() if holds(p, minutes)), None)
            pattern = fitting or exact_pattern(batch, element, meeting.days, meeting.start, minutes)
        if pattern.pk not in own:
            self._times.give(item, [*own, pattern.pk])
            batch.fitted.add(item.pk)
        return pattern.minutes

    def fit_dates(self, element: Element, item: m.Class, days: int, dates: int) -> None:
        term, known = self._batch.term, self._batch.date_patterns
        on_days = self._teaching & sum(days << 7 * week for week in range(term.weeks))
        own = [known.by_id[pk].dates for pk in self._dates.of(item)] or [self._teaching]
        if any(mask & on_days == dates & on_days for mask in own):
            return
        alike = [row for row in known.by_id.values() if row.dates & on_days == dates & on_days]
        pattern = min(alike, key=lambda row: row.dates != dates, default=None)
        self._dates.give(item, [(pattern or self._new_dates(element, dates)).pk])

    def _new_dates(self, element: Element, dates: int) -> m.DatePattern:
        known, days = self._batch.date_patterns, list(bits(dates))
        code = stem = " to ".join(str(self._batch.term.date_of(day)) for day in (days[0], days[-1]))
        for number in range(2, len(known.by_code) + 2):
            if code in known.by_code:
                code = f"{stem} ({number})"
        return known.put(element, code, dates=dates)

    def fill_in(self) -> list[str]:
        """Give a class with no time pattern the standard ones that make up its weekly minutes."""
        batch, guessed = self._batch, []
        standard = defaultdict(list)
        for pk in batch.memory.standard_patterns:
            if (pattern := batch.time_patterns.by_id.get(pk)) and pattern.day_sets:
                meetings = pattern.day_sets[0].bit_count()
                standard[meetings * nominal_minutes(batch, pattern)].append(pk)
        for item in batch.classes.by_id.values():
            if not self._times.of(item) and (
                ids := standard[weekly_minutes(batch, item.subpart_id)]
            ):
                self._times.give(item, ids)
                batch.fitted.add(item.pk)
                guessed.append(item.code)
        return guessed
