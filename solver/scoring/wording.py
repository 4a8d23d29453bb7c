"""Names for lists of classes and rooms."""

from collections.abc import Sequence

from solver.model import Placement, Problem, Rule
from solver.model.cohorts import options_of, pupil_weeks
from solver.rules import KINDS
from solver.rules.periods import PERIOD_KINDS

LISTED_AT_MOST = 4


def join(names: Sequence[str]) -> str:
    if len(names) > LISTED_AT_MOST:
        shown = LISTED_AT_MOST - 1
        return f"{', '.join(names[:shown])} and {len(names) - shown} more"
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def class_names(problem: Problem, classes: Sequence[int]) -> str:
    return join([problem.classes[c].name for c in classes])


def rule_sentence(problem: Problem, rule: Rule) -> str:
    verb = "must" if rule.hard else "should"
    whose = _whose_week(problem, rule)
    subject = f"The lessons of {whose}" if whose else class_names(problem, rule.classes)
    return f"{subject} {verb} {KINDS[rule.kind].words(rule.parameters)}"


def _whose_week(problem: Problem, rule: Rule) -> str:
    """A school's teacher or group. A hard rule binds each kind of pupil, so it names theirs."""
    if not problem.periods or not rule.classes or rule.kind not in (*PERIOD_KINDS, "MaxDays"):
        return ""
    members, cohorts = set(rule.classes), problem.cohorts
    taught = zip(problem.instructors, problem.taught_by, strict=True)
    names = [teacher.name for teacher, own in taught if members == set(own)]
    for k, group in enumerate(cohorts):
        if group.joins or group.optional or not members.issuperset(group.classes):
            continue
        if tuple(sorted(members)) in pupil_weeks(cohorts, k):
            options = (cohorts[other] for other in options_of(cohorts, k) if rule.hard)
            taken = [one.name for one in options if one.classes and members >= set(one.classes)]
            names.append(f"{group.name} with {join(taken)}" if taken else group.name)
    return join(names)


def room_names(problem: Problem, rooms: Sequence[int]) -> str:
    return join([problem.rooms[r].name for r in rooms])


def placement_words(problem: Problem, placement: Placement) -> str:
    time, rooms = placement
    return f"{time} in room {room_names(problem, rooms)}" if rooms else str(time)


def counted(count: float, noun: str) -> str:
    return f"{round(count, 2):g} {noun}{'' if count == 1 else 's'}"
