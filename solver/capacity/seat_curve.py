"""Seats against quality, by the epsilon method. Profiles with the same seats race each other."""

from collections.abc import Callable
from dataclasses import replace

from solver.capacity.attempts import SMALL_CELLS, cells
from solver.capacity.counting import for_new_rooms
from solver.capacity.effort import Effort, Found, scored
from solver.capacity.fewest import counts_of
from solver.capacity.fronts import pareto, thinned
from solver.capacity.profiles import Counts, Profiles
from solver.exact.engine import CORES
from solver.model import Timetable
from solver.model.problem import TOLERANCE
from solver.search.bounding import plain_bound

RIVALS = 4
SPARE_ROOMS = 6  # so many more of the largest size, at least, stand for no limit at all


class SeatCurve:
    def __init__(
        self, profiles: Profiles, least: Counts, first: Found, tell: Callable[["SeatCurve"], None]
    ):
        self.profiles, self.least, self.tell = profiles, least, tell
        self.best = {counts_of(profiles, first): first}
        self.floor = plain_bound(first.problem)
        self.bounds: dict[int, float] = {}  # no timetable in so few seats costs less

    def front(self) -> list[Counts]:
        return pareto(self.best, lambda n: (self.profiles.seats(n), self.best[n].score.total))

    def is_proven(self, counts: Counts) -> bool:
        seats = self.profiles.seats(counts)
        bound = max([self.floor, *(b for within, b in self.bounds.items() if within >= seats)])
        return self.best[counts].score.total <= bound + TOLERANCE

    def trace(self, step: int, effort: Effort) -> None:
        """Algorithm 8.3.1: the best quality sets the last bound, and the bound then rises to it."""
        fewest = self.front()[0]
        ample = tuple(count + max(SPARE_ROOMS, fewest[0] // 3) for count in fewest)
        small = cells(self.best[fewest].problem) <= SMALL_CELLS
        if small and self._solve_exactly(self.profiles.seats(ample), step, effort.part(0.3)):
            return
        self._anneal(fewest, effort.part(0.04))
        self._anneal(ample, effort.part(0.1))
        seats, sweep = self.profiles.seats, effort.part(0.25)
        bounds = thinned(list(range(seats(fewest), seats(self.front()[-1]), step)))
        for done, bound in enumerate(bounds):
            self._race(self._rivals(bound), sweep.part(1 / (len(bounds) - done)))
        self._descend((len(bounds) + 1) // 2, effort.part(0.4))
        self._polish(self._winners(bounds), effort.part(0.5))
        self._polish(self.front(), effort)

    def _descend(self, steps: int, effort: Effort) -> None:
        """From the best point down: overcapacity misjudges which room a good timetable misses."""
        counts = self.front()[-1]
        for done in range(steps):
            smaller = list(self.profiles.changed(counts, -1, self.least))
            smaller.sort(key=self.profiles.slack, reverse=True)
            self._race(smaller, effort.part(1 / (steps - done)))
            if not (found := [n for n in smaller if n in self.best]):
                return
            counts = min(found, key=lambda n: self.best[n].score.total)

    def _winners(self, bounds: list[int]) -> list[Counts]:
        """Each race's best, as a longer search may yet bring it onto the front."""
        ranked = sorted(self.best, key=lambda n: self.best[n].score.total, reverse=True)
        by_seats = {self.profiles.seats(n): n for n in ranked}
        return [by_seats[bound] for bound in bounds if bound in by_seats]

    def _rivals(self, bound: int) -> list[Counts]:
        """Grown from the point before, cut down from the point after, or with one room traded."""
        profiles, front = self.profiles, self.front()
        before = [n for n in front if profiles.seats(n) <= bound][-1]
        after = next((n for n in front if profiles.seats(n) > bound), before)
        grown = [before, *profiles.changed(before, 1, self.least)]
        traded = (m for n in grown for m in profiles.changed(n, -1, self.least))
        fitted = {self._fitted(n, bound) for n in (*grown, *traded, after)}
        within = sorted((n for n in fitted if profiles.seats(n) <= bound), key=profiles.slack)
        # Small rooms are cheap and ease the busiest hours most, which overcapacity does not show.
        widest = max(within, key=lambda n: (n, profiles.seats(n)))
        cut = self._fitted(after, bound)
        chosen = [*within[-1:], widest, *[cut] * (cut in within), *reversed(within)]
        return list(dict.fromkeys(chosen))[:RIVALS]

    def _fitted(self, counts: Counts, bound: int) -> Counts:
        """Drop rooms where overcapacity is greatest, and add them where it is least."""
        profiles = self.profiles
        while profiles.seats(counts) > bound:
            if not (smaller := list(profiles.changed(counts, -1, self.least))):
                return counts
            counts = max(smaller, key=profiles.slack)
        while larger := [
            n for n in profiles.changed(counts, 1, self.least) if profiles.seats(n) <= bound
        ]:
            counts = max(larger, key=profiles.slack)
        return counts

    def _race(self, rivals: list[Counts], effort: Effort) -> None:
        # A search of a large term needs seconds to start, so it gets fewer rivals.
        setup = len(self.profiles.bare.classes) / 400
        rivals = rivals[: max(1, int(effort.left / setup))]
        for done, counts in enumerate(rivals):
            self._anneal(counts, effort.part(1 / (len(rivals) - done)))

    def _polish(self, points: list[Counts], effort: Effort) -> None:
        """The ends count most, so they get twice as long."""
        front = [counts for counts in points if not self.is_proven(counts)]
        shares = [2 if n in (front[0], front[-1]) else 1 for n in front]
        for done, counts in enumerate(front):
            self._anneal(counts, effort.part(shares[done] / sum(shares[done:])))

    def _anneal(self, counts: Counts, effort: Effort) -> None:
        seats = self.profiles.seats
        near = [n for n in self.front() if seats(n) <= seats(counts)][-1]
        if effort.stopped() or self.best[near].score.total <= self.floor + TOLERANCE:
            return
        start = self.best.get(counts, self.best[near])
        found = effort.anneal(self.profiles.problem(counts), start.timetable)
        self._offer(counts, found)
        if not found.timetable.unplaced:
            self._offer_times(found.timetable)

    def _offer_times(self, times: Timetable) -> None:
        """The same times in just the rooms that they need, which may be another profile."""
        counts, timetable = self.profiles.house(times)
        self._offer(counts, scored(self.profiles.problem(counts), timetable))

    def _offer(self, counts: Counts, found: Found) -> None:
        known = self.best.get(counts)
        if not found.faults and (known is None or found.rank < known.rank):
            self.best[counts] = found
            self.tell(self)

    def _solve_exactly(self, bound: int, step: int, effort: Effort) -> bool:
        """Model 12 whole, from the most seats down. True if that gave the whole curve."""
        seats, first, whole = self.profiles.seats, self.front()[0], True
        while bound >= seats(first):
            counting = for_new_rooms(self.profiles, effort)
            if not counting or (quality := counting.quality(effort.stopped)) is None:
                return False
            counting.cp.add(counting.choose_profile(self.profiles, self.least) <= bound)
            counting.cp.minimize(quality.steps)
            times, proven, lower = counting.solve(effort, CORES)
            if times is None or not proven:
                return False
            self.bounds[bound] = quality.cost(round(lower)) - quality.error
            self._offer_times(replace(self.best[first].timetable, placements=times.placements))
            reached = [n for n in self.front() if seats(n) <= bound][-1]
            whole = whole and self.is_proven(reached)
            bound = seats(reached) - step
        return whole
