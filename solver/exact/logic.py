"""Literals that may be constants, and the one shape of constraint that every rule becomes."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from ortools.sat.python.cp_model import CpModel, LinearExpr

Lit: TypeAlias = Any  # True, False, a Boolean variable or its negation


class Limit(NamedTuple):
    """The true literals weigh at most `most`. Without `weights`, each weighs 1."""

    literals: Sequence[Lit]
    most: int
    weights: Sequence[int] | None = None


def never(*together: Lit) -> Limit:
    return Limit(together, len(together) - 1)


def negated(literal: Lit) -> Lit:
    return not literal if isinstance(literal, bool) else ~literal


class Logic:
    """Defines literals in both directions, so that a cost can rest on them as well as a rule."""

    def __init__(self) -> None:
        self.cp = CpModel()
        self._defined: dict[frozenset[int], Lit] = {}

    def any_of(self, literals: Iterable[Lit]) -> Lit:
        unknown = {}
        for literal in literals:
            if literal is True:
                return True
            if literal is not False:
                unknown[literal.index] = literal
        if len(unknown) < 2:
            return next(iter(unknown.values()), False)
        key = frozenset(unknown)
        if key not in self._defined:
            either = self._defined[key] = self.cp.new_bool_var("")
            self.cp.add_bool_or([~either, *unknown.values()])
            self.cp.add_bool_and([~one for one in unknown.values()]).only_enforce_if(~either)
        return self._defined[key]

    def all_of(self, literals: Iterable[Lit]) -> Lit:
        return negated(self.any_of(map(negated, literals)))

    def enforce(self, limit: Limit) -> None:
        most, literals, weights = limit.most, [], []
        given = limit.weights or [1] * len(limit.literals)
        for literal, weight in zip(limit.literals, given, strict=True):
            if literal is True:
                most -= weight
            elif literal is not False:
                literals.append(literal)
                weights.append(weight)
        if sum(weights) <= most:
            return
        if most < 0:
            self.cp.add_bool_or([])
        elif limit.weights is None and most == len(literals) - 1:
            self.cp.add_bool_or([~literal for literal in literals])
        elif limit.weights is None and most == 1:
            self.cp.add_at_most_one(literals)
        else:
            self.cp.add(LinearExpr.weighted_sum(literals, weights) <= most)
