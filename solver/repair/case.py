"""A disrupted problem, and the timetable to stay close to."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from solver.editing import Board, Tally, survey
from solver.model import Class, Placement, Problem
from solver.repair.effects import Effects
from solver.repair.twins import find_twins
from solver.rules import KINDS
from solver.scoring import Breach, Violation
from solver.scoring.distribution import excess
from solver.scoring.placements import check_placement
from solver.scoring.students import check_limit

# No move mends these: a room that is too small for a class's students is not among its options.
OF_STUDENTS = (Breach.OVER_LIMIT, Breach.SECTIONING)


class Case:
    """The `forced` classes cannot stay at `home`, whatever the others do.

    The `disturbed` are those, and all that break a hard rule there.
    """

    def __init__(self, effects: Effects):
        frame, self.problem = effects.frame, effects.problem()
        self.bans, self.notes, self.lasting = dict(effects.bans), effects.notes, frame.lasting
        items = self.problem.classes
        given = zip(items, frame.timetable.placements, strict=True)
        self.home = tuple(item.pinned if item.committed else here for item, here in given)
        timetable = replace(frame.timetable, placements=self.home)
        if any(item.min_limit is not None for item in items):
            roomy = _with_enough_seats(Board(self.problem, timetable))
            self.problem = replace(self.problem, classes=tuple(roomy))
        self.problem = self._unpinned(effects.parted)
        self.board = Board(self.problem, timetable)
        self.twins = find_twins(self.board)
        self.tally = survey(self.board)
        self.cost = weighted(self.problem, self.tally)
        self.forced = {c for c, here in enumerate(self.home) if not self.allows(c, here)}
        troubles = self.troubles(self.board, self.tally)
        self.disturbed = self.forced.union(*troubles)
        self.least_changes = _least_changes(self.forced, troubles)

    def allows(self, c: int, place: Placement | None) -> bool:
        """Whether the class could be there if it were alone."""
        if place is None or any(check_placement(self.problem, c, place)):
            return False
        return not self.is_banned(c, place)

    def is_banned(self, c: int, place: Placement) -> bool:
        bans = () if self.problem.classes[c].committed else self.bans.get(c, ())
        return any(room in place.rooms and time.overlaps(place.time) for room, time in bans)

    def can_move(self, c: int) -> bool:
        return self.problem.classes[c].pinned is None

    def troubles(self, board: Board, whole: Tally) -> list[tuple[int, ...]]:
        """Sets of classes that break a hard rule, so that one of each must move."""
        return [
            classes
            for violation, _ in whole.faults.values()
            if violation.penalty is None and violation.breach not in (*OF_STUDENTS, Breach.UNPLACED)
            for classes in _culprits(board, violation)
        ]

    def _unpinned(self, parted: list[tuple[int, int]]) -> Problem:
        """A pin gives way where it is itself ruled out, or two pins may no longer overlap."""
        items = self.problem.classes
        pins = {c: item.pinned for c, item in enumerate(items) if item.pinned}
        hit = {c for c, pin in pins.items() if not self.allows(c, pin)}
        for a, b in parted:
            if a in pins and b in pins and pins[a].time.overlaps(pins[b].time):
                hit.update((a, b))
        freed = (
            replace(item, pinned=None) if c in hit and not item.committed else item
            for c, item in enumerate(items)
        )
        return replace(self.problem, classes=tuple(freed))


def weighted(problem: Problem, whole: Tally) -> float:
    return sum(getattr(problem.weights, name) * cost for name, cost in whole.costs(problem).items())


def _culprits(board: Board, violation: Violation) -> list[tuple[int, ...]]:
    problem, placed = board.problem, board.placed
    if violation.breach is Breach.RULE and violation.subject is not None:
        rule = problem.rules[violation.subject]
        kind, members = KINDS[rule.kind], [c for c in rule.classes if c in placed]
        if kind.single or kind.pair:
            sets = combinations(members, 2 if kind.pair else 1)
            return [some for some in sets if excess(problem, replace(rule, classes=some), placed)]
    return [violation.classes]


def _least_changes(forced: set[int], troubles: list[tuple[int, ...]]) -> int:
    """A bound: the forced classes, and one for each trouble that has classes of its own."""
    taken, more = set(forced), 0
    for classes in sorted(troubles, key=len):
        if taken.isdisjoint(classes):
            taken.update(classes)
            more += 1
    return len(forced) + more


def _with_enough_seats(board: Board) -> Iterator[Class]:
    """Students stay in their classes, so a class keeps only the rooms that hold them."""
    problem = board.problem

    def is_cramped(c: int, r: int) -> bool:
        place = Placement(problem.classes[c].times[0].time, (r,))
        over = check_limit(problem, c, place, board.load.get(c, 0), board.links.extra[c])
        return bool(over) and problem.seats(c, (r,)) < problem.classes[c].limit

    for c, item in enumerate(problem.classes):
        if item.min_limit is None or not item.times:
            yield item
        else:
            yield replace(item, rooms=tuple(o for o in item.rooms if not is_cramped(c, o.room)))
