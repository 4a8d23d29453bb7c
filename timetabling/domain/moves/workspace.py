"""A version at one revision, in memory."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from solver import Breach, Placement, Problem
from solver.editing import Board, Fault, Outcome, Seats, Steps, Tally, assess
from solver.scoring.distribution import at_fault
from solver.scoring.scorer import tidy
from timetabling.domain.dated.faults import dated_faults, is_real
from timetabling.domain.dated.meetings import Dated
from timetabling.domain.moves.register import Register
from timetabling.domain.problems import TermProblem
from timetabling.domain.versions.pins import PinState
from timetabling.models import Move

Pair = tuple[int, int]


@dataclass(frozen=True, kw_only=True)
class Workspace:
    """It never changes, so requests share it. Classes are the problem's indexes.

    `build` names the term's data that it was built from, and `last_edit` is the latest entry
    of the term's history, which may be one that needs no new build, such as a pin.
    """

    register: Register
    board: Board
    whole: Tally
    dated: Dated
    revision: int
    build: str
    last_edit: int
    pins: dict[int, Placement | None]
    by_hand: frozenset[int]
    overriders: dict[str, str]  # by a fault's key

    @property
    def built(self) -> TermProblem:
        return self.register.built

    @property
    def problem(self) -> Problem:
        return self.board.problem

    @property
    def epoch(self) -> str:
        return f"{self.build}.{self.last_edit}"

    def pin_state(self, c: int) -> PinState | None:
        if c not in self.pins:
            return None
        return "here" if self.pins[c] == self.board.placed.get(c) else "elsewhere"

    @cached_property
    def figures(self) -> dict[str, Any]:
        return _figures(self.board, self._real_whole)

    @cached_property
    def _real_whole(self) -> Tally:
        return self._real(self.board, self.whole)

    def real(self, outcome: Outcome) -> Outcome:
        """The board knows regular placements. This takes the meetings on certain dates in."""
        if not self.dated:
            return outcome
        old = self._real(outcome.before, outcome.old, outcome.steps)
        return replace(outcome, old=old, new=self._real(outcome.after, outcome.new, outcome.steps))

    def _real(self, board: Board, part: Tally, about: Collection[int] | None = None) -> Tally:
        case = board.problem, board.placed, self.dated
        faults = {key: f for key, f in part.faults.items() if is_real(*case, f.violation)}
        faults |= {fault.key: fault for fault in map(Fault, dated_faults(*case, about))}
        return replace(part, faults=faults)

    @cached_property
    def faults(self) -> dict[int, list[Fault]]:
        """Of each class that breaks a rule, hard or soft. Being unplaced is not listed."""
        found = defaultdict(list)
        for fault in self._real_whole.faults.values():
            if fault.violation.breach != Breach.UNPLACED:
                for c in at_fault(self.problem, fault.violation, self.board.placed):
                    found[c].append(fault)
        return dict(found)

    @cached_property
    def conflicts(self) -> dict[int, dict[Pair, float]]:
        """Of each class that has any, with the students in each."""
        found: dict[int, dict[Pair, float]] = defaultdict(dict)
        for pair in self.whole.clashes:
            found[pair[0]][pair] = found[pair[1]][pair] = head_count(self.board, pair)
        return dict(found)

    def changes_of(self, move: Move, *, backwards: bool = False) -> tuple[Steps, Seats]:
        """What a logged move did, or would undo, as far as its rows still exist."""
        register, side = self.register, -2 if backwards else -1
        steps = {
            register.classes[step[0]]: register.placement(step[side])
            for step in move.steps
            if step[0] in register.classes
        }
        seats = {
            (register.students[s[0]], register.courses[s[1]]): register.known_classes(s[side])
            for s in move.seats
            if s[0] in register.students and s[1] in register.courses
        }
        return steps, seats

    def after(self, move: Move) -> "Workspace":
        outcome = assess(self.board, *self.changes_of(move))
        marked = (pk for pk, _, place in move.steps if place and place["by_hand"])
        return replace(
            self,
            board=outcome.after,
            whole=outcome.carry(self.whole),
            revision=move.revision,
            by_hand=self.by_hand.difference(outcome.steps).union(
                self.register.known_classes(marked)
            ),
        )


def students_in(board: Board, pair: Pair) -> frozenset[int]:
    return board.attendees[pair[0]] & board.attendees[pair[1]]


def head_count(board: Board, pair: Pair, students: Iterable[int] | None = None) -> float:
    """A student counts in full, even where an optional course lessens the cost."""
    if students is None:
        if pair not in board.head_counts:
            board.head_counts[pair] = head_count(board, pair, students_in(board, pair))
        return board.head_counts[pair]
    count = 0.0
    for student in students:
        weights = [found.weight for c in pair if (found := board.links.request(student, c))]
        count += sum(weights) / len(weights) if weights else 1
    return tidy(count)


def delta_of(outcome: Outcome) -> dict[str, Any]:
    unplaced = len(outcome.before.placed) - len(outcome.after.placed)
    conflicts = _conflicts(outcome.after, outcome.new) - _conflicts(outcome.before, outcome.old)
    return _named(outcome.total, outcome.hard, unplaced, conflicts, outcome.costs)


def _figures(board: Board, whole: Tally) -> dict[str, Any]:
    costs, weights = whole.costs(board.problem), board.problem.weights
    total = sum(getattr(weights, name) * cost for name, cost in costs.items())
    unplaced = len(board.problem.classes) - len(board.placed)
    return _named(total, whole.hard, unplaced, _conflicts(board, whole), costs)


def _conflicts(board: Board, part: Tally) -> float:
    return sum(head_count(board, pair) for pair in part.clashes)


def _named(
    total: float, hard: int, unplaced: int, conflicts: float, costs: dict[str, float]
) -> dict[str, Any]:
    return {
        "total": tidy(total),
        "hard": hard,
        "broken": hard - unplaced,
        "unplaced": unplaced,
        "conflicts": tidy(conflicts),
        "costs": {name: tidy(cost) for name, cost in costs.items()},
    }
