"""The part of the score that some classes and students have a share in."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.editing.board import Board
from solver.model import Problem
from solver.model.time import SLOT_MINUTES
from solver.model.weights import CRITERIA
from solver.scoring.distribution import check_rule, excess
from solver.scoring.people import check_cohort, check_instructor
from solver.scoring.placements import check_placement, check_room, option_penalties
from solver.scoring.report import Breach, Violation
from solver.scoring.scorer import criterion_of
from solver.scoring.students import (
    check_limit,
    check_student,
    conflict_factor,
    courses_amiss,
    find_conflicts,
)

Pair = tuple[int, int]
# The other kinds are judged once for each time, whatever the rooms.
ROOM_KINDS = frozenset(
    {
        *("AvoidRooms", "BackToBackInRoom", "DifferentRoom", "DoubleLessons", "MaxRooms"),
        *("MeetTogether", "MinSeats", "NotBackToBackInRoom", "SameAttendees", "SameRoom"),
        "StayInBuilding",
    }
)


class Fault(NamedTuple):
    """`extent` tells whether a violation that stays has become worse."""

    violation: Violation
    extent: float = 1

    @property
    def key(self) -> tuple[object, ...]:
        found = self.violation
        # The words of these hold a count, which may change while the fault stays.
        counted = found.breach in (Breach.OVER_LIMIT, Breach.SECTIONING)
        return (
            found.breach,
            found.classes,
            found.subject,
            self.hard,
            "" if counted else found.message,
        )

    @property
    def hard(self) -> bool:
        return self.violation.penalty is None


class Clash(NamedTuple):
    """A student conflict, and its cost before the criterion's weight."""

    cost: float
    by_distance: bool


@dataclass(frozen=True)
class Tally:
    faults: dict[object, Fault]
    clashes: dict[Pair, Clash]
    penalties: dict[int, tuple[float, float]]  # of each placed class: for its time and its rooms

    def costs(self, problem: Problem) -> dict[str, float]:
        costs = dict.fromkeys(CRITERIA, 0.0)
        for time, room in self.penalties.values():
            costs["time"] += time
            costs["room"] += room
        for violation, _ in self.faults.values():
            if violation.penalty is not None:
                costs[criterion_of(problem, violation)] += violation.penalty
        costs["student"] += sum(clash.cost for clash in self.clashes.values())
        return costs

    @property
    def hard(self) -> int:
        return sum(fault.hard for fault in self.faults.values())


@dataclass
class AnyRooms:
    """What is known of boards that differ only in the rooms of the moved classes."""

    rules: dict[int, Fault | None] = field(default_factory=dict)
    near: dict[int, list[tuple[Pair, Clash]]] = field(default_factory=dict)


def tally(
    board: Board,
    moved: Collection[int],
    reseated: Collection[int] = (),
    known: AnyRooms | None = None,
) -> Tally:
    """All that can change when some classes are moved, and others gain or lose students."""
    every, known = {*moved, *reseated}, known or AnyRooms()
    faults = [*_placement_faults(board, moved, known), *_limit_faults(board, every)]
    clashes = {pair: clash for c in every for pair, clash in _clashes(board, c, known)}
    return Tally(keyed(faults), clashes, _penalties(board, moved))


def survey(board: Board) -> Tally:
    """The whole timetable's."""
    problem, classes = board.problem, range(len(board.problem.classes))
    faults = [
        *_placement_faults(board, classes, AnyRooms()),
        *_limit_faults(board, classes),
        *student_faults(board, range(len(problem.students))),
    ]
    clashes = {
        found.classes: _clash(problem, found.classes, found.weight, found.by_distance)
        for found in find_conflicts(problem, board.placed, board.given)
    }
    return Tally(keyed(faults), clashes, _penalties(board, classes))


def keyed(faults: Iterable[Fault]) -> dict[object, Fault]:
    return {fault.key: fault for fault in faults}


def student_faults(board: Board, students: Iterable[int]) -> Iterator[Fault]:
    for student in students:
        given = board.given[student]
        for violation in check_student(board.problem, student, given, board.links.whole):
            if violation.classes:
                yield Fault(violation)
            elif amiss := courses_amiss(board.problem, student, given, board.placed):
                yield Fault(violation, amiss)


def room_violations(board: Board, c: int) -> Iterator[Violation]:
    """Those that share a room fit it or not as a group, so the class brings its group along."""
    problem, placed, here = board.problem, board.placed, board.placed.get(c)
    for r in here.rooms if here else ():
        overlaps = placed[c].time.overlaps
        for other in board.occupants[r] if problem.rooms[r].exclusive else ():
            at_once = overlaps(placed[other].time) and other != c
            if at_once and (pair := _ordered(c, other)) not in problem.may_share_room:
                yield from check_room(problem, placed, r, list(pair))
    group = board.links.sharers.get(c, frozenset())
    for r in {r for other in group if other in placed for r in placed[other].rooms}:
        if problem.rooms[r].exclusive:
            yield from check_room(problem, placed, r, sorted(group & board.occupants[r]))


def _placement_faults(board: Board, classes: Collection[int], known: AnyRooms) -> Iterator[Fault]:
    problem, placed = board.problem, board.placed
    for c in classes:
        own = check_placement(problem, c, placed.get(c))
        yield from (Fault(found) for found in own if found.breach != Breach.MOVED_PIN)
        yield from map(Fault, room_violations(board, c))
        yield from (Fault(found) for found in _people(board, c) if found)
    for index in sorted({index for c in classes for index in board.links.rules[c]}):
        if index not in known.rules or problem.rules[index].kind in ROOM_KINDS:
            broken = excess(problem, problem.rules[index], placed)
            violation = check_rule(problem, index, broken)
            known.rules[index] = Fault(violation, broken) if violation else None
        if fault := known.rules[index]:
            yield fault


def _people(board: Board, c: int) -> Iterator[Violation | None]:
    problem = board.problem
    for i in problem.classes[c].instructors:
        for pair in _pairs(board, c, problem.taught_by[i]):
            yield check_instructor(problem, board.placed, i, pair)
    mates = board.links.cohort_mates(c)
    for pair in _pairs(board, c, mates):
        yield check_cohort(problem, board.placed, mates[sum(pair) - c], pair)


def _limit_faults(board: Board, classes: Iterable[int]) -> Iterator[Fault]:
    for c in classes:
        here, load = board.placed.get(c), board.load.get(c, 0)
        if violation := check_limit(board.problem, c, here, load, board.links.extra[c]):
            yield Fault(violation, load - board.problem.seats(c, here.rooms if here else ()))


def _near(board: Board, c: int) -> Iterator[tuple[Pair, Clash]]:
    """The class's conflicts, with those that it would have in rooms far enough apart."""
    placed, reach = board.placed, board.links.longest_walk / SLOT_MINUTES
    opens, closes = placed[c].time.start - reach, placed[c].time.end + reach
    near = [
        other
        for other in board.shared(c)
        if (there := placed.get(other)) and there.time.start < closes and there.time.end > opens
    ]
    for a, b in _pairs(board, c, near):
        by_distance = not placed[a].time.overlaps(placed[b].time)
        yield (a, b), _clash(board.problem, (a, b), board.shared(c)[a + b - c], by_distance)


def _clashes(board: Board, c: int, known: AnyRooms) -> Iterator[tuple[Pair, Clash]]:
    problem, placed = board.problem, board.placed
    if c not in placed:
        return
    if c not in known.near:
        known.near[c] = list(_near(board, c))
    for (a, b), clash in known.near[c]:
        if not clash.by_distance or not problem.can_attend_both(placed[a], placed[b]):
            yield (a, b), clash


def _clash(problem: Problem, pair: Pair, weight: float, by_distance: bool) -> Clash:
    return Clash(weight * conflict_factor(problem, *pair, by_distance), by_distance)


def _pairs(board: Board, c: int, others: Iterable[int]) -> list[Pair]:
    """With those that meet on one of its dates. Two committed classes are not our business."""
    placed, items = board.placed, board.problem.classes
    dates = placed[c].time.meetings if c in placed else 0
    return [
        _ordered(c, other)
        for other in others
        if other in placed and placed[other].time.meetings & dates and other != c
        if not (items[c].committed and items[other].committed)
    ]


def _ordered(a: int, b: int) -> Pair:
    return (a, b) if a < b else (b, a)


def _penalties(board: Board, classes: Iterable[int]) -> dict[int, tuple[float, float]]:
    placed = board.placed
    return {c: option_penalties(board.problem, c, placed[c]) for c in classes if c in placed}
