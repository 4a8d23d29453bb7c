"""Stores generated students. Those replaced are retired, as saved versions may seat them."""

from collections import defaultdict
from collections.abc import Sequence

from solver.enrollment import Generated
from timetabling.models import Classification, Combination, Demand, Student, Term
from timetabling.snapshot import records as r
from timetabling.snapshot.intakes import Intake, Plan, student_names
from timetabling.snapshot.term import targets
from timetabling.storage.bulk import insert_rows

BATCH = 500


def replace_students(term: Term, plan: Plan, results: Sequence[tuple[Intake, Generated]]) -> None:
    """A student whose courses come up again stays, and so keeps their seats in every version."""
    demands = Demand.objects.filter(
        student__term=term, student__generated=True, student__retired=False
    )
    had = targets(demands.values_list("student_id", "offering_id"))
    leaving, arriving = list(plan.orphans), []
    for intake, result in results:
        alike = defaultdict(list)
        for student in intake.students:
            alike[frozenset(had[student])].append(student)
        for taken in result.students:
            offerings = frozenset(plan.offering_ids[course] for course in taken)
            if alike[offerings]:
                alike[offerings].pop(0)
            else:
                arriving.append((intake, offerings))
        leaving += (student for students in alike.values() for student in students)
        mark_generated(intake, result.distance)
    for at in range(0, len(leaving), BATCH):
        Student.objects.filter(pk__in=leaving[at : at + BATCH]).update(retired=True)
    _create(term, arriving)


def mark_generated(intake: Intake, distance: int | None) -> None:
    model = Combination if isinstance(intake.row, r.Combination) else Classification
    model.objects.filter(pk=intake.row.id).update(fingerprint=intake.fingerprint, distance=distance)


def _create(term: Term, arriving: Sequence[tuple[Intake, frozenset[int]]]) -> None:
    codes = term.students.filter(code__regex=r"^G[0-9]{1,15}$").values_list("code", flat=True)
    first = 1 + max((int(code[1:]) for code in codes), default=0)
    names = (student_names(intake.year, n) for n, (intake, _) in enumerate(arriving, first))
    students = Student.objects.bulk_create(
        (Student(term=term, code=c, name=name, generated=True, retired=False) for c, name in names),
        batch_size=BATCH,
    )
    new = [(student.pk, *rest) for student, rest in zip(students, arriving, strict=True)]
    insert_rows(
        Classification.students.through,
        ("classification_id", "student_id"),
        [(owner, pk) for pk, intake, _ in new for owner in sorted(intake.classification_ids)],
    )
    insert_rows(
        Demand,
        ("student_id", "offering_id", "weight", "importance"),
        [(pk, offering, 1.0, 1.0) for pk, _, offerings in new for offering in sorted(offerings)],
    )


def delete_unseated(term: Term) -> None:
    """Forget the retired students that no version seats."""
    term.students.filter(generated=True, retired=True, enrollments=None).delete()
