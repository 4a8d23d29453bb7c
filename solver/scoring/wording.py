"""Names for lists of classes and rooms."""

from collections.abc import Sequence

from solver.model import Placement, Problem, Rule
from solver.rules import KINDS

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
    return f"{class_names(problem, rule.classes)} {verb} {KINDS[rule.kind].words(rule.parameters)}"


def room_names(problem: Problem, rooms: Sequence[int]) -> str:
    return join([problem.rooms[r].name for r in rooms])


def placement_words(problem: Problem, placement: Placement) -> str:
    time, rooms = placement
    return f"{time} in room {room_names(problem, rooms)}" if rooms else str(time)


def counted(count: float, noun: str) -> str:
    return f"{round(count, 2):g} {noun}{'' if count == 1 else 's'}"
