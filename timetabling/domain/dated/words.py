"""Meetings on certain dates, in words."""

from collections.abc import Callable, Iterable
from datetime import date

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from solver import Time
from solver.model.time import bits
from timetabling.domain.sheets.week_names import DASH
from timetabling.models import Entry, Sheet

FEW_DATES = 4
DateOf = Callable[[int], date]


def hours_words(time: Time) -> str:
    return str(time).replace("-", DASH)


def dates_words(dates: int, date_of: DateOf) -> str:
    days = [date_format(date_of(day), "j M") for day in bits(dates)]
    if len(days) <= FEW_DATES:
        return ", ".join(days)
    names = {"count": len(days), "first": days[0], "last": days[-1]}
    return _("%(count)d meetings, %(first)s to %(last)s") % names


def sitting_words(time: Time, rooms: Iterable[str], date_of: DateOf) -> str:
    place = ", ".join([hours_words(time), *rooms])
    return f"{place} ({dates_words(time.meetings, date_of)})"


def exceptions_of(entry: Entry, sheet: Sheet) -> list[str]:
    """How a class departs from its regular time and rooms."""
    odd = [one for one in entry.sittings if one.exceptional]
    lines = [sitting_words(e.time, (r["name"] for r in e.rooms), sheet.date_of) for e in odd]
    if skipped := entry.time.meetings & ~entry.real_dates:
        lines.append(_("not on %s") % dates_words(skipped, sheet.date_of))
    return lines
