"""Names for lists of classes and rooms."""

from collections.abc import Sequence

from solver.model import Problem, Rule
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
