"""The paper's two phases: a feasible timetable first, and then one with every soft rule."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from solver.model.problem import TOLERANCE
from solver.native import chance
from solver.school.search.chains import anneal
from solver.school.search.state import FORBIDDEN, SchoolState
from solver.school.search.tables import Tables, new_state
from solver.search.pacing import Pace

FIRST_ROUND = 300  # moves for each lesson; every round is half as long again
CHEAPEST_CLASH, DEAREST_CLASH = 4, 30  # in temperatures, over a round
COOLINGS = (0.04, 1.0)  # a short one gives a good timetable early; shares of the budget
HOTTEST, COLDEST = 0.4, 0.11  # times the usual cost
CLASH_FREE_SHARE, PRICE_ADAPTATION = 0.4, 0.15
MOST_CHUNKS_WITH_CLASHES = 25  # in a row; then the search returns to its best


class Phases:
    """One thread's search. `publish` is given the starts of its best timetable, often."""

    def __init__(
        self,
        tables: Tables,
        seed: int,
        thread: int,
        pace: Pace,
        publish: Callable[[np.ndarray], None] = lambda _starts: None,
    ):
        self.tables, self.pace, self.publish = tables, pace, publish
        self.rng, self.full = chance.seeded(seed, thread), tables.weighted()
        random = np.random.default_rng([abs(seed), thread])
        self.starts = np.array([random.choice(list(times)) for times in tables.times])
        self.least_cost = self.full.time_cost.min(axis=1).sum()
        unit, tracks = _usual_cost(self.full), np.diff(self.full.track_start).mean()
        # A lesson that moves disturbs each of its tracks, so their number sets the scale.
        self.hottest, self.coldest = HOTTEST * unit * max(1, tracks) ** 0.7, COLDEST * unit

    def find_feasible(self, shares: Mapping[str, float], until: float = 1) -> bool:
        s = new_state(self.tables.weighted(shares), self.starts, self.rng)
        s.temperature, done, length = self.hottest, 0, FIRST_ROUND * s.lessons
        for steps, _ in self.pace.chunks(until):
            price = CHEAPEST_CLASH * (DEAREST_CLASH / CHEAPEST_CLASH) ** (done / length)
            s.clash_cost = price * s.temperature
            anneal(s, steps)
            self.publish(s.best_start)
            if not s.best_clashes:
                break
            done, length = (done + steps, length) if done < length else (0, 3 * length // 2)
        self.starts = s.best_start
        return not s.best_clashes

    def improve(self) -> None:
        for until in COOLINGS:
            self._cool(until)

    def _cool(self, until: float) -> None:
        s, stuck = new_state(self.full, self.starts, self.rng), 0
        price = 8 * self.hottest
        for steps, along in self.pace.chunks(until):
            s.temperature = self.hottest * (self.coldest / self.hottest) ** along
            s.clash_cost = max(price, CHEAPEST_CLASH * s.temperature)
            anneal(s, steps)
            self.publish(s.best_start)
            if s.best_cost <= self.least_cost + TOLERANCE:
                break
            shortfall = CLASH_FREE_SHARE - s.clash_free_steps / steps
            price = min(s.clash_cost * math.exp(PRICE_ADAPTATION * shortfall), 1e3 * self.hottest)
            stuck = 0 if s.clash_free_steps else stuck + 1
            if stuck > MOST_CHUNKS_WITH_CLASHES:
                s, stuck = new_state(self.full, s.best_start, self.rng), 0
        self.starts = s.best_start


def _usual_cost(s: SchoolState) -> float:
    """The cost of a day's lone period; where there is none, of a usual day or time."""
    for costs in (
        s.day_cost[:, 1] if len(s.day_cost) else [],
        s.day_cost,
        s.days_cost,
        s.time_cost,
    ):
        sizes = np.abs(costs)
        if len(sizes := sizes[(sizes > 0) & (sizes < FORBIDDEN)]):
            return float(np.median(sizes))
    return 1
