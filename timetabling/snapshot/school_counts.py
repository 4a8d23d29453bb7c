"""How far a timetable breaks each of a school's rules."""

from solver.model import Problem, Timetable
from solver.model.cohorts import pupil_shares
from solver.rules.periods import PERIOD_KINDS
from solver.scoring.distribution import excess
from solver.scoring.placements import option_penalties

# The name of a kind's count for groups, and for teachers.
COUNTED = {
    "NoIdlePeriods": ("group_idle", "teacher_idle"),
    "StartFromPeriod": ("late_start", "late_start"),
    "EndByPeriod": ("early_finish", "early_finish"),
    "PeriodsADay": ("group_load", "teacher_load"),
    "PeriodsEveryDay": ("group_load", "teacher_load"),
    "MaxDays": ("teaching_days", "teaching_days"),
    "DifferentDays": ("different_days", "different_days"),
}
NAMES = (
    *("group_idle", "late_start", "early_finish", "teacher_idle"),
    *("teacher_load", "unwanted", "teaching_days", "different_days", "group_load"),
)


def school_counts(problem: Problem, timetable: Timetable) -> dict[str, float]:
    """The eight soft rules in their usual order, and then the groups' daily periods.

    A base group counts the mean of its kinds of pupil.
    """
    placed = {c: here for c, here in enumerate(timetable.placements) if here}
    teachers, shares = set(map(frozenset, problem.taught_by)), pupil_shares(problem.cohorts)
    counts = dict.fromkeys(NAMES, 0.0)
    counts["unwanted"] = sum(option_penalties(problem, *one)[0] > 0 for one in placed.items())
    for rule in problem.rules:
        if rule.kind in COUNTED:
            name = COUNTED[rule.kind][frozenset(rule.classes) in teachers]
            share = shares.get(rule.classes, 1) if rule.kind in PERIOD_KINDS else 1
            counts[name] += share * excess(problem, rule, placed)
    return {name: round(count, 2) for name, count in counts.items()}
