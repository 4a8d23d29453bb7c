"""Instructors and cohorts, who cannot be in two places at once."""

from collections.abc import Iterator

from solver.model import Placement, Problem
from solver.model.problem import TOLERANCE
from solver.scoring.placements import Placed, own_pairs
from solver.scoring.report import Breach, Violation
from solver.scoring.wording import class_names

WALK_PENALTY, LONG_WALK_PENALTY = 1, 4


def walk_penalty(problem: Problem, a: Placement, b: Placement) -> float | None:
    """What an instructor's walk between back-to-back classes costs; None if it is too far."""
    if a.time.gap(b.time) != 0 or not a.time.shares_a_date(b.time):
        return 0
    metres, limits = problem.metres(a.rooms, b.rooms) - TOLERANCE, problem.distances
    if metres > limits.prohibited_over:
        return None
    if metres > limits.strongly_discouraged_over:
        return LONG_WALK_PENALTY
    return WALK_PENALTY if metres > limits.discouraged_over else 0


def check_instructor(
    problem: Problem, placed: Placed, index: int, pair: tuple[int, int]
) -> Violation | None:
    instructor, a, b = problem.instructors[index], placed[pair[0]], placed[pair[1]]
    if a.time.overlaps(b.time):
        if pair in problem.may_share_room and a.rooms == b.rooms:
            return None
        message = f"{instructor.name} teaches {class_names(problem, pair)} at once"
        return Violation(Breach.INSTRUCTOR_CLASH, message, pair, index)
    if instructor.ignores_distance:
        return None
    penalty = walk_penalty(problem, a, b) if problem.can_attend_both(a, b) else None
    if penalty == 0:
        return None
    how = "has too far to go" if penalty is None else "has to walk"
    message = f"{instructor.name} {how} between {class_names(problem, pair)}"
    return Violation(Breach.INSTRUCTOR_WALK, message, pair, index, penalty)


def check_instructors(problem: Problem, placed: Placed) -> Iterator[Violation]:
    for index, taught in enumerate(problem.taught_by):
        for pair in own_pairs(problem, [c for c in taught if c in placed]):
            if violation := check_instructor(problem, placed, index, pair):
                yield violation


def check_cohort(
    problem: Problem, placed: Placed, index: int, pair: tuple[int, int]
) -> Violation | None:
    if problem.can_attend_both(placed[pair[0]], placed[pair[1]]):
        return None
    message = f"{problem.cohorts[index].name} cannot attend both {class_names(problem, pair)}"
    return Violation(Breach.COHORT_CLASH, message, pair, index)


def check_cohorts(problem: Problem, placed: Placed) -> Iterator[Violation]:
    """A pair that clashes is one violation, however many cohorts attend it."""
    seen = set()
    for index, cohort in enumerate(problem.cohorts):
        for pair in own_pairs(problem, sorted(placed.keys() & cohort.classes)):
            if pair in seen:
                continue
            seen.add(pair)
            if violation := check_cohort(problem, placed, index, pair):
                yield violation
