"""Which rooms can go together: the least needed first, several at a time while that works."""

import math
from collections.abc import Callable, Collection

from solver.capacity.attempts import MOST_CELLS, attempt, cells
from solver.capacity.changes import without_rooms
from solver.capacity.effort import Effort, Found
from solver.capacity.pressure import Pressure
from solver.capacity.results import Kept
from solver.model import Problem
from solver.model.time import mask_of
from solver.scoring.wording import class_names

TRIES = 12  # one try may take this fraction of the time for all


class GivingUp:
    """`steps` has, for each room in `gone`, a timetable without it and those before it."""

    def __init__(self, first: Found, candidates: Collection[int]):
        self.first, self.pressure = first, Pressure(first.problem)
        self.waiting, self.gone, self.steps = set(candidates), list[int](), list[Found]()
        self._kept: dict[int, Kept] = {}

    @property
    def last(self) -> Found:
        return self.steps[-1] if self.steps else self.first

    def kept(self) -> tuple[Kept, ...]:
        """All proofs hold for the last step."""
        gone, kept = mask_of(self.gone), []
        for r in sorted(self.waiting | self._kept.keys()):
            unproven = self._kept.get(r) or self._untried(r, gone)
            kept.append(self.pressure.why_needed(r, gone) or unproven)
        return tuple(kept)

    def _untried(self, room: int, gone: int) -> Kept:
        fullness = self.pressure.worst(room, gone)[0]
        reason = f"Not tried in time. Without it, rooms like it would be {fullness:.0%} full"
        return Kept(room, reason, (), False)

    def run(self, effort: Effort, tell: Callable[[], None]) -> None:
        seconds, size = max(effort.left / TRIES, 1), max(1, len(self.waiting) // 16)
        while not effort.stopped() and (batch := self._easiest(size)):
            if self._try(batch, effort.within(seconds)):
                tell()
            else:
                size = max(1, len(batch) // 3)

    def _easiest(self, size: int) -> list[int]:
        batch, pressure = list[int](), self.pressure
        while len(batch) < size:
            gone = mask_of([*self.gone, *batch])
            free = [r for r in self.waiting - {*batch} if not pressure.why_needed(r, gone)]
            if not free:
                break
            rooms = self.first.problem.rooms
            batch.append(
                min(free, key=lambda r: (pressure.worst(r, gone)[0], -rooms[r].capacity, r))
            )
        return batch

    def _try(self, batch: list[int], effort: Effort) -> bool:
        problem, start = without_rooms(self.last.problem, batch), self.last.timetable
        found: Found | None
        impossible = False
        if not any(r in batch for here in start.placements if here for r in here.rooms):
            found = self.last
        elif cells(problem) <= MOST_CELLS:
            found, impossible = attempt(problem, start, effort)
        else:
            found = effort.search(problem, start, enough=math.inf)
        if found and self._holds(found):
            self._doubt_proofs(problem)
            for count, room in enumerate(batch, 1):
                self.gone.append(room)
                fewer = problem if count == len(batch) else without_rooms(self.last.problem, [room])
                self.steps.append(found._replace(problem=fewer))
            self.waiting -= {*batch}
            return True
        if len(batch) == 1 and not effort.cancelled():
            self.waiting -= {*batch}
            self._kept[batch[0]] = _refusal(batch[0], found, impossible)
        return False

    def _doubt_proofs(self, after: Problem) -> None:
        """A proof holds with more rooms gone, unless a pin has given way with its room."""
        classes = zip(self.last.problem.classes, after.classes, strict=True)
        if any(old.pinned != new.pinned for old, new in classes):
            self.waiting |= {r for r, kept in self._kept.items() if kept.proven}
            self._kept = {r: kept for r, kept in self._kept.items() if not kept.proven}

    def _holds(self, found: Found) -> bool:
        """Every class is placed, and no more students lack a seat than with all the rooms."""
        return not found.faults and found.score.hard <= self.first.score.hard

    def improve(self, count: int, found: Found) -> None:
        """A timetable without the first `count` rooms serves every step up to there."""
        for k, step in enumerate(self.steps[:count]):
            if self._holds(found) and found.rank < step.rank:
                self.steps[k] = found._replace(problem=step.problem)


def _refusal(room: int, found: Found | None, impossible: bool) -> Kept:
    if impossible:
        return Kept(room, "The hard rules leave no complete timetable without it", (), True)
    if found and (unplaced := tuple(found.timetable.unplaced)):
        reason = f"Without it, the search found no place for {class_names(found.problem, unplaced)}"
        return Kept(room, reason, unplaced, False)
    return Kept(room, "The search found no complete timetable without it", (), False)
