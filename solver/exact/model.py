"""A CP-SAT model of the hard rules, over any freed set of classes."""

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import NamedTuple

from solver.exact.choices import Choices
from solver.exact.engine import Settings, run
from solver.exact.logic import Limit, Lit
from solver.exact.requirements import Requirement, limits_of
from solver.exact.resources import room_count_limits
from solver.model import Placement, Problem, Timetable


class Answer(NamedTuple):
    """A timetable that is `proven` is the best, and the lack of one that is proven is final."""

    timetable: Timetable | None
    proven: bool

    @property
    def impossible(self) -> bool:
        return self.proven and self.timetable is None


UNDECIDED = Answer(None, proven=False)


class Model(Choices):
    """The `free` classes choose among their options, and the others stay as in `around`.

    Those that stay should keep the hard rules among themselves. A class that is neither free nor
    placed is absent, and what it could mend is not asked for: so no timetable is ever ruled out
    that could be completed. `Costs.objective` prices it.
    """

    def __init__(self, problem: Problem, free: Collection[int], around: Timetable | None = None):
        freed, given = set(free), enumerate(around.placements if around else ())
        super().__init__(problem, sorted(freed), {c: p for c, p in given if p and c not in freed})

    def require(
        self, requirements: Iterable[Requirement], stopped: Callable[[], bool] = lambda: False
    ) -> bool:
        """Add the requirements. False means that it was stopped, and the model is of no use."""
        return self._add((limit for r in requirements for limit in limits_of(self, r)), stopped)

    def count_rooms(self, rooms: set[int], stopped: Callable[[], bool] = lambda: False) -> bool:
        """A small stand-in for these rooms' requirements: never more classes than rooms."""
        return self._add(room_count_limits(self, rooms), stopped)

    def _add(self, limits: Iterable[Limit], stopped: Callable[[], bool]) -> bool:
        for limit in limits:
            if stopped():
                return False
            self.enforce(limit)
        return True

    def hint(self, timetable: Timetable) -> None:
        """Have the search try these placements first."""
        for literal, value in self.hints(timetable):
            if literal is not True:
                self.cp.add_hint(literal, value)

    def hints(self, timetable: Timetable) -> Iterator[tuple[Lit, bool]]:
        for c in self.free:
            if placement := timetable.placements[c]:
                yield from ((v, time == placement.time) for time, v in self.times[c].items())
                yield from ((v, r in placement.rooms) for r, v in self.rooms[c].items())

    def solve(
        self,
        seconds: float,
        stopped: Callable[[], bool] = lambda: False,
        settings: Settings | None = None,
    ) -> Answer:
        engine, found, proven = run(self.cp, seconds, stopped, settings)
        return Answer(self.timetable(engine.boolean_value) if found else None, proven)

    def timetable(self, value: Callable[[Lit], bool]) -> Timetable:
        """The placements that a solution stands for. Students are not sectioned."""

        def placement(c: int) -> Placement | None:
            if c not in self.times:
                return None
            (time,) = (time for time, v in self.times[c].items() if value(v))
            return Placement(time, tuple(sorted(r for r, v in self.rooms[c].items() if value(v))))

        return Timetable(tuple(map(placement, range(len(self.problem.classes)))))
