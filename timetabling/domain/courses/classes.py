"""Classes, declared for lists, forms and the API. A group's weekly meetings change together."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from timetabling import models as m
from timetabling.domain.access import Visitor
from timetabling.domain.courses import structure
from timetabling.domain.courses.copying import with_descendants
from timetabling.domain.courses.entities import COURSE, NAME, NEEDS, NEEDS_HELP, having
from timetabling.domain.courses.meetings import meetings_of
from timetabling.domain.courses.tree import needs_of
from timetabling.domain.editing.deleting import Deletion, delete_rows
from timetabling.domain.editing.entity import Column, Entity, Filter, count_of
from timetabling.domain.editing.saving import save_row
from timetabling.domain.editing.values import read_values

SHARED_BY_MEETINGS = ("limit", "min_limit", "instructors", "cohorts")


def course_of(klass: m.Class) -> m.Offering | None:
    return klass.subpart.configuration.offering if klass.subpart else None


def _in_force(name: str) -> Any:
    return lambda row: needs_of(row, course_of(row))[name].rows


def _times(row: Any) -> Any:
    if row.periods and not row.listed:
        return ngettext("%d period", "%d periods", row.periods) % row.periods
    return _("%d listed") % row.listed if row.listed else _in_force("time_patterns")(row)


def _own_or_inherited(name: str) -> Any:
    return lambda pk: Q(**{name: pk}) | Q(**{name: None, f"subpart__{name}": pk})


def _of_department(pk: int) -> Q:
    from_course = Q(department=None, subpart__department=None, **{f"{COURSE}__department": pk})
    return _own_or_inherited("department")(pk) | from_course


CLASSES = Entity(
    m.Class,
    "term-class",
    "term-classes",
    _("class"),
    _("classes"),
    _("A class is what gets a time and a room. Add a course, and its classes are made."),
    columns=[
        NAME,
        Column("course", _("Course"), course_of, sort=[f"{COURSE}__code"]),
        Column("limit", _("Limit"), figure=True),
        Column("instructors", _("Instructors"), sort=["instructors__name", "instructors__code"]),
        Column("listed", _("Times"), _times, sort=(), annotation=count_of(m.ListedTime, "klass")),
        Column("date_patterns", _("Weeks"), _in_force("date_patterns")),
        Column(
            "department",
            _("Department"),
            _in_force("department"),
            sort=[f"{path}department__code" for path in ("", "subpart__", f"{COURSE}__")],
        ),
        Column("pinned", _("Pin"), lambda row: str(row.pin.time) if hasattr(row, "pin") else ""),
    ],
    fields=[
        *("subpart", "name", "code", "limit", "min_limit", "instructors", "cohorts", "parent"),
        *NEEDS,
    ],
    search=["code", "name", f"{COURSE}__code", f"{COURSE}__name", "instructors__name"],
    filters=[
        Filter("course", _("Course"), m.Offering, COURSE),
        Filter("department", _("Department"), m.Department, _of_department),
        Filter("instructor", _("Instructor"), m.Instructor, "instructors"),
        Filter("cohort", _("Cohort"), m.Cohort, "cohorts"),
        Filter(
            "time_pattern", _("Time pattern"), m.TimePattern, _own_or_inherited("time_patterns")
        ),
        Filter(
            "date_pattern", _("Date pattern"), m.DatePattern, _own_or_inherited("date_patterns")
        ),
        Filter(
            "taught",
            _("Has an instructor"),
            bool,
            lambda yes: having(m.Class.instructors.through, "class", yes),
        ),
        Filter("pinned", _("Pinned"), bool, lambda yes: Q(pin__isnull=not yes)),
    ],
    bulk=["instructors", "limit", *NEEDS],
    labels={"parent": _("below"), "cohorts": _("cohorts")},
    help={
        **NEEDS_HELP,
        "limit": _("The most students. Its room must seat them."),
        "min_limit": _("Lets it take a smaller room, down to this many students."),
        "parent": _("Its students take that class too."),
    },
    select=["pin", "subpart__department", f"{COURSE}__department"],
    prefetch=["time_patterns", "subpart__time_patterns", "subpart__date_patterns"],
    check=structure.check_class,
)


@contextmanager
def meetings_following(user: Visitor, klass: m.Class) -> Iterator[list[m.Class]]:
    """Around a change of the class: its group's other meetings follow, in what they shared."""
    with transaction.atomic():
        others, followed = [one for one in meetings_of(klass) if one != klass], list[m.Class]()
        before = _shared(klass)
        yield followed
        after = _shared(klass)
        for other in others:
            theirs = _shared(other)
            if alike := {n: new for n, new in after.items() if theirs[n] == before[n] != new}:
                followed.append(save_row(CLASSES, klass.term, user, alike, pk=other.pk))


def _shared(klass: m.Class) -> dict[str, Any]:
    stored = m.Class.objects.get(pk=klass.pk)
    return read_values(CLASSES, [stored], SHARED_BY_MEETINGS)[0]


def group_ids(klass: m.Class) -> list[int]:
    """All the group's weekly meetings, and the classes below them."""
    return [one.pk for one in with_descendants(meetings_of(klass)[0])]


def remove_group(user: Visitor, klass: m.Class, *, preview: bool = False) -> Deletion:
    return delete_rows(CLASSES, klass.term, user, group_ids(klass), preview=preview)
