"""One thread's search: first a seat for everybody, then a cooling, then a polish."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.phased.planning.frame import Layout
from solver.phased.planning.loops import anneal, load
from solver.phased.planning.state import NO_GOAL, PlanState
from solver.search.pacing import Pace

# Temperatures and prices are in units of the weights.
HOT, WARM, COOL, COLD, FROZEN = 0.7, 0.2, 0.14, 0.1, 0.002
MENDING = 0.3
LEAST_PRICE, FIRM_PRICE, MOST_PRICE_A_STUDENT = 1.5, 5, 40
RULE_PRICE_FACTOR = 100  # a hard rule outbids all the groups of a class
RISE, FALL = 1.03, 0.98  # of a price in each round, with trouble and without
URGENT_RISE, URGENT_FALL, URGENT_ROUND = 1.1, 0.99, 1000
WISH_WEIGHT = 0.01  # time preferences only break ties
# Shares of the time at which each stage ends, at the latest.
SEATED, TIGHT, LOOSE, COOLED = 0.25, 0.65, 0.85, 0.99
SKETCH = 0.015  # the share for a first, quick cooling
# Each try at mending disturbs more: whether the cost counts, and the moves of 16 aimed at trouble.
TRIES = ((1, 8), (0, 16), (0, 8))
POLISH_ROUNDS = 10
FIRST_ROUNDS = 20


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
        self.s, self.pace, self.publish, self.round_steps = s, pace, publish, s.round_steps
        weights = [weight for weight in (s.alpha, s.beta) if weight] or [1]
        self.unit, self.fine_unit = max(weights), min(weights)
        rules = np.full(s.parties - s.groups, RULE_PRICE_FACTOR * s.size.max(initial=1))
        s.most_price = np.concatenate([s.size, rules]) * MOST_PRICE_A_STUDENT * self.unit
        s.wish_weight = WISH_WEIGHT * self.fine_unit
        # A clash shows the search what to move and a missed course does not, so it is cheaper.
        s.miss_factor = 1.5

    def run(self) -> None:
        s, warm, cold = self.s, WARM * self.unit, COLD * self.fine_unit
        whole = self.chase(SEATED, *TRIES[-1], goal=(0, 0))
        if not whole and self.pace.deadline is not None:
            # However late the search began, it does not answer with an empty plan.
            anneal(s, max(0, FIRST_ROUNDS * self.round_steps - self.pace.iterations))
        # Where seats for all are hard to find, more of the cooling must hold on to them.
        loose, handover = (LOOSE, COOL * self.fine_unit) if whole else (TIGHT, warm)
        if whole:  # so that a search that is cancelled has a fair plan
            self.relax(RISE, FALL, FIRM_PRICE)
            self.cool(self.pace.spent + SKETCH, warm, cold)
            self.chase(self.pace.spent + SKETCH, *TRIES[0], goal=(0, 0))
        self.relax(RISE, FALL, LEAST_PRICE)
        self.cool(loose, HOT * self.unit, handover, firming=True)
        kept = self.seat_again((1 + loose) / 2, goal=(s.best_excess, s.best_lost))
        self.harden()
        self.cool(COOLED, handover if kept else 1.5 * warm, cold)
        self.cool(1, cold, FROZEN * self.fine_unit)

    def mend(self) -> None:
        """Seat everybody while disturbing a good plan little, and stop there."""
        s = self.s
        self.seat_again(0.9, goal=(0, 0))
        self.harden()
        for temperature in np.geomspace(WARM * self.unit, COLD * self.fine_unit / 2, POLISH_ROUNDS):
            if not self.pace.halt.is_set():
                s.temperature = temperature
                anneal(s, POLISH_ROUNDS * s.round_steps)

    def seat_again(self, until: float, goal: tuple[int, int]) -> bool:
        for k, (care, focus) in enumerate(TRIES):
            spent = self.pace.spent
            if self.chase(spent + (until - spent) / (len(TRIES) - k), care, focus, goal=goal):
                return True
        return False

    def chase(self, until: float, care: float, focus: int, *, goal: tuple[int, int]) -> bool:
        """Go after trouble with quickly rising prices, until there is no more than the goal."""
        s = self.s
        s.care, s.focus, s.temperature = care, focus, MENDING * self.unit / (1 + care)
        s.rise, s.fall = URGENT_RISE, URGENT_FALL
        s.round_steps, s.until_round = min(URGENT_ROUND, self.round_steps), 0
        s.goal_excess, s.goal_lost = goal
        # At the usual price, some group or other would always be skipping a course to save cost.
        s.least_price[:] = (FIRM_PRICE if care else LEAST_PRICE) * self.unit
        s.price[:] = np.maximum(s.price, s.least_price)
        for steps, _ in self.pace.chunks(until):
            if anneal(s, steps):
                return True
            self.publish(s)
        return False

    def relax(self, rise: float, fall: float, least_price: float) -> None:
        s = self.s
        s.care, s.focus, s.round_steps, s.goal_excess = 1, 2, self.round_steps, NO_GOAL
        s.rise, s.fall, s.least_price[:] = rise, fall, least_price * self.unit

    def harden(self) -> None:
        """Go on from the best plan, and trade no seat for compactness any more."""
        s = self.s
        load(s)
        self.relax(1, 1, LEAST_PRICE)
        s.price[:], s.miss_factor = s.most_price, 0.9

    def cool(self, until: float, hot: float, cold: float, *, firming: bool = False) -> None:
        for steps, along in self.pace.chunks(until):
            self.s.temperature = hot * (cold / hot) ** along
            if firming:
                rise = (FIRM_PRICE / LEAST_PRICE) ** along**3
                self.s.least_price[:] = LEAST_PRICE * rise * self.unit
            anneal(self.s, steps)
            self.publish(self.s)
