"""The students of each classification and double major, and what a timetable does to them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import solver
from timetabling.domain.curricula.catalogue import offering_ids
from timetabling.domain.problems import TermProblem
from timetabling.domain.text import fold, natural_order
from timetabling.domain.versions.figures import clashes_in
from timetabling.models import Classification, CourseDemand, CurriculumConflict, Subject

Kind = Subject.Kind


@dataclass
class Audience:
    """A classification or a double major. Students, courses and classes are problem indexes."""

    kind: Kind
    ref: int
    key: str
    name: str
    curriculum: str
    courses: set[int] = field(default_factory=set)
    classes: set[int] = field(default_factory=set)
    conflicts: set[tuple[int, int]] = field(default_factory=set)


class Audiences:
    def __init__(self, built: TermProblem, attended: Sequence[Sequence[int]]) -> None:
        self.built, self.problem = built, built.problem
        self.classifications = _classifications(built)
        majors = _majors(built, self.classifications)
        known = self.classifications
        self.combinations = {
            frozenset((a, b)): _combined(ref, known[a], known[b])
            for ref, a, b in built.term.combinations.values_list("id", "first_id", "second_id")
            if a in known and b in known
        }
        # For each student, the audience that they wholly belong to, and the majors within it.
        self._whole: dict[int, Audience] = {}
        self._parts: dict[int, list[Audience]] = {}
        for student, refs in majors.items():
            own = [self.classifications[ref] for ref in refs]
            whole = self._whole[student] = self.combinations.get(frozenset(refs), own[0])
            self._parts[student] = [major for major in own if major is not whole]
            whole.classes.update(attended[student])
            for major in self._parts[student]:
                major.classes.update(c for c in attended[student] if self._is_in(major, c))

    def of_kind(self, kind: Kind) -> list[Audience]:
        found = self.classifications if kind is Kind.CLASSIFICATION else self.combinations
        return list(found.values())

    def take_conflicts(self, score: solver.Score) -> list[CurriculumConflict]:
        """Note each audience's conflicts, and return them by pair of courses, worst first."""
        rows: dict[tuple[object, ...], CurriculumConflict] = {}
        for conflict in score.conflicts:
            pair = sorted(conflict.classes, key=lambda c: natural_order(self._course(c)["name"]))
            first, second = map(self._course, pair)
            refs = [self.built.class_ids[c] for c in pair]
            for clash in clashes_in(self.problem, conflict):
                if (whole := self._whole.get(clash.student)) is None:
                    continue
                for audience in self._affected(clash.student, pair):
                    audience.conflicts.add(conflict.classes)
                key = (whole.kind, whole.ref, first["name"], second["name"], clash.core)
                if key not in rows:
                    rows[key] = _empty_row(whole, first, second, clash.core)
                rows[key].students += clash.seats
                if refs not in rows[key].classes:
                    rows[key].classes.append(refs)
        return sorted(rows.values(), key=lambda r: (not r.core, -r.students, natural_order(r.name)))

    def _affected(self, student: int, pair: Sequence[int]) -> Iterator[Audience]:
        yield self._whole[student]
        yield from (m for m in self._parts[student] if all(self._is_in(m, c) for c in pair))

    def _is_in(self, major: Audience, klass: int) -> bool:
        return self.problem.course_of.get(klass) in major.courses

    def _course(self, klass: int) -> dict:
        course = self.problem.course_of.get(klass)
        if course is None:
            return {"id": None, "name": self.problem.classes[klass].name}
        return {"id": self.built.offering_ids[course], "name": self.problem.courses[course].name}


def _empty_row(audience: Audience, first: dict, second: dict, core: bool) -> CurriculumConflict:
    return CurriculumConflict(
        kind=audience.kind,
        ref=audience.ref,
        name=audience.name,
        curriculum=audience.curriculum,
        courses=[first, second],
        classes=[],
        students=0,
        core=core,
        search=fold(f"{audience.name} {audience.key} {first['name']} {second['name']}"),
    )


def _classifications(built: TermProblem) -> dict[int, Audience]:
    rows = Classification.objects.filter(curriculum__term=built.term).select_related("curriculum")
    found = {
        row.pk: Audience(
            Kind.CLASSIFICATION,
            row.pk,
            f"{row.curriculum.code} {row.code}",
            f"{row.curriculum}, {row}",
            str(row.curriculum),
        )
        for row in rows
    }
    if found:
        position = {pk: index for index, pk in enumerate(built.offering_ids)}
        index = {code: position.get(pk) for code, pk in offering_ids(built.term).items()}
        cells = CourseDemand.objects.filter(course__curriculum__term=built.term)
        for ref, code in cells.values_list("classification_id", "course__code"):
            if ref in found and (course := index.get(code)) is not None:
                found[ref].courses.add(course)
    return found


def _majors(built: TermProblem, known: dict[int, Audience]) -> dict[int, list[int]]:
    position = {pk: index for index, pk in enumerate(built.student_ids)}
    links = Classification.students.through.objects.filter(student__term=built.term).order_by("id")
    majors = defaultdict(list)
    for student, ref in links.values_list("student_id", "classification_id"):
        if student in position and ref in known:
            majors[position[student]].append(ref)
    return majors


def _combined(ref: int, first: Audience, second: Audience) -> Audience:
    curriculum = f"{first.curriculum} + {second.curriculum}"
    years = {major.name.removeprefix(major.curriculum) for major in (first, second)}
    name = curriculum + years.pop() if len(years) == 1 else f"{first.name} + {second.name}"
    return Audience(Kind.COMBINATION, ref, f"{first.key} {second.key}", name, curriculum)
