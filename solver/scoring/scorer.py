"""The plain scorer. What it says is the definition; the kernels must agree with it."""

from solver.model import Problem, Timetable
from solver.model.weights import CRITERIA
from solver.rules import KINDS
from solver.scoring.distribution import check_rules
from solver.scoring.people import check_cohorts, check_instructors
from solver.scoring.placements import check_placement, check_rooms, option_penalties
from solver.scoring.report import Breach, Score, Violation
from solver.scoring.students import check_sectioning, conflict_factor, find_conflicts

DECIMALS = 6


def score(problem: Problem, timetable: Timetable) -> Score:
    """Find and explain everything that is broken or penalised."""
    placements, weights = timetable.placements, problem.weights
    if len(placements) != len(problem.classes):
        raise ValueError("The timetable must have one placement, or None, for each class")
    placed = {c: placement for c, placement in enumerate(placements) if placement}
    given = timetable.enrollments or [()] * len(problem.students)
    violations = [
        *(v for c, here in enumerate(placements) for v in check_placement(problem, c, here)),
        *check_rooms(problem, placed),
        *check_instructors(problem, placed),
        *check_cohorts(problem, placed),
        *check_rules(problem, placed),
        *check_sectioning(problem, placed, given),
    ]
    conflicts = find_conflicts(problem, placed, given)

    costs = dict.fromkeys(CRITERIA, 0.0)
    for c, placement in placed.items():
        time, room = option_penalties(problem, c, placement)
        costs["time"] += time
        costs["room"] += room
    for violation in violations:
        if violation.penalty is not None:
            costs[criterion_of(problem, violation)] += violation.penalty
    for conflict in conflicts:
        factor = conflict_factor(problem, *conflict.classes, conflict.by_distance)
        costs["student"] += conflict.weight * factor
    return Score(
        total=tidy(sum(getattr(weights, name) * cost for name, cost in costs.items())),
        costs={name: tidy(cost) for name, cost in costs.items()},
        broken=tuple(v for v in violations if v.penalty is None),
        penalised=tuple(v for v in violations if v.penalty is not None),
        conflicts=tuple(conflicts),
    )


def tidy(value: float) -> float:
    """Drop rounding noise, and show whole numbers as such."""
    value = round(float(value), DECIMALS)
    return int(value) if value.is_integer() else value


def criterion_of(problem: Problem, violation: Violation) -> str:
    if violation.breach is Breach.RULE and violation.subject is not None:
        return KINDS[problem.rules[violation.subject].kind].criterion
    return "instructor"
