"""Rules of precedence that go round in a circle."""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from solver.checks.fault import Check, Fault
from solver.model import Problem
from solver.scoring.placements import own_pairs

STEP = {"Precedence": 1, "ReversePrecedence": -1}


def order_faults(problem: Problem) -> Iterator[Fault]:
    earlier: dict[int, set[int]] = defaultdict(set)
    stated_by = {}
    for index, rule in enumerate(problem.rules):
        if rule.hard and rule.kind in STEP:
            # Classes that take no time could all begin at once.
            lasting = [
                c for c in rule.classes if all(t.length for t, _ in problem.classes[c].times)
            ]
            for first, then in own_pairs(problem, lasting[:: STEP[rule.kind]]):
                earlier[then].add(first)
                stated_by[first, then] = index
    while circle := _circle(earlier):
        name, *others = (problem.classes[c].name for c in circle)
        chain = ", which must come before ".join(others)
        yield Fault(
            Check.ORDER,
            f"The order of classes goes round in a circle: {name} must come before {chain}",
            "Remove one of these rules of precedence, or make it a preference.",
            tuple(circle[:-1]),
            subjects=tuple(("rule", stated_by[pair]) for pair in pairwise(circle)),
        )
        for c in circle[:-1]:
            del earlier[c]


def _circle(earlier: dict[int, set[int]]) -> list[int]:
    """Each class comes before the next, and the last is the first again."""
    try:
        TopologicalSorter(earlier).prepare()
    except CycleError as error:
        return list(error.args[1])
    return []
