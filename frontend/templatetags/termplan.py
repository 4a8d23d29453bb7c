"""Filters that turn stored values into what planners read."""

import math
from collections.abc import Iterable, Mapping
from itertools import dropwhile, zip_longest
from typing import Any

from django import template
from django.template.defaultfilters import floatformat
from django.utils.dates import WEEKDAYS, WEEKDAYS_ABBR
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from solver.model.time import bits
from timetabling.domain.people import accounts
from timetabling.domain.sheets.week_names import DASH, week_words
from timetabling.domain.sheets.weeks import clock_times
from timetabling.models import Entry, Finding, Sheet

register = template.Library()
register.filter("is_admin", accounts.is_admin)

COLOURS = 8
PLURALS = {
    "classification": gettext_lazy("Curricula"),
    "combination": gettext_lazy("Double majors"),
    "cohort": gettext_lazy("Cohorts"),
    "room": gettext_lazy("Rooms"),
    "instructor": gettext_lazy("Instructors"),
    "course": gettext_lazy("Courses"),
    "student": gettext_lazy("Students"),
}


@register.filter
def number(value: float | None) -> str:
    text = floatformat(round(value or 0, 2), "-2g")
    return text.replace("-", "\N{MINUS SIGN}")


@register.filter
def percent(share: float) -> str:
    return f"{max(1, round(100 * share)) if share else 0}%"


@register.filter
def exact_percent(percentage: float | None) -> str:
    return _("none set") if percentage is None else f"{floatformat(percentage, 2)}%"


@register.filter
def duration(seconds: float) -> str:
    minutes, seconds = divmod(round(seconds), 60)
    hours, minutes = divmod(minutes, 60)
    parts = ((hours, _("%d h")), (minutes, _("%d min")), (seconds, _("%d s")))
    return " ".join(unit % count for count, unit in parts if count) or _("%d s") % 0


@register.filter
def hours(entry: Entry) -> str:
    return DASH.join(clock_times(entry))


@register.filter
def when(entry: Entry) -> str:
    if not entry.placed:
        return _("Not placed")
    return f"{day_names(entry.days)} {hours(entry)}"


@register.filter
def day_names(days: int) -> str:
    return ", ".join(str(WEEKDAYS_ABBR[day]) for day in bits(days))


@register.filter
def weekday(day: int) -> str:
    return str(WEEKDAYS[day])


@register.filter
def weeks(dates: int, sheet: Sheet) -> str:
    return week_words(dates, sheet.teaching_dates)


@register.filter
def names(references: Iterable[Mapping[str, Any]]) -> str:
    return ", ".join(reference["name"] for reference in references)


@register.filter
def course_title(entry: Entry) -> str:
    """The course's name, less the words that the class's own name begins with."""
    pairs = zip_longest(names(entry.courses).split(), entry.name.split())
    return " ".join(word for word, _own in dropwhile(lambda p: p[0] == p[1], pairs) if word)


@register.filter
def plural(kind: str) -> str:
    return str(PLURALS[kind])


@register.filter
def colour(entry: Entry) -> int:
    """The classes of a course share a colour."""
    return (entry.courses[0]["id"] if entry.courses else entry.ref) % COLOURS


@register.filter
def conflict_count(findings: Iterable[Finding]) -> str:
    students = sum(finding.amount or 0 for finding in findings)
    return ngettext("%s conflict", "%s conflicts", math.ceil(students)) % number(students)


@register.filter
def at(mapping: Mapping[Any, Any] | str, key: Any) -> Any:
    return mapping.get(key) if isinstance(mapping, Mapping) else None
