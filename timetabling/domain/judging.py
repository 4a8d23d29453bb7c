"""The scorer's verdict on a version, as a planner needs it."""

from dataclasses import replace
from itertools import combinations

import solver
from solver import Breach, Problem, Timetable, Violation
from solver.rules import KINDS


def judge(problem: Problem, timetable: Timetable) -> solver.Score:
    score = solver.score(problem, timetable)
    placed = (c for c, here in enumerate(timetable.placements) if here)
    begun = {problem.course_of[c] for c in placed if c in problem.course_of}

    def is_fault(violation: Violation) -> bool:
        if violation.breach == Breach.MOVED_PIN:  # a pin binds later solves, not this version
            return False
        if violation.breach != Breach.SECTIONING or violation.classes or violation.subject is None:
            return True
        # Having no seat in a course that is not timetabled yet only repeats "unplaced".
        given = timetable.enrollments[violation.subject] if timetable.enrollments else ()
        taken = {problem.course_of.get(c, -1) for c in given}
        asked = {request.course for request in problem.students[violation.subject].requests}
        waiting = {c for c in asked - begun if problem.courses[c].classes}
        return not taken <= asked or not asked - taken <= waiting

    return replace(
        score,
        broken=tuple(_narrowed(problem, timetable, v) for v in score.broken if is_fault(v)),
        penalised=tuple(_narrowed(problem, timetable, v) for v in score.penalised),
    )


def _narrowed(problem: Problem, timetable: Timetable, violation: Violation) -> Violation:
    """Of a rule's classes, keep those that break it, where the rule can tell."""
    if violation.breach != Breach.RULE or violation.subject is None:
        return violation
    rule = problem.rules[violation.subject]
    kind = KINDS[rule.kind]
    placed = [(c, here) for c in rule.classes if (here := timetable.placements[c])]
    if kind.single:
        at_fault = {c for c, here in placed if not kind.single(here, *rule.parameters)}
    elif kind.pair:
        at_fault = {
            c
            for (a, here), (b, there) in combinations(placed, 2)
            if not kind.pair(problem, here, there, *rule.parameters)
            for c in (a, b)
        }
    else:
        return violation
    return replace(violation, classes=tuple(sorted(at_fault)))
