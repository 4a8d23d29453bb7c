"""Courses and the rows of their structure, declared for lists, forms and the API."""

from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from timetabling import models as m
from timetabling.domain.courses import structure
from timetabling.domain.editing.entity import Column, Entity, Filter, count_of

COURSE = "subpart__configuration__offering"
NEEDS = ("time_patterns", "date_patterns", "department", "room_count", "room_ratio")
NEEDS_HELP = {
    "time_patterns": _("How long and how often it meets. With several, the solver chooses."),
    "date_patterns": _("The weeks in which it meets. With several, the solver chooses."),
    "room_count": _("Rooms used at once. 0 is online or outdoors."),
    "room_ratio": _("2 leaves every other seat free."),
}
NAME = Column("name", _("Name"), str)


def having(model: Any, lookup: str, wanted: bool) -> Q:
    found = Q(pk__in=model.objects.filter(**{f"{lookup}__isnull": False}).values(lookup))
    return found if wanted else ~found


COURSES = Entity(
    m.Offering,
    "course",
    "courses",
    _("course"),
    _("courses"),
    _("Say how many hours a course has and how large its groups are, and its classes are made."),
    columns=[
        Column("code", _("Code")),
        Column("name", _("Name"), lambda row: row.name.removeprefix(f"{row.code} ")),
        Column("department", _("Department")),
        Column("also", _("Also listed as"), lambda row: [c.code for c in row.cross_listings.all()]),
        Column(
            "class_count",
            _("Classes"),
            annotation=count_of(m.Class, COURSE),
            figure=True,
            link=("term-classes", "course"),
        ),
        Column(
            "student_count",
            _("Students"),
            annotation=count_of(m.Demand, "offering", student__retired=False),
            figure=True,
            link=("students", "course"),
        ),
    ],
    fields=["code", "name", "department"],
    search=["code", "name", "cross_listings__code", "cross_listings__name"],
    filters=[
        Filter("department", _("Department"), m.Department),
        Filter(
            "instructor",
            _("Instructor"),
            m.Instructor,
            "configurations__subparts__classes__instructors",
        ),
        Filter("has_classes", _("Has classes"), bool, lambda yes: having(m.Class, COURSE, yes)),
    ],
    bulk=["department"],
    help={"code": _("Curricula and the names of its classes follow a change of code.")},
    prefetch=["cross_listings"],
    check=structure.check_course,
    after_save=structure.after_course,
)

CROSS_LISTINGS = Entity(
    m.CrossListing,
    "cross-listing",
    "cross-listings",
    _("cross-listing"),
    _("cross-listings"),
    _("Another code under which a course is taught."),
    columns=[Column("code", _("Code")), NAME],
    fields=["offering", "code", "name"],
    filters=[Filter("course", _("Course"), m.Offering, "offering")],
    labels={"offering": _("course")},
    help={"code": _("A curriculum can name the course by this code too.")},
    check=structure.check_course,
    after_save=structure.after_course,
)

CONFIGURATIONS = Entity(
    m.Configuration,
    "configuration",
    "configurations",
    _("configuration"),
    _("configurations"),
    _("One way to take a course."),
    columns=[NAME],
    fields=["offering", "name", "code", "limit"],
    filters=[Filter("course", _("Course"), m.Offering, "offering")],
    labels={"offering": _("course"), "limit": _("expected students")},
    help={"limit": _("Each subpart should seat this many.")},
    ordering="",
    check=structure.check_configuration,
)

SUBPARTS = Entity(
    m.Subpart,
    "subpart",
    "subparts",
    _("subpart"),
    _("subparts"),
    _("Alternative classes, such as the seminars, of which a student takes one."),
    columns=[NAME],
    fields=["configuration", "name", "code", "parent", *NEEDS],
    filters=[
        Filter("course", _("Course"), m.Offering, "configuration__offering"),
        Filter("configuration", _("Configuration"), m.Configuration),
    ],
    bulk=NEEDS,
    labels={"parent": _("below")},
    help={**NEEDS_HELP, "parent": _("Each of its classes then belongs to one class of that.")},
    ordering="",
    check=structure.check_subpart,
    after_save=structure.after_subpart,
    before_delete=structure.close_gaps,
)
