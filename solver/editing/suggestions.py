"""Chains of up to three moves that break no hard rule, found best first.

A move may displace classes that are in its way, or one that shares students with it. Each of
those then moves in turn.
"""

import heapq
import math
from collections.abc import Callable, Iterator
from itertools import count, islice, product
from time import monotonic
from typing import NamedTuple

from solver.editing.board import Board, Steps
from solver.editing.goals import Goal, Troubles
from solver.editing.outcome import Outcome, assess
from solver.editing.pricing import Offer, Pricer
from solver.editing.seating import ANYWHERE, with_students
from solver.model import Placement

MOST_MOVES = 3
MOST_SUGGESTIONS = 8
MOST_EXPANSIONS = 60
BRANCHES = 3  # of a chain that has begun
WAYS_TO_CLEAR = 4
FINALISTS = 40
MOVE_COST = 1  # so that the shorter of two equal chains is tried first


class Suggestions(NamedTuple):
    """`complete` is false if time ran out before the usual amount of search was done."""

    outcomes: list[Outcome]
    complete: bool


class _Chain(NamedTuple):
    promise: float  # its cost, if those still waiting find places as good as they had
    steps: dict[int, Placement]
    waiting: tuple[int, ...]


def suggest(
    board: Board,
    goal: Goal,
    movable: Callable[[int], bool] = lambda _: True,
    seconds: float = math.inf,
) -> Suggestions:
    """Best first, and no two that begin alike. Only `movable` classes are moved."""
    deadline, search = monotonic() + seconds, _Search(board, goal, movable)
    roots = [c for c in (goal.klass, *search.troubles.partners()) if search.may_move(c)]
    order = count()
    queue = [(-math.inf, next(order), _Chain(0, {}, (c,))) for c in roots]
    complete = True
    for _ in range(MOST_EXPANSIONS):
        if not queue:
            break
        for chain in search.extend(heapq.heappop(queue)[2]):
            heapq.heappush(queue, (chain.promise, next(order), chain))
        if queue and monotonic() > deadline:
            complete = False
            break
    return Suggestions(search.best(), complete)


class _Search:
    def __init__(self, board: Board, goal: Goal, movable: Callable[[int], bool]) -> None:
        self.origin, self.goal, self.movable = board, goal, movable
        self.troubles = Troubles(board, goal)
        self.seats = with_students(board, {goal.klass: ANYWHERE})
        self.board = board.after({}, self.seats)
        self.finished: list[_Chain] = []
        self._costs: dict[int, float] = {}

    def may_move(self, c: int) -> bool:
        return not self.board.problem.classes[c].committed and self.movable(c)

    def extend(self, chain: _Chain) -> list[_Chain]:
        """Place the first class that waits. Keep what is finished, and return what is not."""
        c, *rest = chain.waiting
        so_far = assess(self.board, {**chain.steps, **dict.fromkeys(chain.waiting)})
        base = so_far.total + sum(map(self._present_cost, rest)) + MOVE_COST * len(so_far.steps)
        pricer, spare = Pricer(so_far.after, c), MOST_MOVES - len(so_far.steps)
        found: list[_Chain] = []
        for time in pricer.times:
            if c == self.goal.klass and self.goal.time not in (None, time):
                continue
            seen = set()
            for offer in pricer.offers(time, spare):
                if not self._is_wanted(c, offer.place):
                    continue
                for displaced in self._ways_to_clear(offer, chain.steps, spare):
                    # At a time that was asked for, the rooms are what varies.
                    way = displaced, offer.place.rooms if self.goal.time and not chain.steps else ()
                    if way not in seen:
                        seen.add(way)
                        saved = sum(offer.rivals.get(o, 0) - MOVE_COST for o in displaced)
                        steps = chain.steps | {c: offer.place}
                        found.append(_Chain(base + offer.cost - saved, steps, (*rest, *displaced)))
        found.sort(key=lambda chain: chain.promise)
        most = BRANCHES if chain.steps else None
        self.finished += [chain for chain in found if not chain.waiting][:most]
        return [chain for chain in found if chain.waiting][:most]

    def _is_wanted(self, c: int, place: Placement) -> bool:
        if place == self.board.placed.get(c):
            return False
        return c != self.goal.klass or self.goal.allows(place)

    def _ways_to_clear(self, offer: Offer, moved: Steps, spare: int) -> Iterator[tuple[int, ...]]:
        choices = [
            [o for o in some if o not in moved and self.may_move(o)] for some in offer.obstacles
        ]
        for chosen in islice(product(*choices), WAYS_TO_CLEAR):
            if len(displaced := set(chosen)) > spare:
                continue
            yield tuple(sorted(displaced))
            rivals = [o for o in offer.rivals.keys() - displaced - moved.keys() if self.may_move(o)]
            if rivals and len(displaced) < spare:
                yield tuple(sorted({*displaced, max(rivals, key=offer.rivals.__getitem__)}))

    def _present_cost(self, c: int) -> float:
        if c not in self._costs:
            self._costs[c] = -assess(self.board, {c: None}).total
        return self._costs[c]

    def best(self) -> list[Outcome]:
        """Judge the finished chains exactly, keeping the best of those that begin alike."""
        self.finished.sort(key=lambda chain: chain.promise)
        singles = [chain for chain in self.finished if len(chain.steps) == 1]
        kept: dict[object, Outcome] = {}
        for chains in (singles, [chain for chain in self.finished if len(chain.steps) > 1]):
            self._judge(chains, kept)
        distinct = {frozenset(o.steps.items()): o for o in kept.values()}
        ranked = sorted(distinct.values(), key=_rank)
        chosen = ranked[:MOST_SUGGESTIONS]
        simplest = next((outcome for outcome in ranked if len(outcome.steps) == 1), None)
        if simplest and not any(outcome is simplest for outcome in chosen):
            chosen[-1] = simplest
        return chosen

    def _judge(self, chains: list[_Chain], kept: dict[object, Outcome]) -> None:
        taken: set[object] = set()
        fresh = (chain for chain in chains if self._likeness(chain) not in taken)
        for chain in islice(fresh, FINALISTS):
            outcome = assess(self.origin, chain.steps, self.seats)
            if outcome.breaks or not self.troubles.eased_by(outcome):
                continue
            taken.add(key := self._likeness(chain))
            if key not in kept or _rank(outcome) < _rank(kept[key]):
                kept[key] = outcome
            if len(taken) == MOST_SUGGESTIONS:
                break

    def _likeness(self, chain: _Chain) -> object:
        c, place = next(iter(chain.steps.items()))
        if self.goal.time:
            return place, frozenset(chain.steps)
        return c, place.time


def _rank(outcome: Outcome) -> tuple[int, float, int]:
    return outcome.hard, outcome.total, len(outcome.steps)
