"""One thread's search: construction, then improvement by the chosen algorithm."""

import math
from functools import partial

import numpy as np

from solver.model import Problem, Timetable
from solver.search.general.kernel import loops, snapshots
from solver.search.general.kernel.seating import section_homogeneously
from solver.search.general.kernel.statistics import evictions_between
from solver.search.general.state import EPSILON, TOLERATED_COST, Snapshot, State
from solver.search.general.tables.compiled import Compiled
from solver.search.pacing import Board, Entry, Pace, Relay
from solver.search.team import Decoder, Exchange, entry_into

FORWARD_STEP_WEIGHT = 4  # a step of forward search takes about as long as that many moves
EVICTION_PRICE = 100  # in construction, times the dearest cost
# Construction gets this much of the budget, and more for as long as it keeps placing classes.
LEAST_CONSTRUCTION, MOST_CONSTRUCTION = 0.25, 0.85
# Two short coolings give a good timetable early, to watch and to stop on. Shares of the budget.
COOLINGS = (0.015, 0.07, 0.985)
WARM_COOLINGS = ((0.1, 4), (0.4, 16))  # after a complete start: share, and heat over the coldest
HOTTEST = 1.5  # times the typical change in cost
COLDEST = 0.15  # times the smallest cost
FIRST_DISCOUNT, DISCOUNT_UNTIL = 0.1, 0.5
CHECKPOINTS = (0.55, 0.65, 0.75, 0.85, 0.93)
DELUGE_UPPER, DELUGE_LOWER = 1.05, 0.95
DELUGE_FALL = 2.0  # left alone, the bound would fall by e to this power over the whole run


def start_state(compiled: Compiled, start: Snapshot, seed: int, thread: int) -> State:
    s = compiled.new_state(seed, thread)
    s.require_complete()
    s.twins_move_below = math.inf
    s.class_round, s.student_round = max(50, 4 * s.movable_count), 2 * s.flexible_count
    snapshots.load_students(s, start)
    section_homogeneously(s)
    snapshots.load_placements(s, start)
    return s


def _snapshot(option: np.ndarray, choice: np.ndarray, seat_class: np.ndarray) -> Snapshot:
    snapshot = Snapshot()
    snapshot.option, snapshot.choice = option.copy(), choice.copy()
    snapshot.seat_class = seat_class.copy()
    return snapshot


def current_snapshot(s: State) -> Snapshot:
    return _snapshot(s.option, s.choice, s.seat_class)


def best_snapshot(s: State) -> Snapshot:
    return _snapshot(s.best_option, s.best_choice, s.best_seat_class)


class GeneralEngine:
    def __init__(self, problem: Problem, algorithm: str, start: Timetable | None):
        self.compiled, self.algorithm = Compiled(problem, start), algorithm
        self.start = self.compiled.encode(start)

    def search(self, seed: int, thread: int, pace: Pace, board: Board) -> None:
        search = Search(self, seed, thread, pace, board)
        search.construct()
        search.improve()


class Search:
    def __init__(self, engine: GeneralEngine, seed: int, thread: int, pace: Pace, board: Board):
        self.engine, self.thread, self.pace, self.board = engine, thread, pace, board
        self.s = s = start_state(engine.compiled, engine.start, seed, thread)
        self.without_options = int((np.diff(s.option_start) == 0).sum())
        self.is_warm = s.unplaced_count * 10 < s.movable_count
        group_costs = s.group_penalty * s.group_weight
        students = [s.student_weight] * bool(s.seats)
        costs = np.concatenate(
            [s.option_cost, s.choice_cost, s.soft_weight, s.link_weight, group_costs, students]
        )
        costs = costs[costs > EPSILON]
        self.dearest = costs.max(initial=1)
        self.coldest = COLDEST * (np.quantile(costs, 0.01) if len(costs) else 1)
        self.publish()

    def publish(self) -> None:
        s = self.s
        snapshots.keep_if_best(s)
        rank = s.best_unplaced + self.without_options, s.best_cost + s.best_floor_cost
        if self.board.would_take(*rank):
            best = best_snapshot(s)
            decode = partial(self.engine.compiled.decode, best)
            evictions, surcharge = partial(evictions_between, s), TOLERATED_COST * s.best_tolerated
            self.board.offer(Entry(*rank, best, decode, evictions, surcharge))
        if s.best_unplaced == 0 and s.best_cost < EPSILON:  # nothing can cost less
            self.pace.halt.set()

    def load(self, snapshot: object) -> None:
        if isinstance(snapshot, Snapshot):
            snapshots.load_students(self.s, snapshot)
            snapshots.load_placements(self.s, snapshot)

    def restart_from(self, timetable: Timetable) -> None:
        self.load(self.engine.compiled.encode(timetable))

    def exchange(self, rounds: Exchange, along: float) -> None:
        def freeze() -> Decoder:
            return partial(self.engine.compiled.decode, current_snapshot(self.s))

        if better := rounds.better(along, (self.s.unplaced_count, self.s.cost), freeze):
            self.restart_from(better)

    def construct(self) -> None:
        s, fewest, patience = self.s, self.s.best_unplaced, LEAST_CONSTRUCTION
        s.temperature = self.coldest
        for steps, _ in self.pace.chunks(MOST_CONSTRUCTION, FORWARD_STEP_WEIGHT):
            loops.search_forward(s, steps, EVICTION_PRICE * self.dearest, True)
            self.publish()
            if s.best_unplaced < fewest:
                fewest, patience = s.best_unplaced, max(patience, 3 * self.pace.spent)
            if s.unplaced_count == 0:
                return
            leader = self.board.best
            if self.pace.spent > patience or (leader and leader.unplaced == self.without_options):
                break
        self.load(self.board.best and self.board.best.snapshot)

    def improve(self) -> None:
        typical = max(loops.typical_change(self.s, 5000), 5 * self.coldest)
        if self.engine.algorithm == "ifs":
            self.search_forward(typical)
        elif self.engine.algorithm == "great-deluge":
            self.great_deluge(typical)
        else:
            self.anneal(HOTTEST * typical)
        self.load(self.board.best and self.board.best.snapshot)
        self.cool(1, self.coldest, self.coldest / 3)

    def share(self, of_the_rest: float) -> float:
        return self.pace.spent + of_the_rest * (1 - self.pace.spent)

    def anneal(self, hottest: float) -> None:
        *early, last = COOLINGS
        if entry := entry_into(self.board.team, "annealing"):
            self.restart_from(entry.timetable())
        elif self.is_warm:
            for share, heat in WARM_COOLINGS:
                self.load(best_snapshot(self.s))
                self.cool(self.share(share), min(hottest, heat * self.coldest), self.coldest)
        else:
            for share in early:
                self.cool(self.share(share), hottest, self.coldest, self.thread % 2 == 0)
        relay, since = Relay(self.board, "general", CHECKPOINTS), entry.along if entry else 0
        self.cool(self.share(last), hottest, self.coldest, self.thread % 2 == 0, relay, since)

    def cool(
        self,
        until: float,
        hot: float,
        cold: float,
        discount: bool = False,
        relay: Relay | None = None,
        since: float = 0,
    ) -> None:
        """With `discount`, conflicts that sectioning might remove start cheap and grow dear.

        Without it, identical students keep their first sections while it is hot, and the times
        settle around those. Each way suits some terms better, so the threads alternate.
        `since` takes the cooling up part of the way along.
        """
        s, full = self.s, self.engine.compiled.tables.avoidable_factor
        s.twins_move_below = math.inf if discount else 2 * s.student_weight
        reweigh_at = 0.0 if discount and s.flexible_count else math.inf
        rounds = Exchange(self.board.team, "annealing")
        for steps, done in self.pace.chunks(until):
            along = since + (1 - since) * done
            if along >= reweigh_at:
                left = max(0, 1 - along / DISCOUNT_UNTIL)
                snapshots.reweigh_avoidable_conflicts(s, full * FIRST_DISCOUNT**left)
                s.discounting, reweigh_at = left > 0, along + 0.02 if left else math.inf
            s.temperature, s.insisting = (
                hot * (cold / hot) ** along,
                along < 0.5 and hot > self.coldest,
            )
            loops.improve(s, steps)
            self.publish()
            if relay:
                rank = s.unplaced_count, s.cost
                self.load(relay.better(along, rank, partial(current_snapshot, s)))
                self.exchange(rounds, along)
        if s.discounting:
            snapshots.reweigh_avoidable_conflicts(s, full)
            s.discounting = False
            self.publish()

    def great_deluge(self, typical: float) -> None:
        """Figure 9 of Müller's "Solver Evolution", on a bound from the best of all threads."""
        s, reheats, best, before = self.s, 1, self.s.cost, (0, 0.0)
        s.water_level, s.temperature = DELUGE_UPPER * s.cost + EPSILON, typical / 20
        rounds = Exchange(self.board.team, "deluge")
        for steps, along in self.pace.chunks(COOLINGS[-1]):
            s.cooling = math.exp(-DELUGE_FALL * (along - before[1]) / max(1, before[0]))
            before = steps, along
            loops.improve(s, steps)
            self.publish()
            self.exchange(rounds, along)
            leader = self.board.best.cost - s.best_floor_cost if self.board.best else best
            if leader < best - EPSILON:
                best, reheats = leader, 1
            if s.water_level < DELUGE_LOWER**reheats * best:
                s.water_level, reheats = DELUGE_UPPER**reheats * best, reheats + 1
        s.water_level = 0

    def search_forward(self, typical: float) -> None:
        """Go on reassigning classes, returning to the best whenever the search drifts off."""
        s = self.s
        s.temperature = self.coldest / 100
        rounds = Exchange(self.board.team, "forward")
        chunks = self.pace.chunks(COOLINGS[-1], FORWARD_STEP_WEIGHT)
        for chunk, (steps, along) in enumerate(chunks):
            s.statistic_count[:] = s.urgency[:] = s.surprises[:] = 0
            loops.search_forward(s, steps, typical * 2.0 ** (chunk % 5 - 1), False)
            loops.search_forward(s, steps, EVICTION_PRICE * self.dearest, True)
            loops.move_students(s, s.student_round)
            self.publish()
            self.exchange(rounds, along)
            if s.unplaced_count > s.best_unplaced or s.cost > 1.02 * s.best_cost:
                self.load(self.board.best and self.board.best.snapshot)
