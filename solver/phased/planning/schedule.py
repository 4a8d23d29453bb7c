"""One thread's search: first a seat for everybody, then a cooling, then a polish."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.phased.planning.frame import Layout
from solver.phased.planning.loops import anneal, load
from solver.phased.planning.state import PlanState
from solver.search.pacing import Pace

# Temperatures and prices are in units of the larger weight.
HOT, COLD, FROZEN = 0.45, 0.1, 0.002
MENDING = 0.15
LEAST_PRICE, MOST_PRICE_A_STUDENT = 1.5, 40
RULE_PRICE_FACTOR = 100  # a hard rule outbids all the groups of a class
RISE, FALL = 1.03, 0.998
WISH_WEIGHT = 0.01  # time preferences only break ties
# Shares of the time at which each stage ends.
MENDED, LOOSE, COOLED = 0.3, 0.75, 0.98


class Best(NamedTuple):
    excess: int
    lost: int
    clashes: int
    cost: float
    wishes: float
    layout: Layout


def best_of(s: PlanState) -> Best:
    layout = Layout(s.best_time.tolist(), s.best_way.tolist())
    return Best(s.best_excess, s.best_lost, s.best_clashes, s.best_cost, s.best_wishes, layout)


class Search:
    def __init__(self, s: PlanState, pace: Pace, publish: Callable[[PlanState], None]):
        self.s, self.pace, self.publish = s, pace, publish
        weights = [weight for weight in (s.alpha, s.beta) if weight] or [1]
        self.unit, self.fine_unit = max(weights), min(weights)
        rules = np.full(s.parties - s.groups, RULE_PRICE_FACTOR * s.size.max(initial=1))
        s.most_price = np.concatenate([s.size, rules]) * MOST_PRICE_A_STUDENT * self.unit
        s.least_price[:] = s.price[:] = LEAST_PRICE * self.unit
        s.rise, s.fall, s.wish_weight = RISE, FALL, WISH_WEIGHT * self.fine_unit
        # A clash shows the search what to move and a missed course does not, so it is cheaper.
        s.miss_factor = 1.5

    def run(self) -> None:
        s, cold = self.s, COLD * self.fine_unit
        self.cool(MENDED, 2 * HOT * self.unit, cold, until_whole=True)
        self.cool(LOOSE, HOT * self.unit, cold, part=(0, LOOSE))
        s.fall, s.rise = 1, RISE**3
        self.cool((LOOSE + COOLED) / 2, HOT * self.unit, cold, part=(LOOSE, (1 + LOOSE) / 2))
        if (s.excess, s.missed + s.clashes) > (s.best_excess, s.best_lost):
            self.harden()
        self.cool(COOLED, HOT * self.unit, cold, part=((1 + LOOSE) / 2, 1))
        self.harden()
        self.cool(1, cold, FROZEN * self.fine_unit)

    def mend(self) -> None:
        """Seat everybody while disturbing a good plan little, and stop there."""
        self.s.rise = RISE**3
        self.cool(0.9, MENDING * self.unit, COLD * self.fine_unit, until_whole=True)
        self.harden()
        self.s.temperature = COLD * self.fine_unit
        for _ in zip(range(10), self.pace.chunks(), strict=False):
            anneal(self.s, 10 * self.s.round_steps)
        self.publish(self.s)

    def harden(self) -> None:
        """Go on from the best plan, and trade no seat for compactness any more."""
        s = self.s
        load(s)
        s.price[:], s.fall, s.miss_factor = s.most_price, 1, 0.9

    def cool(
        self,
        until: float,
        hot: float,
        cold: float,
        *,
        part: tuple[float, float] = (0, 1),
        until_whole: bool = False,
    ) -> None:
        """Go through a part of the way from hot to cold."""
        s = self.s
        for steps, along in self.pace.chunks(until):
            s.temperature = hot * (cold / hot) ** (part[0] + along * (part[1] - part[0]))
            anneal(s, steps)
            self.publish(s)
            if until_whole and not s.best_excess and not s.best_lost:
                return
