"""A curve within one frame, and its points as timetables of the term."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from solver.editing import Board
from solver.model import Placement, Problem
from solver.repair.case import Case
from solver.repair.curve import Curve
from solver.repair.disruptions import PlacementForbidden, Restriction
from solver.repair.effects import Effects
from solver.repair.frame import Frame, only_on
from solver.repair.front import Found, Front
from solver.repair.obstacles import explain
from solver.repair.results import Move, Obstacle, Point
from solver.repair.twins import find_twins
from solver.scoring import score
from solver.scoring.scorer import tidy


class Stage:
    """It goes on from `start`: the timetable as it was, or a point of an earlier stage."""

    def __init__(
        self,
        term: Problem,
        start: Point,
        frame: Frame,
        restrictions: Sequence[Restriction],
        extra_changes: int,
        seed: int,
        report: Callable[["Stage"], None],
    ):
        self.start, self.frame = start, frame
        forbids = any(isinstance(one, PlacementForbidden) for one in restrictions)
        effects = Effects(term, frame, find_twins(Board(term, start.timetable)) if forbids else {})
        for restriction in restrictions:
            effects.apply(restriction)
        self.front, self._exact = Front(Case(effects), extra_changes), not effects.too_strict
        self.curve = Curve(self.front, seed, lambda: report(self))
        whole = frame.problem is term
        self._undisturbed = start.total if whole else score(frame.problem, frame.timetable).total

    @property
    def impossible(self) -> bool:
        return self._exact and self.curve.impossible

    def points(self) -> list[Point]:
        return [self._point(found) for found in self.front.points]

    def obstacles(self) -> tuple[Obstacle, ...]:
        return tuple(
            Obstacle(message, tuple(dict.fromkeys(self.frame.owner[c] for c in classes)))
            for message, classes in explain(self.front.case, self.curve.contradiction)
        )

    def _point(self, found: Found) -> Point:
        start, frame, changes = self.start, self.frame, len(found.steps)
        moves = [frame.move(c, place) for c, place in found.steps.items()]
        regular = list(start.timetable.placements)
        for move in moves:
            regular[move.klass] = frame.regular(move)
        moves_so_far = (*start.moves, *moves)
        floor = self.front.floor if self._exact else self.front.case.least_changes
        return Point(
            moves=moves_so_far,
            total=tidy(start.total + frame.share * (found.cost - self._undisturbed)),
            timetable=replace(start.timetable, placements=tuple(regular)),
            parts={
                c: parts
                for c, parts in {**start.parts, **_parts(start, moves)}.items()
                if parts != (regular[c],)
            },
            fewest_proven=changes == floor,
            cost_proven=self._exact and self.front.is_cheapest(found),
        )


def _parts(start: Point, moves: Sequence[Move]) -> Mapping[int, tuple[Placement, ...]]:
    """For each moved class: the meetings that are left of what it had, then the new ones."""
    of_class = defaultdict(list)
    for move in moves:
        of_class[move.klass].append(move)
    parts = {}
    for c, own in of_class.items():
        had = start.parts.get(c) or filter(None, [start.timetable.placements[c]])
        gone = sum(move.before.time.meetings for move in own if move.before)
        kept = (only_on(place, ~gone) for place in had if place.time.meetings & ~gone)
        parts[c] = (*kept, *(move.after for move in own))
    return parts
