"""The rules that count periods: a literal for each unit of excess in `solver.rules.periods`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from solver.exact.choices import Choices
from solver.exact.logic import Limit, Lit, Logic, negated
from solver.model import Rule
from solver.model.time import bits
from solver.rules.periods import most_periods


def period_limits(choices: Choices, rule: Rule) -> Iterator[Limit]:
    problem, (over, lacking) = choices.problem, period_excess(choices, rule)
    absent = (problem.classes[c] for c in rule.classes if c not in choices.times)
    yield Limit(over, 0)
    yield Limit(lacking, sum(most_periods(problem, item) for item in absent))


def period_excess(choices: Choices, rule: Rule) -> tuple[list[Lit], list[Lit]]:
    """What is too much, and what further classes could still make up for."""
    days, over, lacking = _busy_days(choices, rule), list[Lit](), list[Lit]()
    for busy in days:
        begun = [choices.any_of(busy[: at + 1]) for at in range(len(busy))]
        going_on = [choices.any_of(busy[at:]) for at in range(len(busy))]
        if rule.kind == "NoIdlePeriods":
            lacking += map(choices.all_of, zip(begun, going_on, map(negated, busy), strict=True))
        elif rule.kind == "StartFromPeriod":
            over += (begun[min(at, len(busy) - 1)] for at in range(rule.parameters[0] - 1))
        elif rule.kind == "EndByPeriod":
            over += going_on[rule.parameters[0] :]
        else:
            least, most = rule.parameters[:2]
            load = _counted(choices, busy, least)
            over += load[most:]
            lacking += (choices.all_of((load[0], negated(one))) for one in load[:least])
    if rule.kind == "PeriodsEveryDay":
        least, _, wanted = rule.parameters
        used = _counted(choices, [choices.any_of(busy) for busy in days], wanted)
        lacking += [negated(one) for one in used[:wanted]] * least
    return over, lacking


def _busy_days(choices: Choices, rule: Rule) -> list[list[Lit]]:
    """For each day that can be used, whether each of its periods is."""
    days: dict[int, dict[int, list[Lit]]] = defaultdict(lambda: defaultdict(list))
    for c in choices.present(rule.classes):
        for time, literal in choices.times[c].items():
            for day in bits(time.days):
                for period in bits(choices.problem.periods_of(time)):
                    days[day][period].append(literal)
    return [[choices.any_of(day[at]) for at in range(max(day) + 1)] for day in days.values()]


def _counted(logic: Logic, literals: Sequence[Lit], places: int) -> list[Lit]:
    """Whether at least 1, 2, 3 and so on of them hold, for at least that many places."""
    counts: list[Lit] = []
    for literal in literals:
        steps = zip([True, *counts], [*counts, False], strict=True)
        counts = [logic.any_of((had, logic.all_of((below, literal)))) for below, had in steps]
    return counts + [False] * (places - len(counts))
