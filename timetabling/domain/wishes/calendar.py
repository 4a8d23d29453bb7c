"""Time patterns, date patterns and holidays, as lists and forms."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from solver.model.time import bits, clock, runs
from timetabling.domain.editing.entity import Column, Entity, Filter, count_of
from timetabling.domain.editing.space import CODE, NAME
from timetabling.domain.sheets.week_names import DASH
from timetabling.domain.wishes.words import day_words
from timetabling.models import Class, DatePattern, Holiday, TimePattern

FAR_YEARS = 2


def day_set_words(day_sets: list[int]) -> str:
    return ", ".join(map(day_words, day_sets))


def start_words(starts: list[int]) -> str:
    return ", ".join(map(clock, starts))


def _week_words(dates: int) -> str:
    weeks = sorted({day // 7 + 1 for day in bits(dates)})
    return ", ".join(DASH.join(map(str, dict.fromkeys((run[0], run[-1])))) for run in runs(weeks))


def _dates_words(dates: int) -> str:
    count = dates.bit_count()
    words = ngettext("%(count)d day in week %(weeks)s", "%(count)d days in weeks %(weeks)s", count)
    return words % {"count": count, "weeks": _week_words(dates)}


def _classes_column(relation: str, key: str) -> Column:
    """A class follows its subpart's patterns unless it has its own."""
    own = count_of(Class, relation)
    inherited = count_of(Class, f"subpart__{relation}", **{relation: None})
    link = ("term-classes", key)
    return Column("classes", _("Classes"), annotation=own + inherited, figure=True, link=link)


def _in_use(used: bool) -> Q:
    unused = Q(class_set=None, subpart_set=None)
    return ~unused if used else unused


def _check_dates(pattern: DatePattern) -> None:
    if not pattern.dates:
        raise ValidationError({"dates": _("Mark at least one day on the calendar.")})


def _check_holiday(holiday: Any) -> None:
    term = holiday.term
    if holiday.ends_on < holiday.starts_on:
        raise ValidationError({"ends_on": _("The last day is before the first.")})
    for name in ("starts_on", "ends_on"):
        if abs(getattr(holiday, name).year - getattr(term, name).year) > FAR_YEARS:
            raise ValidationError({name: _("Check the year: this is far outside the term.")})
    if holiday.ends_on < term.starts_on or holiday.starts_on > term.ends_on:
        message = _("This is outside the term, which runs from %(first)s to %(last)s.")
        span = {"first": term.starts_on, "last": term.ends_on}
        raise ValidationError({"starts_on": message % span})


TIME_PATTERNS = Entity(
    TimePattern,
    "time-pattern",
    "time-patterns",
    _("time pattern"),
    _("time patterns"),
    purpose=_("A time pattern says how long a class meets, on which days, and when it may start."),
    columns=(
        NAME,
        Column("minutes", _("Minutes"), figure=True),
        Column("break_minutes", _("Break"), figure=True),
        Column("day_sets", _("Days"), lambda row: day_set_words(row.day_sets), sort=()),
        Column("starts", _("Starts"), lambda row: [clock(s) for s in row.starts], sort=()),
        _classes_column("time_patterns", "time_pattern"),
    ),
    fields=("name", "minutes", "break_minutes", "day_sets", "starts", "code"),
    filters=(Filter("minutes", _("Minutes"), int), Filter("used", _("In use"), bool, _in_use)),
    bulk=("minutes", "break_minutes", "day_sets", "starts"),
    help={"break_minutes": _("The room stays taken, and people walk to their next class.")},
    words={"day_sets": day_set_words, "starts": start_words},
)

DATE_PATTERNS = Entity(
    DatePattern,
    "date-pattern",
    "date-patterns",
    _("date pattern"),
    _("date patterns"),
    purpose=_("A date pattern holds the dates, such as odd weeks, on which a class may meet."),
    columns=(
        NAME,
        CODE,
        Column("weeks", _("Weeks"), lambda row: _week_words(row.dates)),
        _classes_column("date_patterns", "date_pattern"),
    ),
    fields=("name", "dates", "code"),
    filters=(Filter("used", _("In use"), bool, _in_use),),
    words={"dates": _dates_words},
    check=_check_dates,
)

HOLIDAYS = Entity(
    Holiday,
    "holiday",
    "holidays",
    _("holiday"),
    _("holidays"),
    purpose=_("No class meets on a holiday, whatever its date pattern says."),
    columns=(
        Column("name", _("Name"), sort=("name",)),
        Column("starts_on", _("First day")),
        Column("ends_on", _("Last day")),
        Column("days", _("Days"), lambda row: (row.ends_on - row.starts_on).days + 1, figure=True),
    ),
    fields=("name", "starts_on", "ends_on"),
    search=("name",),
    ordering="starts_on",
    check=_check_holiday,
)
