"""Subjects, their courses, their students and exam records, for lists, forms and the API."""

from typing import Any

from django.db.models import Q
from django.utils.dates import WEEKDAYS, WEEKDAYS_ABBR
from django.utils.translation import gettext_lazy as _

from solver.model.time import clock
from timetabling import models as m
from timetabling.domain.editing.entity import Column, Entity, Filter, count_of
from timetabling.domain.editing.space import CODE, NAME
from timetabling.domain.subjects import checks

SECTIONS = "subpart__configuration__offering__subject_courses"

SUBJECTS = Entity(
    m.StudySubject,
    "subject",
    "subjects",
    _("subject"),
    _("subjects"),
    purpose=_("Every student takes two subjects, such as English and chemistry."),
    columns=(
        NAME,
        CODE,
        Column("department", _("Department")),
        Column(
            "course_count",
            _("Courses"),
            annotation=count_of(m.SubjectCourse, "subject"),
            figure=True,
            link=("subject-courses", "subject"),
        ),
        *(
            Column(
                key,
                label,
                annotation=count_of(model, "first") + count_of(model, "second"),
                figure=True,
                link=(page, "subject"),
            )
            for key, label, model, page in (
                ("forecast", _("Forecast students"), m.ExpectedStudent, "expected-students"),
                ("registered", _("Registered students"), m.Registration, "registrations"),
            )
        ),
    ),
    fields=("name", "department", "code"),
    filters=(Filter("department", _("Department"), m.Department),),
    bulk=("department",),
    help={"department": _("Its planners can add the subject's courses.")},
)


def _former_time(row: Any) -> str:
    known = row.former_day is not None and row.former_start is not None
    return f"{WEEKDAYS_ABBR[row.former_day]} {clock(row.former_start)}" if known else ""


SUBJECT_COURSES = Entity(
    m.SubjectCourse,
    "subject-course",
    "subject-courses",
    _("subject course"),
    _("subject courses"),
    purpose=_(
        "Each course belongs to a subject and a term of study. A student takes one of its "
        "sections, which meets once a week in a period of the time grid."
    ),
    columns=(
        Column("name", _("Course"), sort=("offering__code",)),
        Column("subject", _("Subject"), lambda row: row.subject or str(_("All subjects"))),
        Column("study_term", _("Term"), figure=True),
        Column("ects", _("ECTS"), figure=True),
        Column(
            "section_count",
            _("Sections"),
            annotation=count_of(m.Class, SECTIONS),
            figure=True,
        ),
        Column("main", _("Main lecture")),
        Column("former", _("Former time"), _former_time, sort=("former_day", "former_start")),
        Column(
            "prerequisites",
            _("Prerequisites"),
            lambda row: [course.code for course in row.prerequisites.all()],
            sort=(),
        ),
    ),
    fields=(
        *("offering", "subject", "study_term", "ects", "prerequisites"),
        *("main", "former_day", "former_start"),
    ),
    search=("offering__code", "offering__name"),
    filters=(
        Filter("subject", _("Subject"), m.StudySubject),
        Filter("study_term", _("Term of study"), int),
        Filter("main", _("Main lecture"), bool),
    ),
    bulk=("subject", "study_term", "ects", "prerequisites"),
    labels={"offering": _("Course")},
    help={
        "subject": _("With none, the students of all subjects take it."),
        "study_term": _("The term for which it is prescribed. 1 is a student's first."),
        "prerequisites": _("Courses that a student must have passed to get a place."),
        "main": _("It has one section, and clashes with no other main lecture of its term."),
        "former_start": _("A main lecture moves as little as possible from its former time."),
    },
    words={"former_day": lambda day: str(WEEKDAYS[day]), "former_start": clock},
    check=checks.check_subject_course,
    after_save=checks.check_prerequisites,
)

PAIR_COLUMNS = (
    Column("first", _("First subject")),
    Column("second", _("Second subject")),
    Column("credits", _("ECTS so far"), figure=True),
)
OF_SUBJECT = Filter("subject", _("Subject"), m.StudySubject, lambda pk: Q(first=pk) | Q(second=pk))
CREDITS_HELP = {"credits": _("Left empty, it is the sum of their exam records.")}

EXPECTED_STUDENTS = Entity(
    m.ExpectedStudent,
    "expected-student",
    "expected-students",
    _("forecast student"),
    _("forecast students"),
    purpose=_(
        "The students who are known when you plan, and the beginners whom you expect. "
        "The timetable is made for their pairs of subjects and their progress."
    ),
    columns=(Column("code", _("Student")), *PAIR_COLUMNS),
    fields=("code", "first", "second", "credits"),
    search=("code",),
    filters=(OF_SUBJECT,),
    bulk=("first", "second", "credits"),
    labels={"code": _("Student number")},
    help={"code": _("The same as in their exam records."), **CREDITS_HELP},
)
REGISTRATIONS = Entity(
    m.Registration,
    "registration",
    "registrations",
    _("registered student"),
    _("registered students"),
    purpose=_(
        "The real students, who are known only months after the timetable is made. "
        "They are given places in its sections."
    ),
    columns=(
        Column("name", _("Student"), sort=("student__name", "student__code")),
        *PAIR_COLUMNS,
    ),
    fields=("student", "first", "second", "credits"),
    search=("student__code", "student__name"),
    filters=(OF_SUBJECT,),
    bulk=("first", "second", "credits"),
    help=CREDITS_HELP,
    check=checks.check_registration,
)
EXAM_RECORDS = Entity(
    m.ExamRecord,
    "exam-record",
    "exam-records",
    _("exam record"),
    _("exam records"),
    purpose=_(
        "Who passed which course, and when. The records show which courses are taken late, "
        "and what each real student still needs."
    ),
    columns=(
        Column("student", _("Student")),
        Column("offering", _("Course"), lambda row: row.offering.title, sort=()),
        Column("passed_in", _("Passed in term"), figure=True),
        Column("recent", _("Since planning")),
    ),
    fields=("student", "offering", "passed_in", "recent"),
    search=("student",),
    filters=(
        Filter("course", _("Course"), m.Offering, "offering"),
        Filter("recent", _("Since planning"), bool),
    ),
    ordering="",
    labels={"student": _("Student number"), "offering": _("Course")},
    help={
        "student": _("Former students count too."),
        "passed_in": _("The student's own count of terms, from 1."),
        "recent": _("It counts when places are given out, but not for the timetable."),
    },
    check=checks.check_exam_record,
)
