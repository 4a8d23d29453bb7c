"""Annealing under a cap on changes, for any problem.

A step lifts a few classes and puts them back one by one. Each may push others out, which follow.
"""

import math
from collections import Counter
from random import Random
from typing import NamedTuple

from solver.editing import Board, assess
from solver.editing.tally import tally
from solver.model import Placement, Time
from solver.model.problem import TOLERANCE
from solver.repair.bids import Bid, Bidder
from solver.repair.budget import Budget
from solver.repair.front import Front
from solver.repair.twins import Steps

STEPS, STEPS_PER_CHANGE = 16, 3  # in a round
LONGEST_CHAIN = 6
SHORTLIST, OUTSIDERS = 16, 6  # a class's best times, and others drawn at random


class _State(NamedTuple):
    board: Board
    cost: float
    away: frozenset[int]  # not at home: moved or unplaced

    @property
    def unplaced(self) -> list[int]:
        return sorted(self.away - self.board.placed.keys())


class ChainSearch:
    def __init__(self, front: Front, seed: int):
        self.front, self.case, self.random = front, front.case, Random(seed)
        self._rankings: dict[int, list[Time]] = {}
        self._burdens = self._costly_classes()
        costs = sorted(self._burdens.values()) or [1]
        self._unit = costs[len(costs) // 4]

    def round(self, cap: int, start: Steps | None, budget: Budget) -> None:
        """Search from a repair, or from the disrupted timetable."""
        state = self._cleared() if start is None else self._state(dict(start))
        known, hot = self.front.fewest, self._unit * 4 ** self.random.uniform(-1.5, 0.5)
        steps = STEPS + STEPS_PER_CHANGE * cap
        for step in range(steps):
            fewest = self.front.fewest
            if budget.over() or (fewest != known and (known is None or fewest == self.front.floor)):
                return  # such news cannot wait
            heat = hot * (1 - step / steps)
            if (new := self._step(state, cap, heat)) is None:
                continue
            changes = len(new.away)
            if not new.unplaced and new.cost < self.front.cost_within(changes) - TOLERANCE:
                self.front.offer({c: new.board.placed[c] for c in new.away})
            allowance = heat * self.random.expovariate(1)
            if self._rank(new, cap, heat, -allowance) <= self._rank(state, cap, heat, 0):
                state = new

    def _rank(self, state: _State, cap: int, heat: float, more: float) -> tuple[float, ...]:
        changes = len(state.away)
        return len(state.unplaced), max(cap, changes), state.cost + heat * changes + more

    def _state(self, steps: dict[int, Placement | None]) -> _State:
        outcome = assess(self.case.board, steps)
        return _State(outcome.after, self.case.cost + outcome.total, frozenset(steps))

    def _cleared(self) -> _State:
        """Lift the forced classes, and one of each rule that is still broken."""
        case = self.case
        lifted: dict[int, Placement | None] = dict.fromkeys(case.forced)
        while True:
            outcome, more = assess(case.board, lifted), set[int]()
            for classes in case.troubles(outcome.after, outcome.carry(case.tally)):
                movable = [c for c in classes if c not in lifted and case.can_move(c)]
                if movable and more.isdisjoint(classes):
                    more.add(self.random.choice(movable))
            if not more:
                return self._state(lifted)
            lifted |= dict.fromkeys(more)

    def _step(self, state: _State, cap: int, heat: float) -> _State | None:
        random, home = self.random, self.case.home
        waiting, kicked = self._ruin(state, cap)
        board, away = state.board.after(dict.fromkeys(waiting)), {*state.away, *waiting}
        done: set[int] = set()
        limit = max(cap, len(state.away)) + (LONGEST_CHAIN if state.unplaced else 0)
        limit += random.random() < 0.3
        heat *= 16 ** random.random() if state.unplaced else 1  # any place is worth a try
        push = self._unit * 4 ** random.uniform(-1, 2)

        def ejecting(classes: frozenset[int]) -> float:
            new, length = len(classes - away), len(done) + len(waiting) + len(classes)
            fits = length < LONGEST_CHAIN and (not new or len(away) + new <= limit)
            if not fits or classes & done or not all(map(self.case.can_move, classes)):
                return math.inf
            return push * (len(classes) + new) + (new * 1e6 if len(away) + new > cap + 1 else 0)

        while waiting:
            c = waiting.pop()
            bidder = Bidder(board, c, ejecting, random)
            goes_home = c != kicked and random.random() < (0.7 if len(away) > cap else 0.15)
            bid = self._bid(
                bidder, heat, goes_home, state.board.placed.get(c) if c == kicked else None
            )
            done.add(c)
            if bid:
                board = board.after({c: bid.place, **dict.fromkeys(bid.ejected)})
                waiting += sorted(bid.ejected)
                away = (away | bid.ejected) - ({c} if bid.place == home[c] else set())
        before = state.board.placed
        steps = {c: board.placed.get(c) for c in done if board.placed.get(c) != before.get(c)}
        if not steps or (outcome := assess(state.board, steps)).breaks:
            return None
        return _State(outcome.after, state.cost + outcome.total, frozenset(away))

    def _ruin(self, state: _State, cap: int) -> tuple[list[int], int | None]:
        """The classes to lift, the last to be placed first, and one that must go somewhere new."""
        random, away = self.random, sorted(state.away)
        if state.unplaced and random.random() < 0.9:
            return [random.choice(state.unplaced)], None
        has_room = len(away) < cap
        kicked = self._bystander(state) if random.random() < (0.75 if has_room else 0.3) else None
        count = random.choice([0, 0, 0, 1] if has_room and kicked is not None else [1, 1, 2, 3])
        lifted = random.sample(away, min(count, len(away)))
        if kicked is not None:
            return [*lifted, kicked], kicked
        return lifted, lifted[-1] if lifted and random.random() < 0.4 else None

    def _bystander(self, state: _State) -> int | None:
        """One that shares a cost with a moved class, or, for the term, any that has a cost."""
        near = tally(state.board, state.away)
        classes = [c for pair in near.clashes for c in pair]
        classes += (c for fault in near.faults.values() for c in fault.violation.classes)
        burdens = dict.fromkeys(classes, 1.0)
        if self.case.lasting and (not burdens or self.random.random() < 0.6):
            burdens = self._burdens
        free = [c for c in burdens if c not in state.away and self.case.can_move(c)]
        return self.random.choices(free, [burdens[c] for c in free])[0] if free else None

    def _costly_classes(self) -> dict[int, float]:
        """About the most that each class could save by moving."""
        problem, whole, burdens = self.case.problem, self.case.tally, Counter[int]()
        weights = problem.weights
        for c, (time, room) in whole.penalties.items():
            item = problem.classes[c]
            time -= min((penalty for _, penalty in item.times), default=0)
            room -= item.room_count * min((penalty for _, penalty in item.rooms), default=0)
            burdens.update({c: weights.time * time + weights.room * room})
        for pair, clash in whole.clashes.items():
            burdens.update(dict.fromkeys(pair, weights.student * clash.cost))
        for violation, _ in whole.faults.values():
            cost = weights.distribution * (violation.penalty or 0)
            burdens.update(dict.fromkeys(violation.classes, cost))
        return {c: cost for c, cost in burdens.items() if cost > TOLERANCE}

    def _bid(
        self, bidder: Bidder, heat: float, goes_home: bool, shunned: Placement | None
    ) -> Bid | None:
        c, home, pin = bidder.c, self.case.home[bidder.c], bidder.item.pinned
        only = pin or (home if goes_home and c not in self.case.forced else None)

        def surcharge(place: Placement) -> float:
            if place == shunned or only not in (None, place) or self.case.is_banned(c, place):
                return math.inf
            return 0 if place == home else heat

        return bidder.best([only.time] if only else self._times(bidder), heat, surcharge)

    def _times(self, bidder: Bidder) -> list[Time]:
        """All times are ranked once for each class, since few classes move between two steps."""
        if bidder.c not in self._rankings:
            outlooks = [o for o in map(bidder.outlook, bidder.times) if all(o.obstacles)]
            outlooks.sort(key=lambda o: o.cost + 4 * self._unit * len(set(o.obstacles)))
            self._rankings[bidder.c] = [o.place.time for o in outlooks]
        ranking, home = self._rankings[bidder.c], self.case.home[bidder.c]
        rest = ranking[SHORTLIST:]
        if self.front.fewest is not None:
            rest = self.random.sample(rest, min(OUTSIDERS, len(rest)))
        return list(dict.fromkeys([*ranking[:SHORTLIST], *rest, *([home.time] if home else [])]))
