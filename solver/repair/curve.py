"""One curve: the fewest changes first, then a search under each cap, then proofs."""

from collections.abc import Callable, Iterator
from itertools import count, cycle
from random import Random
from typing import Protocol

from solver.exact import Contradiction
from solver.repair.budget import Budget
from solver.repair.chains import ChainSearch
from solver.repair.cheapest import can_settle, is_tiny, settle_cost
from solver.repair.fewest import settle_fewest
from solver.repair.front import Front
from solver.repair.full_weeks import has_full_weeks, search_near_home
from solver.repair.obstacles import find_contradiction
from solver.repair.twins import Steps
from solver.search.grid.shape import find_grid

OPENING_ROUNDS = 3
LEAST_SECONDS = 1.0  # for them, even if loading has used up the limit
PATIENCE = 20  # rounds for each cap, without a gain, before the search ends
FRESH_STARTS, FROM_ABOVE = 0.15, 0.25  # shares of the rounds
# Shares of the time left.
FOR_OPENING, FOR_FEWEST, FOR_CONTRADICTION = 0.15, 0.45, 0.6
FOR_FIRST_PROOF, FOR_SEARCH, FOR_FULL_WEEKS = 0.25, 0.8, 0.4


class Search(Protocol):
    def round(self, cap: int, start: Steps | None, budget: Budget) -> None:
        """Offer the front what a short annealing with about `cap` changes finds."""


class Curve:
    """`report` is called often, and whenever the front may have changed."""

    def __init__(self, front: Front, seed: int, report: Callable[[], None]):
        self.front, self.random, self.report = front, Random(seed), report
        self.contradiction: Contradiction | None = None
        self.impossible = False
        self.search: Search
        if grid := find_grid(front.case.problem):
            from solver.repair.grid.search import GridSearch

            self.search = GridSearch(front, grid, seed)
        else:
            self.search = ChainSearch(front, seed)

    def find_fewest(self, budget: Budget) -> None:
        budget = budget.calling(self.report)  # a long proof must not hold back a repair
        front, opening = self.front, budget.share(FOR_OPENING).at_least(LEAST_SECONDS)
        if not front.floor:
            front.offer({})
        for _ in range(OPENING_ROUNDS):
            if front.fewest != front.floor and not opening.over():
                self._round(front.floor, opening)
            if front.fewest is None:
                break  # tied classes that must move as one are easier for CP-SAT
        if (
            front.fewest is None
            and isinstance(self.search, ChainSearch)
            and has_full_weeks(front.case)
        ):
            search_near_home(front, budget.share(FOR_FULL_WEEKS), self.random.randrange(2**31))
        if front.fewest != front.floor and not budget.over():
            self.impossible = settle_fewest(front, budget.share(FOR_FEWEST))
        if front.fewest is None and not budget.over():
            share = 1 if self.impossible else FOR_CONTRADICTION
            self.contradiction = find_contradiction(front, budget.share(share))
            self.impossible |= self.contradiction is not None
        for rounds in count():
            if (
                front.fewest is not None
                or self.impossible
                or budget.over()
                or rounds >= budget.rounds
            ):
                break
            self._round(front.floor, budget)
        self.report()

    def improve(self, budget: Budget) -> None:
        """The first point is usually quick to prove. The others are so only in small problems."""
        front = self.front
        if front.fewest is None:
            return
        for cap in front.caps if is_tiny(front) else ():
            self._settle(cap, budget.share(FOR_FIRST_PROOF))
        self._search(budget.share(FOR_OPENING), 1)
        self._settle(front.caps[0], budget.share(FOR_FIRST_PROOF))
        provable = any(can_settle(front, cap) for cap in front.caps)
        self._search(budget.share(FOR_SEARCH if provable else 1), PATIENCE)
        for cap in front.caps:
            if not self._settle(cap, budget):
                break

    def _settle(self, cap: int, budget: Budget) -> bool:
        if not budget.over() and can_settle(self.front, cap):
            settle_cost(self.front, cap, budget)
            self.report()
        return cap in self.front.settled

    def _search(self, budget: Budget, patience: int) -> None:
        front, last_gain = self.front, 0
        for rounds, cap in enumerate(self._caps()):
            waited = rounds - last_gain > last_gain + patience * len(front.caps)
            if waited or rounds >= budget.rounds or budget.over():
                return
            known = front.improvements
            self._round(cap, budget)
            last_gain = rounds if front.improvements > known else last_gain

    def _caps(self) -> Iterator[int]:
        """Up the curve and down again, with one change fewer until that is proven impossible."""
        front = self.front
        for direction in cycle((1, -1)):
            caps = [cap for cap in front.caps if cap not in front.settled]
            if front.caps[0] > front.floor:
                caps.insert(0, front.caps[0] - 1)
            if not caps:
                return
            yield from caps[::direction]

    def _round(self, cap: int, budget: Budget) -> None:
        front, dice = self.front, self.random.random()
        start = front.within(cap + 2 if dice < FRESH_STARTS + FROM_ABOVE else cap)
        start = start or next(iter(front.points), None)
        self.search.round(cap, start.steps if start and dice >= FRESH_STARTS else None, budget)
        self.report()
