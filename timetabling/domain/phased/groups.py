"""A plan's groups as the students of its version, and back."""

from collections.abc import Sequence

from django.db.models import Exists, OuterRef, QuerySet

from solver.phased.results import Quantum
from timetabling.domain.phased.naming import Stored
from timetabling.domain.subjects.dataset import TermDataset
from timetabling.domain.versions.storing import Contents
from timetabling.models import Demand, Enrollment, PhasedJob, Student, StudentGroup, Term, Timetable
from timetabling.models.base import NAME_LENGTH
from timetabling.snapshot.term import targets
from timetabling.storage.bulk import insert_rows


def plans_of(term: Term) -> QuerySet[Timetable]:
    """The versions that seat groups: step 2's, and their copies and repairs."""
    groups = StudentGroup.objects.filter(student__term=term).values("student")
    seats = Enrollment.objects.filter(timetable=OuterRef("pk"), student__in=groups)
    return term.timetables.filter(Exists(seats))


def store_groups(job: PhasedJob, groups: Sequence[Stored]) -> list[int]:
    """The ids of their stand-ins. Those of deleted plans are forgotten."""
    term = job.term
    term.students.filter(group__isnull=False, enrollments=None).delete()
    students = Student.objects.bulk_create(
        Student(
            term=term,
            code=f"plan-{job.pk}-group-{number}",
            name=one["name"][:NAME_LENGTH],
            generated=True,
            retired=True,
        )
        for number, one in enumerate(groups, 1)
    )
    pairs = list(zip(students, groups, strict=True))
    StudentGroup.objects.bulk_create(
        StudentGroup(student=row, **{n: one[n] for n in ("subjects", "study_term", "size")})
        for row, one in pairs
    )
    offered = set(term.offerings.values_list("pk", flat=True))
    insert_rows(
        Demand,
        ("student_id", "offering_id", "weight", "importance"),
        [(s.pk, c, float(g["size"]), 1.0) for s, g in pairs for c in g["courses"] if c in offered],
    )
    return [row.pk for row in students]


def seated_groups(
    data: TermDataset, contents: Contents
) -> tuple[list[Quantum], list[tuple[int, ...]]]:
    """The groups of a version, and their sections, as hand edits have left them."""
    problem, listings = data.programme.problem, data.programme.listings
    index = {pk: c for c, pk in enumerate(data.built.class_ids)}
    seats = targets(contents.enrollments)
    quanta, sections = [], []
    for row in StudentGroup.objects.filter(student__term=data.built.term).order_by("student"):
        given = sorted(index[pk] for pk in seats.get(row.student_id, ()) if pk in index)
        if own := tuple(c for c in given if problem.course_of.get(c) in listings):
            courses = [problem.course_of[c] for c in own]
            quantum = Quantum(
                subjects=tuple(row.subjects),
                term=row.study_term,
                size=row.size,
                courses=tuple(c for c in courses if not listings[c].main),
                mains=tuple(c for c in courses if listings[c].main),
            )
            quanta.append(quantum)
            sections.append(own)
    return quanta, sections
