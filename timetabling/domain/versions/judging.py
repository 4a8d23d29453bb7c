"""The scorer's verdict on a version, as a planner needs it."""

from collections.abc import Iterable
from dataclasses import replace

import solver
from solver import Breach, Problem, Timetable, Violation
from solver.rules.periods import PERIOD_KINDS
from solver.scoring.distribution import at_fault
from solver.scoring.scorer import tidy
from solver.scoring.students import courses_amiss
from timetabling.domain.dated.faults import dated_faults, is_real
from timetabling.domain.dated.meetings import Dated


def judge(problem: Problem, timetable: Timetable, dated: Dated | None = None) -> solver.Score:
    dated = dated or Dated()
    score = solver.score(problem, timetable)
    placed = {c: here for c, here in enumerate(timetable.placements) if here}

    def is_fault(violation: Violation) -> bool:
        if violation.breach == Breach.MOVED_PIN:  # a pin binds later solves, not this version
            return False
        if violation.breach != Breach.SECTIONING or violation.classes or violation.subject is None:
            return True
        given = timetable.enrollments[violation.subject] if timetable.enrollments else ()
        return courses_amiss(problem, violation.subject, given, placed) > 0

    def narrowed(violation: Violation) -> Violation:
        return replace(violation, classes=at_fault(problem, violation, placed))

    real = (v for v in score.broken if is_fault(v) and is_real(problem, placed, dated, v))
    return replace(
        score,
        broken=(*map(narrowed, real), *dated_faults(problem, placed, dated)),
        penalised=tuple(map(narrowed, score.penalised)),
    )


def once_for_a_group(problem: Problem, violations: Iterable[Violation]) -> list[Violation]:
    """A school's group has a soft rule for each kind of pupil, and they read alike."""
    merged: dict[str | int, Violation] = {}
    for at, item in enumerate(violations):
        rule = item.subject if item.breach == Breach.RULE and item.penalty else None
        key = item.message if rule is not None and problem.rules[rule].kind in PERIOD_KINDS else at
        if old := merged.get(key):
            classes = tuple(sorted({*old.classes, *item.classes}))
            penalty = tidy((old.penalty or 0) + (item.penalty or 0))
            merged[key] = replace(old, classes=classes, penalty=penalty)
        else:
            merged[key] = item
    return list(merged.values())
