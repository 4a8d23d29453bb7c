"""The scorer's verdict, as rows that are not yet saved."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import solver
from solver import Breach
from solver.rules import KINDS
from solver.scoring.blockers import FREE, find_blockers
from timetabling.domain.problems import TermProblem
from timetabling.domain.versions.figures import students_in
from timetabling.domain.versions.judging import once_for_a_group
from timetabling.models import Entry, Finding

STUDENTS_NAMED = 20
EXPLAINING_SECONDS = 2
Blockers = Mapping[int, Sequence[solver.Blocker]]
Evictions = dict[str, dict[str, int]]  # by the id of an unplaced class, by a blocker's message


class Found(NamedTuple):
    finding: Finding
    classes: Sequence[int]  # indexes


def violations(built: TermProblem, score: solver.Score) -> Iterator[Found]:
    broken = (item for item in score.broken if item.breach != Breach.UNPLACED)
    penalised = once_for_a_group(built.problem, score.penalised)
    for item in (*broken, *sorted(penalised, key=lambda v: -(v.penalty or 0))):
        finding = Finding(kind=Finding.Kind.BROKEN, message=item.message)
        if item.penalty is not None:
            finding.kind, finding.amount = Finding.Kind.PENALISED, item.penalty
            finding.criterion = "instructor"
            if item.breach == Breach.RULE and item.subject is not None:
                finding.criterion = KINDS[built.problem.rules[item.subject].kind].criterion
        finding.key = _key(built, f"{finding.kind} {_about(built, item)}", item.classes)
        yield Found(finding, item.classes)


def conflicts(built: TermProblem, score: solver.Score) -> Iterator[Found]:
    for conflict in sorted(score.conflicts, key=lambda c: -c.weight):
        finding = Finding(
            kind=Finding.Kind.CONFLICT,
            key=_key(built, Finding.Kind.CONFLICT, conflict.classes),
            criterion="student",
            amount=students_in(built.problem, conflict),
            by_distance=conflict.by_distance,
            avoidable=conflict.avoidable,
            students=[
                {"id": built.student_ids[s], "name": built.problem.students[s].name}
                for s in conflict.students[:STUDENTS_NAMED]
            ],
        )
        yield Found(finding, conflict.classes)


def explained(built: TermProblem, timetable: solver.Timetable, known: Blockers) -> Blockers:
    """Why each class is unplaced: as its solve found, or else from the timetable as it stands."""
    if known.keys() >= set(timetable.unplaced):
        return known
    found = find_blockers(built.problem, timetable, lambda _c, _other: 0, EXPLAINING_SECONDS)
    return {**found, **known}


def evictions_in(built: TermProblem, blockers: Blockers) -> Evictions:
    """A solve's conflict statistics, which scoring again cannot find out."""
    return {
        str(built.class_ids[c]): {b.message: b.evictions for b in reasons if b.evictions}
        for c, reasons in blockers.items()
    }


def obstacles(
    built: TermProblem, blockers: Blockers, evictions: Evictions, entries: Mapping[int, Entry]
) -> Iterator[Found]:
    for index, reasons in blockers.items():
        counts = evictions.get(str(built.class_ids[index]), {})
        for reason in reasons:
            finding = Finding(
                kind=Finding.Kind.BLOCKER,
                key=_key(built, Finding.Kind.BLOCKER, [index]),
                blocks=entries[index],
                message=reason.message,
                amount=reason.share,
                avoidable=reason.message == FREE,
                evictions=counts.get(reason.message, 0),
            )
            yield Found(finding, [c for c in reason.classes if c != index])


def _key(built: TermProblem, about: str, classes: Iterable[int]) -> str:
    return f"{about}: {sorted(built.class_ids[c] for c in classes)}"


def _about(built: TermProblem, item: solver.Violation) -> str:
    """What is broken, in terms that outlast a renaming and the adding of rows."""
    if item.subject is None:
        return item.breach
    if item.breach == Breach.RULE:
        return built.problem.rules[item.subject].kind
    if item.breach == Breach.COHORT_CLASH and (pair := built.problem.cohorts[item.subject].joins):
        return f"{item.breach} {built.cohort_ids[pair[0]]} {built.cohort_ids[pair[1]]}"
    ids = {
        Breach.ROOM_CLOSED: built.room_ids,
        Breach.ROOM_CLASH: built.room_ids,
        Breach.COHORT_CLASH: built.cohort_ids,
        Breach.SECTIONING: built.student_ids,
    }.get(item.breach, built.instructor_ids)
    return f"{item.breach} {ids[item.subject]}"
