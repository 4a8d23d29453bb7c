"""Sums of weighted literals and counts, and their exact form in whole numbers."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from ortools.sat.python.cp_model import LinearExpr

from solver.exact.logic import Limit, Lit, Logic

Count: TypeAlias = Any  # a literal, a whole number or an integer variable
Term: TypeAlias = tuple[float, Count]

FINEST = 10**6  # steps to one unit of cost
MOST_STEPS = 10**12  # in one weight, so that no sum overflows
NOISE = 1e-9


class Objective(NamedTuple):
    """The cost is `steps / scale + offset`, give or take `error`, which comes of rounding."""

    steps: LinearExpr
    scale: float
    offset: float
    error: float

    @property
    def exact(self) -> bool:
        return not self.error

    def cost(self, steps: float) -> float:
        return steps / self.scale + self.offset


def objective_of(terms: Iterable[Term]) -> Objective:
    offset, weights, counts = 0.0, [], []
    for weight, count in terms:
        if isinstance(count, int):
            offset += weight * count
        elif weight:
            weights.append(weight)
            counts.append(count)
    fractions = (Fraction(weight).limit_denominator(FINEST) for weight in set(weights))
    scale: float = min(FINEST, math.lcm(*(fraction.denominator for fraction in fractions)))
    scale = min(scale, MOST_STEPS / max(map(abs, weights), default=1))
    whole = [round(weight * scale) for weight in weights]
    lost = (abs(steps / scale - weight) for steps, weight in zip(whole, weights, strict=True))
    error = sum(e * _most(count) for e, count in zip(lost, counts, strict=True) if e > NOISE)
    return Objective(LinearExpr.weighted_sum(counts, whole), scale, offset, error)


def _most(count: Count) -> int:
    return 1 if count.index < 0 else max(count.proto.domain)


def excess(logic: Logic, limit: Limit) -> Count:
    """By how much the limit is passed."""
    over, literals, weights = -limit.most, list[Lit](), []
    given = limit.weights or [1] * len(limit.literals)
    for literal, weight in zip(limit.literals, given, strict=True):
        if literal is True:
            over += weight
        elif literal is not False:
            literals.append(literal)
            weights.append(weight)
    most = over + sum(weight for weight in weights if weight > 0)
    if most <= 0 or not literals:
        return max(0, most)
    count = logic.cp.new_int_var(0, most, "")
    logic.cp.add_max_equality(count, [0, LinearExpr.weighted_sum(literals, weights) + over])
    return count


def rounded_down(logic: Logic, terms: Sequence[Term], factor: Fraction) -> Count:
    """The whole part of `factor` times a sum with whole weights."""
    total = sum(int(weight) * count for weight, count in terms)
    if isinstance(total, int):
        return math.floor(factor * total)
    most = sum(int(w) * (one if isinstance(one, int) else _most(one)) for w, one in terms)
    count = logic.cp.new_int_var(0, math.floor(factor * most), "")
    rest = factor.numerator * total - factor.denominator * count
    logic.cp.add_linear_constraint(rest, 0, factor.denominator - 1)
    return count
