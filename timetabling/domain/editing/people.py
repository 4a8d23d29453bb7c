"""Departments, and those who teach and study."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from timetabling.domain.editing.codes import follow_person
from timetabling.domain.editing.entity import Column, Entity, Filter, Link, Shortcut, count_of
from timetabling.domain.editing.planners import check_code, follow_code
from timetabling.domain.editing.space import CODE, NAME
from timetabling.models import (
    Class,
    Cohort,
    Demand,
    Department,
    Instructor,
    Offering,
    Room,
    Student,
)

PERSONS_CODE = _(
    "Left empty, it follows the name. If they have an account, a new code goes to it and to their"
    " other terms."
)


def _count(key: str, label: object, model: object, lookup: str, link: tuple[str, str]) -> Column:
    return Column(key, label, annotation=count_of(model, lookup), figure=True, link=link)


DEPARTMENTS = Entity(
    Department,
    "department",
    "departments",
    _("department"),
    _("departments"),
    purpose=_(
        "Departments are optional. They own courses, instructors and rooms, so that each can "
        "have its own planners and be timetabled on its own."
    ),
    columns=(
        NAME,
        CODE,
        _count("course_count", _("Courses"), Offering, "department", ("courses", "department")),
        _count(
            "staff_count", _("Instructors"), Instructor, "department", ("instructors", "department")
        ),
        _count("room_count", _("Rooms"), Room, "departments", ("rooms", "department")),
    ),
    fields=("name", "code"),
    help={"code": _("Left empty, it follows the name. If it changes, its planners keep it.")},
    check=check_code,
    on_new_code=follow_code,
)
INSTRUCTORS = Entity(
    Instructor,
    "instructor",
    "instructors",
    _("instructor"),
    _("instructors"),
    purpose=_(
        "An instructor's classes never overlap. Add the people who teach, then choose them on "
        "their courses and paint the times at which they cannot teach."
    ),
    columns=(
        NAME,
        CODE,
        Column("department", _("Department")),
        _count("class_count", _("Classes"), Class, "instructors", ("term-classes", "instructor")),
    ),
    fields=("name", "department", "code", "ignores_distance"),
    search=("code", "name", "department__name", "department__code"),
    filters=(
        Filter("department", _("Department"), Department),
        Filter("idle", _("Without classes"), bool, "classes__isnull"),
    ),
    bulk=("department", "ignores_distance"),
    help={
        "ignores_distance": _("Their back-to-back classes may be any distance apart."),
        "code": PERSONS_CODE,
    },
    on_new_code=follow_person,
)


def _classes_of(courses: Sequence[int]) -> Iterable[int]:
    classes = Class.objects.filter(subpart__configuration__offering__in=courses)
    return classes.values_list("pk", flat=True)


COHORTS = Entity(
    Cohort,
    "cohort",
    "cohorts",
    _("cohort"),
    _("cohorts"),
    purpose=_(
        "A cohort is a group that attends a fixed set of classes, such as first-year nursing. "
        "None of its classes will clash. Where students choose electives, use curricula."
    ),
    columns=(
        NAME,
        CODE,
        _count("class_count", _("Classes"), Class, "cohorts", ("term-classes", "cohort")),
    ),
    fields=("name", "courses", "classes", "optional", "code"),
    filters=(
        Filter("course", _("Course"), Offering, "classes__subpart__configuration__offering"),
        Filter("empty", _("Without classes"), bool, "classes__isnull"),
    ),
    bulk=("classes",),
    shortcuts={"courses": Shortcut(Offering, "classes", _classes_of)},
    labels={"courses": _("Add all classes of these courses")},
    help={
        "courses": _(
            "To share a course's seminar groups among cohorts, choose the cohorts on the "
            "course's page instead."
        ),
        "classes": _("The cohort attends every one of them."),
        "optional": _("In a school: its pupils come from other groups, as for a language."),
    },
)


def _check_not_twice(student: Student, courses: Any, field: str) -> None:
    """No problem can be built while a student both asks for a course and always attends it."""
    if not student.fixed_classes.all():
        return
    if klass := student.fixed_classes.filter(subpart__configuration__offering__in=courses).first():
        message = _("The student always attends %s, so cannot ask for its course. Remove one.")
        raise ValidationError({field: message % klass})


def _check_student(student: Student) -> None:
    _check_not_twice(student, student.demands.values("offering"), "courses")


STUDENTS = Entity(
    Student,
    "student",
    "students",
    _("student"),
    _("students"),
    purpose=_(
        "Students ask for courses, and the solver seats them in classes that do not clash. "
        "Type or import real ones, or generate them from curricula."
    ),
    columns=(
        NAME,
        CODE,
        Column("generated", _("Origin"), lambda s: _("Generated") if s.generated else _("Real")),
        Column(
            "courses",
            _("Courses"),
            lambda s: [demand.offering for demand in s.demands.all()],
            prefetch=("demands__offering",),
        ),
        _count("demand_count", _("Demands"), Demand, "student", ("demands", "student")),
    ),
    fields=("name", "courses", "code", "fixed_classes", "prohibited_classes"),
    filters=(
        Filter("course", _("Course"), Offering, "demands__offering"),
        Filter("generated", _("Generated"), bool),
    ),
    bulk=("courses",),
    ordering="",
    tables={"courses": Link(Demand, "student", "offering")},
    labels={
        "courses": _("Courses"),
        "fixed_classes": _("Always attends"),
        "prohibited_classes": _("Never attends"),
    },
    help={
        "fixed_classes": _("Classes outside the courses above, kept in every timetable."),
        "code": PERSONS_CODE,
    },
    on_new_code=follow_person,
    prefetch=("fixed_classes",),
    after_save=_check_student,
)


def _check_demand(demand: Demand) -> None:
    same = Demand.objects.filter(student=demand.student_id, offering=demand.offering_id)
    if same.exclude(pk=demand.pk).exists():
        raise ValidationError({"offering": _("The student asks for this course already.")})
    _check_not_twice(demand.student, [demand.offering_id], "offering")


DEMANDS = Entity(
    Demand,
    "demand",
    "demands",
    _("course demand"),
    _("course demands"),
    purpose=_("A demand says that a student needs a course. Add students with their courses."),
    columns=(
        Column("name", _("Demand"), sort=()),
        Column("student", _("Student"), sort=()),
        Column("offering", _("Course"), sort=()),
        Column("weight", _("Seats taken"), figure=True),
        Column("importance", _("Importance"), figure=True),
    ),
    fields=("student", "offering", "weight", "importance"),
    search=(),  # there are too many, and the filters search students and courses
    filters=(
        Filter("student", _("Student"), Student),
        Filter("course", _("Course"), Offering, "offering"),
    ),
    bulk=("weight", "importance"),
    ordering="",
    labels={"offering": _("Course"), "weight": _("Seats taken")},
    help={
        "weight": _("1 for one person, and more where the student stands for several."),
        "importance": _("How much a clash with this course counts. Below 1, it is optional."),
    },
    prefetch=("student__fixed_classes",),
    check=_check_demand,
)
