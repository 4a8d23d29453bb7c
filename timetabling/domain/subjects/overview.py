"""What a term holds for three-phase planning, and what would stop it."""

from typing import NamedTuple

from django.db.models import Exists, OuterRef

from solver.model.time import DAY_NAMES, clock
from timetabling import models as m
from timetabling.domain.subjects.grid import grid_pattern
from timetabling.snapshot import records as r
from timetabling.snapshot.programme import periods_in_hours, usual_grid


class Grid(NamedTuple):
    pattern: int | None  # None while the usual grid stands in
    days: list[str]
    starts: list[str]
    minutes: int
    unused: int  # periods outside the term's teaching hours


class Overview(NamedTuple):
    subjects: int
    courses: int
    main_lectures: int
    courses_without_sections: int
    sections: int
    sections_without_lecturers: int
    forecast_students: int
    registered_students: int
    exam_records: int
    grid: Grid


def overview_of(term: m.Term) -> Overview:
    courses = m.SubjectCourse.objects.filter(offering__term=term)
    sections = term.classes.filter(subpart__configuration__offering__in=courses.values("offering"))
    own = m.Class.objects.filter(subpart__configuration__offering=OuterRef("offering"))
    return Overview(
        subjects=term.study_subjects.count(),
        courses=courses.count(),
        main_lectures=courses.filter(main=True).count(),
        courses_without_sections=courses.exclude(Exists(own)).count(),
        sections=sections.count(),
        sections_without_lecturers=sections.filter(instructors=None).count(),
        forecast_students=term.expected_students.count(),
        registered_students=m.Registration.objects.filter(student__term=term).count(),
        exam_records=m.ExamRecord.objects.filter(offering__term=term).count(),
        grid=_grid(term),
    )


def _grid(term: m.Term) -> Grid:
    stored = grid_pattern(term)
    pattern = usual_grid()
    if stored:
        pattern = r.TimePattern(*(getattr(stored, name) for name in r.TimePattern._fields))
    days, starts = periods_in_hours(term, pattern)
    return Grid(
        stored.pk if stored else None,
        [DAY_NAMES[day] for day in days],
        [clock(start) for start in starts],
        pattern.minutes,
        max(0, len(pattern.day_sets) * len(pattern.starts) - len(days) * len(starts)),
    )
