"""The sets of students that are generated one at a time, and whether each is up to date."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from solver.enrollment import Classification, Combination, split_majors
from solver.enrollment.model import Taken
from timetabling.snapshot import records as r
from timetabling.snapshot.curricula import Curricula
from timetabling.snapshot.term import Snapshot, positions, targets

# A student in two alternative courses would cause conflicts that no real student has.
ALGORITHM = "keep-groups"


@dataclass(frozen=True)
class Intake:
    """The single majors of a classification, or a combination. `students` are generated ones."""

    row: r.Classification | r.Combination
    classification_ids: frozenset[int]
    year: Classification
    fingerprint: str
    students: list[int]

    @property
    def stale(self) -> bool:
        wanted = max(0, self.year.students - len(self.year.real))
        return self.row.fingerprint != self.fingerprint or len(self.students) != wanted


@dataclass(frozen=True)
class Plan:
    """`orphans` are generated students whose classification or combination is gone."""

    intakes: list[Intake]
    orphans: list[int]
    offering_ids: dict[str, int]


def plan_of(term: Snapshot) -> Plan:
    curricula = Curricula(term)
    rows: list[r.Classification | r.Combination] = [*term.classifications, *term.combinations]
    keys = [frozenset([row.id]) for row in term.classifications]
    keys += [frozenset((row.first_id, row.second_id)) for row in term.combinations]
    generated = defaultdict(list)
    for student in term.students:
        if student.generated and not student.retired:
            generated[frozenset(curricula.memberships.get(student.id, ()))].append(student.id)
    intakes = [
        Intake(row, key, year, _fingerprint(year, curricula.offering_ids), generated.pop(key, []))
        for row, key, year in zip(rows, keys, _years(curricula), strict=True)
    ]
    orphans = [student for students in generated.values() for student in students]
    return Plan(intakes, orphans, curricula.offering_ids)


def _years(curricula: Curricula) -> list[Classification]:
    """A real student with requests takes a generated one's place, in exactly one intake."""
    term, real, history = curricula.term, curricula.real, curricula.history
    enrolled = set[int]().union(*real.values())
    asked = targets(row[:2] for row in term.demands if row.student_id in enrolled)

    def requests(students: Iterable[int]) -> tuple[Taken, ...]:
        found = (asked[student] for student in sorted(students) if student in asked)
        return tuple(frozenset(curricula.codes[pk] for pk in offerings) for offerings in found)

    index, single = positions(term.classifications), {pk: set(s) for pk, s in real.items()}
    combinations = []
    for row in term.combinations:
        a, b = row.first_id, row.second_id
        both = single[a] & single[b]
        single[a] -= both
        single[b] -= both
        past = tuple(taken | history[b][s] for s, taken in history[a].items() if s in history[b])
        size = curricula.combination_size(row)
        combinations.append(Combination(index[a], index[b], size, past, requests(both)))
    majors = [replace(curricula.year(pk), real=requests(single[pk])) for pk in index]
    singles, doubles = split_majors(majors, combinations)
    return [*singles, *doubles]


def _fingerprint(year: Classification, offering_ids: dict[str, int]) -> str:
    """Everything that the generated students depend on, but for the seed and the algorithm."""

    def past(source: Classification) -> object:
        students = sorted(map(sorted, source.last_year))
        return (str(source.past_weight), students) if students and source.past_weight else None

    def groups(source: Classification) -> object:
        return [(c.course, c.together, c.one_of) for c in source.courses if c.together or c.one_of]

    content = (
        year.students,
        [(offering_ids.get(c), share.as_integer_ratio()) for c, share in year.shares.items()],
        sorted(map(sorted, year.real)),
        [(groups(source), past(source)) for source in (year, *year.majors)],
    )
    return hashlib.sha256(repr(content).encode()).hexdigest()


def student_names(year: Classification, number: int) -> tuple[str, str]:
    """A generated student's code and name."""
    code = f"G{number:05d}"
    return code, f"{year.curriculum[:150]} {year.name[:80]} student {code}"


def with_students_of(term: Snapshot, seated: set[int]) -> Snapshot:
    """The term with the generated students of a version that seats these, or else today's."""
    retired = {row.id for row in term.students if row.retired}
    if not retired:
        return term
    absent = retired - seated
    if retired & seated:
        generated = {row.id for row in term.students if row.generated}
        latest = max(generated & seated)
        absent |= {pk for pk in generated if pk > latest}
    return replace(term, students=[row for row in term.students if row.id not in absent])
