"""What a suggestion must achieve."""

from dataclasses import dataclass

from solver.editing.board import Board
from solver.editing.outcome import Outcome
from solver.editing.tally import Tally, tally
from solver.model import Placement, Time
from solver.scoring.distribution import at_fault

MOST_PARTNERS = 3


@dataclass(frozen=True)
class Goal:
    """Place a class, or resolve one of its student conflicts or broken rules.

    With `other`, one that it has with that class. With `time` and perhaps `room`, make way for
    it there. A placed class with nothing to resolve is offered its next best places.
    """

    klass: int
    other: int | None = None
    time: Time | None = None
    room: int | None = None

    def allows(self, place: Placement) -> bool:
        return self.time in (None, place.time) and self.room in (None, *place.rooms)


class Troubles:
    """The conflicts and violations that a goal is about."""

    def __init__(self, board: Board, goal: Goal) -> None:
        self.goal, c = goal, goal.klass
        wanted = c in board.placed and goal.time is None and goal.room is None
        own = tally(board, [c]) if wanted else Tally({}, {}, {})
        self.clashes = [pair for pair in own.clashes if goal.other in (None, *pair)]
        self.clashes.sort(key=lambda pair: -own.clashes[pair].cost)
        self.faults: dict[object, tuple[int, ...]] = {}
        for key, fault in sorted(own.faults.items(), key=lambda item: not item[1].hard):
            classes = at_fault(board.problem, fault.violation, board.placed)
            if c in classes and goal.other in (None, *classes):
                self.faults[key] = classes
        hard = [key for key in self.faults if own.faults[key].hard]
        self.urgent = [self.faults[key] for key in hard]

    def partners(self) -> list[int]:
        """Classes that could move instead, the worst trouble's first."""
        groups = (*self.urgent, *self.clashes, *self.faults.values())
        others = (o for classes in groups for o in classes if o != self.goal.klass)
        wanted = (o for o in dict.fromkeys(others) if self.goal.other in (None, o))
        return list(wanted)[:MOST_PARTNERS]

    def eased_by(self, outcome: Outcome) -> bool:
        if not self.clashes and not self.faults:
            return self.goal.other is None
        old, new = outcome.old.clashes, outcome.new.clashes
        if any(pair in old and pair not in new for pair in self.clashes):
            return True
        return any(fault.key in self.faults for fault in outcome.removed)
