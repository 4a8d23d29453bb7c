"""A term's curricula as the enrollment library sees them, and what they mean for a student."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property

from solver.enrollment import Classification, CourseDemand
from solver.enrollment.groups import closure
from solver.enrollment.model import MAX_STUDENTS
from timetabling.snapshot import records as r
from timetabling.snapshot.term import Snapshot, grouped, targets


def projected(last_like: int | None, projection: float | None) -> int | None:
    if last_like is None:
        return None
    return int(last_like * (100 if projection is None else projection) / 100 + 0.5)


def usual_roles(year: Classification) -> dict[str, str]:
    """The role of each course that the planner has given none."""
    linked = closure(year).linked
    chosen = {row.course for row in year.courses if row.one_of}

    def role(course: str, share: Fraction) -> str:
        if share == 1:
            return "compulsory"
        return "elective" if chosen & linked[course] else "optional"

    return {course: role(course, share) for course, share in year.shares.items()}


@cache
def _exact(value: float) -> Fraction:
    """The decimal that was typed, and not the nearest binary fraction."""
    return Fraction(str(value))


class Curricula:
    """A course is named by its offering's code, whichever cross-listing a curriculum uses."""

    def __init__(self, term: Snapshot) -> None:
        self.term = term
        self.offering_ids = {row.code: row.id for row in term.offerings}
        self.codes = {row.id: row.code for row in term.offerings}
        self._aliases = {
            row.code: self.codes[row.offering_id]
            for row in term.cross_listings
            if row.code not in self.offering_ids
        }
        self._curricula = {row.id: row for row in term.curricula}
        self._rows = {row.id: row for row in term.classifications}
        self._courses = {row.id: row for row in term.curriculum_courses}
        self._cells = grouped(term.course_demands, lambda row: row.classification_id)
        self._groups = {row.id: row for row in term.course_groups}
        self._groups_of = targets(term.group_memberships)
        # By student, the classifications that they are in.
        self.memberships = targets((s, owner) for owner, s in term.classification_students)

    @cached_property
    def real(self) -> dict[int, set[int]]:
        """By classification, its students who are not generated."""
        found: dict[int, set[int]] = {pk: set() for pk in self._rows}
        for student in self.term.students:
            for pk in () if student.generated else self.memberships.get(student.id, ()):
                found[pk].add(student.id)
        return found

    def combination_size(self, row: r.Combination) -> int:
        return max(row.students, len(self.real[row.first_id] & self.real[row.second_id]))

    @cached_property
    def _combined(self) -> dict[int, int]:
        combined: dict[int, int] = defaultdict(int)
        for row in self.term.combinations:
            for pk in (row.first_id, row.second_id):
                combined[pk] += self.combination_size(row)
        return combined

    @cached_property
    def history(self) -> dict[int, dict[str, frozenset[str]]]:
        """By classification, the courses of each of last year's students."""
        found: dict[int, dict[str, frozenset[str]]] = defaultdict(dict)
        for pk, student, course in self.term.past_enrollments:
            found[pk][student] = found[pk].get(student, frozenset()) | {self._name(course)}
        return found

    def year(self, pk: int) -> Classification:
        """A whole classification, double majors included. Nobody takes what is not offered."""
        year = self._as_typed(pk, self._size(pk))
        curriculum = self._curricula[self._rows[pk].curriculum_id]
        courses = tuple(
            row if row.course in self.offering_ids else replace(row, percent=None, heads=0)
            for row in year.courses
        )
        weight = _exact(curriculum.history_weight)
        past = tuple(self.history[pk].values()) if weight else ()
        return replace(year, courses=courses, last_year=past, past_weight=weight)

    def _size(self, pk: int) -> int:
        row = self._rows[pk]
        usual = projected(row.last_like, row.projection)
        planned = usual if row.requested is None else row.requested
        return max(planned or 0, len(self.real[pk]), self._combined[pk])

    def _as_typed(self, pk: int, size: int) -> Classification:
        row = self._rows[pk]
        courses: dict[str, CourseDemand] = {}
        for cell in self._cells[pk]:
            new = self._demand(cell)
            courses[new.course] = (
                _added(old, new, size) if (old := courses.get(new.course)) else new
            )
        rows = tuple(courses[name] for name in sorted(courses))
        return Classification(self._curricula[row.curriculum_id].code, row.code, size, rows)

    def _name(self, code: str) -> str:
        return self._aliases.get(code, code)

    def _demand(self, cell: r.CourseDemand) -> CourseDemand:
        groups = [self._groups[pk] for pk in self._groups_of.get(cell.course_id, ())]
        return CourseDemand(
            self._name(self._courses[cell.course_id].code),
            None if cell.percent is None else _exact(cell.percent),
            cell.heads,
            together=tuple(sorted(group.name for group in groups if group.kind == "together")),
            one_of=tuple(sorted(group.name for group in groups if group.kind == "one_of")),
        )

    @cached_property
    def _roles(self) -> dict[int, tuple[set[str], set[str]]]:
        """By classification, its optional courses and its others."""
        found = {}
        for pk in self._rows:
            courses = [self._courses[cell.course_id] for cell in self._cells[pk]]
            stated = all(course.role for course in courses)
            size = min(self._size(pk), MAX_STUDENTS)  # too many must not stop a report
            usual = {} if stated else usual_roles(self._as_typed(pk, size))
            optional, core = found[pk] = set[str](), set[str]()
            for course in courses:
                name = self._name(course.code)
                (optional if (course.role or usual[name]) == "optional" else core).add(name)
        return found

    def listed(self, pk: int) -> list[tuple[int, str, list[str]]]:
        """A classification's offerings in the grid's order: id, role and "one of" groups."""
        usual = usual_roles(self._as_typed(pk, min(self._size(pk), MAX_STUDENTS)))
        found = {}
        for cell in sorted(self._cells[pk], key=lambda c: self._courses[c.course_id].position):
            row, role = self._demand(cell), self._courses[cell.course_id].role
            if offering := self.offering_ids.get(row.course):
                found[offering] = offering, role or usual[row.course], list(row.one_of)
        return list(found.values())

    def taken_by_all(self, pk: int) -> list[int]:
        """The offerings that every student of a classification takes."""
        year = self._as_typed(pk, min(self._size(pk), MAX_STUDENTS))
        names = (name for name, share in year.shares.items() if share == 1 and year.students)
        return [self.offering_ids[name] for name in names if name in self.offering_ids]

    def optional_offerings(self, classifications: Iterable[int]) -> set[int]:
        """Those that are optional in all of the classifications that list them."""
        roles = [self._roles[pk] for pk in classifications]
        names = {name for optional, _ in roles for name in optional}
        names.difference_update(*(core for _, core in roles))
        return {self.offering_ids[name] for name in names if name in self.offering_ids}

    def barred_classes(self, classifications: Iterable[int]) -> set[int]:
        """Those reserved for other curricula, and for none of these."""
        own = {self._rows[pk].curriculum_id for pk in classifications}
        reserved = self.term.reserved_classes
        return {c for _, c in reserved} - {c for owner, c in reserved if owner in own}


def _added(a: CourseDemand, b: CourseDemand, students: int) -> CourseDemand:
    """One offering, listed under two of its codes."""
    percent = 100 * (a.share(students) + b.share(students))
    return CourseDemand(a.course, percent, None, a.together + b.together, a.one_of + b.one_of)
