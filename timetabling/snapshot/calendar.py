"""Real dates and date masks. Bit 0 of a mask is the Monday of the term's first week."""

from collections.abc import Iterable
from datetime import date, timedelta


def monday_of(day: date) -> date:
    return day - timedelta(days=day.weekday())


def count_weeks(starts_on: date, ends_on: date) -> int:
    return (ends_on - monday_of(starts_on)).days // 7 + 1


def dates_between(term_start: date, first: date, last: date) -> int:
    """The mask of the days from `first` to `last`, both included."""
    monday = monday_of(term_start)
    low, high = max(0, (first - monday).days), max(0, (last - monday).days + 1)
    return (1 << high) - (1 << low) if high > low else 0


def teaching_dates(starts_on: date, ends_on: date, holidays: Iterable[tuple[date, date]]) -> int:
    dates = dates_between(starts_on, starts_on, ends_on)
    for first, last in holidays:
        dates &= ~dates_between(starts_on, first, min(last, ends_on))
    return dates


def next_semester_start(today: date) -> date:
    """The coming second Monday of February or September, for data that names no dates."""
    eighths = (date(year, month, 8) for year in (today.year, today.year + 1) for month in (2, 9))
    mondays = (monday_of(day + timedelta(days=6)) for day in eighths)
    return next(monday for monday in mondays if monday >= today)
