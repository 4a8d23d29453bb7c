"""When and where a published class meets, in real dates and in words."""

from collections.abc import Iterable
from datetime import date

from django.utils.dates import WEEKDAYS_ABBR
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from solver.model.time import bits
from timetabling.domain.dated.words import FEW_DATES, dates_words
from timetabling.domain.sheets.week_names import DASH, week_words
from timetabling.domain.sheets.weeks import clock_times
from timetabling.models import Entry, Sheet


def dates_of(entry: Entry, sheet: Sheet) -> list[date]:
    return [sheet.date_of(day) for day in bits(entry.time.meetings)]


def time_words(entry: Entry) -> str:
    days = "/".join(str(WEEKDAYS_ABBR[day]) for day in bits(entry.days))
    return f"{days} {DASH.join(clock_times(entry))}"


def names_of(parts: list[dict]) -> str:
    return ", ".join(part["name"] for part in parts)


def list_dates(dates: Iterable[date]) -> str:
    return ", ".join(date_format(day, "j M") for day in sorted(dates))


def date_words(entry: Entry, sheet: Sheet) -> str:
    span = dates_words(entry.time.meetings, sheet.date_of)
    if entry.time.meetings.bit_count() <= FEW_DATES:
        return span or _("no meetings")
    weeks = week_words(entry.time.meetings, sheet.teaching_dates)
    return f"{span}, {weeks}" if weeks else span


def meeting_words(entry: Entry, sheet: Sheet) -> str:
    weeks = week_words(entry.time.meetings, sheet.teaching_dates)
    return ", ".join(filter(None, [time_words(entry), weeks, names_of(entry.rooms)]))
