"""Counting how badly a rule is broken."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from solver.model import Placement, Problem, Rule
from solver.model.time import bits
from solver.rules import KINDS
from solver.rules.periods import PERIOD_KINDS
from solver.scoring.placements import Placed
from solver.scoring.report import Breach, Violation
from solver.scoring.wording import rule_sentence


def excess(problem: Problem, rule: Rule, placed: Placed) -> int:
    """The broken placements or pairs, or the excess summed over all dates."""
    kind, items = KINDS[rule.kind], problem.classes
    members = [c for c in rule.classes if c in placed]
    if all(items[c].committed for c in rule.classes):
        return 0
    if kind.single:
        own = (placed[c] for c in members if not items[c].committed)
        return sum(not kind.single(placement, *rule.parameters) for placement in own)
    if kind.pair:
        return sum(
            not kind.pair(problem, placed[a], placed[b], *rule.parameters)
            for a, b in combinations(members, 2)
            if not (items[a].committed and items[b].committed)
        )
    if kind.daily:
        dates: dict[int, list[Placement]] = defaultdict(list)
        for placement in sorted((placed[c] for c in members), key=lambda p: p.time.start):
            for date in bits(placement.time.meetings):
                dates[date].append(placement)
        return sum(kind.daily(problem, day, *rule.parameters) for day in dates.values())
    assert kind.whole
    return kind.whole(problem, rule, [placed.get(c) for c in rule.classes])


def rule_cost(problem: Problem, rule: Rule, broken: int) -> float:
    kind, cost = KINDS[rule.kind], (rule.penalty or 0) * broken
    if kind.daily is None:
        return cost
    return cost // problem.weeks if kind.rounds_down else cost / problem.weeks


def check_rule(problem: Problem, index: int, broken: int) -> Violation | None:
    rule = problem.rules[index]
    cost = None if rule.hard else rule_cost(problem, rule, broken)
    if not broken or cost == 0:
        return None
    return Violation(Breach.RULE, rule_sentence(problem, rule), rule.classes, index, cost)


def check_rules(problem: Problem, placed: Placed) -> Iterator[Violation]:
    for index, rule in enumerate(problem.rules):
        if violation := check_rule(problem, index, excess(problem, rule, placed)):
            yield violation


def at_fault(problem: Problem, violation: Violation, placed: Placed) -> tuple[int, ...]:
    """Of a rule's classes, those that break it, where the rule can tell."""
    if violation.breach != Breach.RULE or violation.subject is None:
        return violation.classes
    rule = problem.rules[violation.subject]
    kind, members = KINDS[rule.kind], [c for c in rule.classes if c in placed]
    if kind.single:
        return tuple(sorted(c for c in members if not kind.single(placed[c], *rule.parameters)))
    if kind.pair:
        failing = (
            (a, b)
            for a, b in combinations(members, 2)
            if not kind.pair(problem, placed[a], placed[b], *rule.parameters)
        )
        return tuple(sorted({c for pair in failing for c in pair}))
    if rule.kind in ("StartFromPeriod", "EndByPeriod"):
        return tuple(sorted(c for c in members if excess(problem, rule, {c: placed[c]})))
    if rule.kind in PERIOD_KINDS:
        return _on_bad_days(problem, rule, placed) or violation.classes
    return violation.classes


def _on_bad_days(problem: Problem, rule: Rule, placed: Placed) -> tuple[int, ...]:
    daily, found = replace(rule, parameters=rule.parameters[:2], penalty=1), set[int]()
    for day in (1 << at for at in range(7)):
        own = (c for c in rule.classes if c in placed and placed[c].time.days & day)
        lessons = {c: Placement(replace(placed[c].time, days=day)) for c in own}
        if excess(problem, daily, lessons):
            found.update(lessons)
    return tuple(sorted(found))
