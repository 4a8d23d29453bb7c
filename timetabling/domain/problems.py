"""From a term to the solver's `Problem`, and from its timetables to versions and back."""

from dataclasses import dataclass, replace
from typing import ClassVar

from solver.errors import InputError
from solver.model import Placement, Problem
from solver.model import Timetable as Solution
from timetabling.domain.versions.storing import Contents, read_version, write_version
from timetabling.models import Department, PhasedJob, Term, Timetable
from timetabling.models.base import NAME_LENGTH
from timetabling.snapshot import records as r
from timetabling.snapshot.department import for_department
from timetabling.snapshot.intakes import with_students_of
from timetabling.snapshot.problem import problem_of, teaching_dates_of
from timetabling.snapshot.term import Snapshot
from timetabling.storage.reading import read_for_timetabling


@dataclass(frozen=True, kw_only=True)
class KeyedProblem:
    """A problem, and the primary key of each of its parts by index."""

    problem: Problem
    class_ids: list[int]
    room_ids: list[int]
    offering_ids: list[int]
    instructor_ids: list[int]
    cohort_ids: list[int]
    student_ids: list[int]
    teaching_dates: int
    settled: tuple[tuple[int, int], ...] = ()  # enrollments in other departments' courses
    of_groups: bool = False  # see `seats_groups`


@dataclass(frozen=True, kw_only=True)
class TermProblem(KeyedProblem):
    term: Term
    is_adapted: ClassVar[bool] = False  # see `dated.solving`

    def heads(self, student: int) -> int:
        """How many people a student stands for: a group takes that many seats in each course."""
        requests = self.problem.students[student].requests
        return round(requests[0].weight) if self.of_groups and requests else 1

    def load(self, version: Timetable) -> Solution:
        """The version as it bears on this problem, less any holidays declared since."""
        self._check(version)
        return self.timetable_of(read_version(version))

    def timetable_of(self, contents: Contents) -> Solution:
        room_index = {pk: index for index, pk in enumerate(self.room_ids)}
        placements: list[Placement | None] = []
        for pk, item in zip(self.class_ids, self.problem.classes, strict=True):
            if item.committed or pk not in contents.placements:
                placements.append(item.pinned if item.committed else None)
                continue
            time, rooms = contents.placements[pk]
            placements.append(
                Placement(
                    replace(time, dates=time.dates & self.teaching_dates),
                    tuple(sorted(room_index[room] for room in rooms if room in room_index)),
                )
            )
        sectioned = {self.class_ids[c]: c for c in self.problem.course_of}
        enrolled: dict[int, list[int]] = {pk: [] for pk in self.student_ids}
        for student, klass in contents.enrollments:
            if student in enrolled and klass in sectioned:
                enrolled[student].append(sectioned[klass])
        return Solution(tuple(placements), tuple(tuple(sorted(c)) for c in enrolled.values()))

    def save(
        self, timetable: Solution, name: str = "", *, version: Timetable | None = None
    ) -> Timetable:
        """Store a new version, or overwrite `version`, which keeps its name unless given one."""
        version = version or Timetable(term=self.term, name="Timetable")
        self._check(version)
        version.name = name[:NAME_LENGTH] or version.name
        write_version(version, self.contents_of(timetable))
        return version

    def contents_of(self, timetable: Solution) -> Contents:
        placements = {
            pk: (placement.time, [self.room_ids[room] for room in placement.rooms])
            for pk, placement in zip(self.class_ids, timetable.placements, strict=True)
            if placement
        }
        enrollments = [
            (student, self.class_ids[c])
            for student, classes in zip(self.student_ids, timetable.enrollments, strict=False)
            for c in dict.fromkeys(classes)
        ]
        return Contents(placements, [*enrollments, *self.settled])

    def _check(self, row: Timetable | Department) -> None:
        if row.term_id != self.term.pk:
            raise InputError(f"{row} belongs to another term", f"Choose one of {self.term}.")


def seats_groups(version: Timetable) -> bool:
    """Whether it is a plan of the second phase, whose groups stand in for all real students."""
    return version.enrollments.filter(student__group__isnull=False).exists()


def build_problem(
    term: Term,
    *,
    department: Department | None = None,
    base: Timetable | None = None,
    as_of: Timetable | None = None,
) -> TermProblem:
    """The whole term, or one department around the other classes that `base` places.

    With `as_of`, the generated students are those of that version, though replaced since,
    and so are the courses that an allocation gave.
    """
    snapshot, seated = read_for_timetabling(term.pk), set()
    if as_of and any(row.retired for row in snapshot.students):
        seated = set(as_of.enrollments.values_list("student_id", flat=True).distinct())
    snapshot = with_students_of(snapshot, seated)
    if of_groups := bool(seated and as_of and seats_groups(as_of)):
        snapshot = replace(snapshot, students=[s for s in snapshot.students if s.id in seated])
    if as_of and as_of.superseded_by_id:
        snapshot = _before_allocation(snapshot, as_of.superseded_by_id)
    whole = problem_from(term, snapshot, of_groups=of_groups)
    return whole if department is None else narrowed(whole, department, base)


def problem_from(term: Term, snapshot: Snapshot, *, of_groups: bool = False) -> TermProblem:
    return TermProblem(
        term=term,
        problem=problem_of(snapshot),
        class_ids=[row.id for row in snapshot.classes],
        room_ids=[row.id for row in snapshot.rooms],
        offering_ids=[row.id for row in snapshot.offerings],
        instructor_ids=[row.id for row in snapshot.instructors],
        cohort_ids=[row.id for row in snapshot.cohorts],
        student_ids=[row.id for row in snapshot.students],
        teaching_dates=teaching_dates_of(snapshot),
        of_groups=of_groups,
    )


def _before_allocation(term: Snapshot, job_id: int) -> Snapshot:
    """With the real students' demands for subject courses as that job found them."""
    former = PhasedJob.objects.values_list("details__former_demands", flat=True).get(pk=job_id)
    real = {row.id for row in term.students if not row.generated}
    listed = {row.offering_id for row in term.subject_courses}

    def is_allocated(row: r.Demand) -> bool:
        return row.student_id in real and row.offering_id in listed

    others = (row for row in term.demands if not is_allocated(row))
    return replace(term, demands=[*others, *filter(is_allocated, map(r.Demand._make, former))])


def narrowed(whole: TermProblem, department: Department, base: Timetable | None) -> TermProblem:
    whole._check(department)
    empty = Solution((None,) * len(whole.class_ids), ((),) * len(whole.student_ids))
    start = whole.load(base) if base else empty
    problem, kept = for_department(whole.problem, department.code, start)
    settled = tuple(
        (student, whole.class_ids[c])
        for student, classes in zip(whole.student_ids, start.enrollments, strict=True)
        for c in classes
        if not problem.courses[whole.problem.course_of[c]].configs
    )
    class_ids = [whole.class_ids[c] for c in kept]
    return replace(whole, problem=problem, class_ids=class_ids, settled=settled)
