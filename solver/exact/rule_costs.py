"""What a soft rule costs, as `solver.scoring.distribution` counts it."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, permutations, product

from solver.exact.choices import Choices
from solver.exact.day_costs import daily_excess
from solver.exact.logic import Lit, negated
from solver.exact.periods import period_excess
from solver.exact.resources import late_cases
from solver.exact.rules import broken_cases, rule_limits, too_few_days
from solver.exact.sums import FINEST, Term, excess, rounded_down
from solver.model import Rule, Time
from solver.rules import KINDS
from solver.rules.pairs import same_days
from solver.rules.periods import PERIOD_KINDS
from solver.rules.whole import SEQUENCE_KINDS, gap_range


def rule_terms(choices: Choices, rule: Rule) -> list[Term]:
    kind, problem, penalty = KINDS[rule.kind], choices.problem, rule.penalty or 0
    weight = getattr(problem.weights, kind.criterion)
    if not weight or not penalty:
        return []
    terms = list(_excess(choices, rule))
    if kind.daily:
        if kind.rounds_down:
            factor = Fraction(penalty).limit_denominator(FINEST) / problem.weeks
            return [(weight, rounded_down(choices, terms, factor))]
        penalty /= problem.weeks
    return [(weight * penalty * times, count) for times, count in terms]


def _excess(choices: Choices, rule: Rule) -> Iterator[Term]:
    kind = KINDS[rule.kind]
    if kind.daily:
        yield from daily_excess(choices, rule)
    elif kind.pair:
        for a, b in choices.pairs(rule.classes):
            if rule.kind == "SameAttendees":
                cases = [*choices.cases(a, b, Time.overlaps), *late_cases(choices, a, b)]
            else:
                cases = list(broken_cases(choices, rule, a, b))
            yield from ((1, choices.all_of(case)) for case in cases)
    elif kind.single:
        yield from ((1, choices.any_of(limit.literals)) for limit in rule_limits(choices, rule))
    elif rule.kind in SEQUENCE_KINDS:
        yield from ((1, link) for link in _broken_links(choices, rule))
    elif rule.kind in PERIOD_KINDS:
        yield from ((1, unit) for units in period_excess(choices, rule) for unit in units)
    elif rule.kind == "MinDays":
        yield 1, excess(choices, too_few_days(choices, rule))
    else:
        (limit,) = rule_limits(choices, rule)
        yield 1, excess(choices, limit)


def _broken_links(choices: Choices, rule: Rule) -> Iterator[Lit]:
    """While a class is absent, every gap that is too wide is taken to be one that it can fill."""
    (least, most), members = gap_range(rule), choices.present(rule.classes)

    def fit(one: Time, other: Time) -> bool:
        return same_days(one, other) and one.gap(other) >= least

    def housed(a: int, b: int) -> Lit:
        return rule.kind != "BackToBackInRoom" or choices.same_room(a, b)

    for a, b in combinations(members, 2):
        fits = choices.any_of([choices.all_of(case) for case in choices.cases(a, b, fit)])
        yield negated(choices.all_of((fits, housed(a, b))))
    if len(members) < len(rule.classes):
        return
    for (i, a), (j, b) in permutations(enumerate(members), 2):
        for (one, v), (other, w) in product(choices.times[a].items(), choices.times[b].items()):
            if one.start < other.start and fit(one, other) and one.gap(other) > most:
                between = choices.any_of(
                    literal
                    for k, c in enumerate(members)
                    for time, literal in choices.times[c].items()
                    if k not in (i, j) and (one.start, i) < (time.start, k) < (other.start, j)
                )
                yield choices.all_of((v, w, housed(a, b), negated(between)))
