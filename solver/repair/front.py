"""The cheapest repair found for each number of changes, and what is proven of them."""

import math
from typing import NamedTuple

from solver.editing import assess
from solver.model.problem import TOLERANCE
from solver.repair.case import Case
from solver.repair.twins import Steps, fewest_steps


class Found(NamedTuple):
    steps: Steps
    cost: float


class Front:
    """No repair has fewer changes than `floor`. Under a `settled` cap, none is cheaper."""

    def __init__(self, case: Case, extra_changes: int):
        self.case, self.extra_changes = case, extra_changes
        self.floor, self.settled = case.least_changes, set[int]()
        self.improvements = 0
        self._best: dict[int, Found] = {}

    @property
    def fewest(self) -> int | None:
        return min(self._best, default=None)

    @property
    def caps(self) -> range:
        """The numbers of changes that the curve covers."""
        if self.fewest is None:
            return range(0)
        return range(self.fewest, min(self.fewest + self.extra_changes, len(self.case.home)) + 1)

    @property
    def points(self) -> list[Found]:
        return [self._best[changes] for changes in self.caps if changes in self._best]

    def within(self, cap: int) -> Found | None:
        fitting = [changes for changes in self._best if changes <= cap]
        return self._best[max(fitting)] if fitting else None

    def is_cheapest(self, found: Found) -> bool:
        return any(self.within(cap) is found for cap in self.settled)

    def cost_within(self, cap: int) -> float:
        found = self.within(cap)
        return found.cost if found else math.inf

    def offer(self, steps: Steps) -> bool:
        """Keep it if it is better. The scorer's functions decide whether it is a repair at all."""
        case = self.case
        steps = fewest_steps(steps, case.home, case.twins)
        if not steps.keys() >= case.forced or not all(map(case.allows, steps, steps.values())):
            return False
        outcome = assess(case.board, steps)
        if case.troubles(outcome.after, outcome.carry(case.tally)):
            return False
        changes, cost = len(steps), case.cost + outcome.total
        if cost < self.cost_within(changes) - TOLERANCE:
            self._best = {
                k: old
                for k, old in self._best.items()
                if k < changes or old.cost < cost - TOLERANCE
            }
            self._best[changes] = Found(steps, cost)
            self.improvements += changes in self.caps
        return True
