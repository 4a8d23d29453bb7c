"""Fix-and-optimize on a grid: the periods without rooms, then the rooms."""

import threading
from collections import defaultdict
from dataclasses import dataclass
from random import Random

from solver.exact.engine import CORES
from solver.exact.grid.rooms import RoomsModel, seat
from solver.exact.grid.times import TimesModel
from solver.exact.grid.week import Week
from solver.exact.sums import objective_of
from solver.model import Timetable
from solver.model.problem import TOLERANCE
from solver.scoring import Score, score
from solver.search.fixing.rounds import Rounds
from solver.search.fixing.sizes import Size, relative_gap
from solver.search.pacing import Board, Entry

TIMES_SHARE = 210 / 260
FIRST_SIZES = (1000, 1000, 1000)
PATIENCE = 25  # rounds without a gain; after that, one round in four may move sideways
FIRST_ROOMS = 4
TIMES_SETTINGS = {**CORES, "max_deterministic_time": 0.3}
ROOMS_SETTINGS = {**CORES, "max_deterministic_time": 0.1}


@dataclass(frozen=True)
class Plan:
    periods: list[int]
    rooms: list[int]
    timetable: Timetable
    score: Score
    first_stage_cost: float  # all but the cost of courses that change rooms


class TwoStage:
    """The threads share one plan, and each works on a neighbourhood of its own."""

    def __init__(self, week: Week):
        self.week, self._lock = week, threading.Lock()
        self._plan: Plan | None = None

    def search(self, start: Timetable, rounds: Rounds, board: Board) -> None:
        """It returns early if no change of rooms can improve its periods."""
        placed = [here for here in start.placements if here]
        periods = [self.week.grid.times[here.time] for here in placed]
        self._offer(periods, [here.rooms[0] for here in placed], board, staged=True)
        if self._plan:
            self._settle_times(rounds, board)
            self._settle_rooms(rounds, board)

    def _offer(self, periods: list[int], rooms: list[int], board: Board, staged: bool) -> None:
        """With `staged`, plans are compared by the first stage's cost."""
        week, timetable = self.week, self.week.timetable(periods, rooms)
        scored = score(week.problem, timetable)
        if scored.broken:
            return
        changes = sum(
            violation.penalty or 0
            for violation in scored.penalised
            if week.problem.rules[violation.subject or 0].kind == "MaxRooms"
        )
        cost = scored.total - week.problem.weights.distribution * changes
        board.offer(Entry(0, scored.total, None, lambda: timetable))
        with self._lock:
            old = self._plan
            if (
                not old
                or (staged and cost <= old.first_stage_cost + TOLERANCE)
                or (not staged and scored.total <= old.score.total + TOLERANCE)
            ):
                self._plan = Plan(periods, rooms, timetable, scored, cost)

    def _settle_times(self, rounds: Rounds, board: Board) -> None:
        """Moves without a gain unsettle the rooms, so they are made only to get out of a rut."""
        week, sizes, stalled, settled = self.week, rounds.sizes(FIRST_SIZES), 0, self._plan
        assert settled
        for _ in rounds.until(TIMES_SHARE):
            plan = self._plan
            assert plan
            if plan.first_stage_cost < settled.first_stage_cost - TOLERANCE:
                stalled, settled = 0, plan
            if plan.first_stage_cost <= board.bound + TOLERANCE:
                break
            free, size = rounds.free(sizes, plan.timetable, plan.score)
            periods, stalled = dict(enumerate(plan.periods)), stalled + 1
            model = TimesModel(week, free, {c: periods[c] for c in sorted(periods.keys() - free)})
            objective, sparing = objective_of(model.terms()), stalled <= PATIENCE or stalled % 4 > 0
            found = rounds.solve(model.cp, objective, model.hints(periods), TIMES_SETTINGS, sparing)
            if not found:
                continue
            size.update(relative_gap(found.slack, plan.first_stage_cost - found.gain))
            better = list((periods | model.periods(found.value)).values())
            if (found.gain or not sparing) and (rooms := seat(week, better, plan.rooms)):
                self._offer(better, rooms, board, staged=True)
            if rounds.neighbourhoods.is_whole(free) and not found.slack:
                if len(free) == len(periods):  # the model leaves out what pinned lectures cost
                    board.bound = max(board.bound, found.bound)
                break
        self._offer(settled.periods, settled.rooms, board, staged=True)

    def _settle_rooms(self, rounds: Rounds, board: Board) -> None:
        count = len(self.week.problem.rooms)
        size = Size(min(FIRST_ROOMS, count), count)
        for _ in rounds.until(1):
            plan = self._plan
            assert plan
            freed = self._rooms_to_free(plan, max(2, round(size.value)), rounds.rng)
            model = RoomsModel(self.week, plan.periods, plan.rooms, freed)
            found = rounds.solve(model.cp, objective_of(model.terms), model.hints(), ROOMS_SETTINGS)
            if not found:
                continue
            size.update(relative_gap(found.slack, plan.score.total - found.gain))
            self._offer(plan.periods, model.rooms(found.value), board, staged=False)
            if len(freed) == count and not found.slack:
                return

    def _rooms_to_free(self, plan: Plan, count: int, rng: Random) -> set[int]:
        """The rooms of a course that has several, and others of about their size."""
        rooms, used = self.week.problem.rooms, defaultdict(set)
        for course, r in zip(self.week.grid.course_of, plan.rooms, strict=True):
            used[course].add(r)
        own = rng.choice([own for own in used.values() if len(own) > 1] or list(used.values()))
        by_size = sorted(range(len(rooms)), key=lambda r: rooms[r].capacity)
        rank = {r: k for k, r in enumerate(by_size)}

        def remoteness(r: int) -> float:
            return min(abs(rank[r] - rank[s]) for s in own) * rng.random() ** 2

        return set(sorted(by_size, key=remoteness)[:count])
