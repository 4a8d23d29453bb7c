"""Why a scenario leaves a class without a place."""

from solver.capacity.effort import Found
from solver.capacity.hours import finish, times_of
from solver.capacity.questions import Scenario
from solver.capacity.results import Unplaced
from solver.model import Problem
from solver.model.time import clock_of
from solver.scoring.blockers import find_blockers
from solver.scoring.wording import room_names

EXPLAINING_SECONDS = 1
MOST_REASONS = 3


def unplaced_of(term: Problem, scenario: Scenario, found: Found) -> tuple[Unplaced, ...]:
    blockers = find_blockers(found.problem, found.timetable, lambda *_: 0, EXPLAINING_SECONDS)
    entries = []
    for c, own in blockers.items():
        certain = _lack_of_options(term, scenario, found.problem, c)
        reasons = certain or [blocker.message for blocker in own[:MOST_REASONS]]
        entries.append(Unplaced(c, tuple(reasons), bool(certain)))
    return tuple(sorted(entries, key=lambda entry: not entry.certain))


def _lack_of_options(term: Problem, scenario: Scenario, problem: Problem, c: int) -> list[str]:
    before, item, reasons = term.classes[c], problem.classes[c], []
    if not item.times and times_of(before):
        earliest = min(finish(time) for time in times_of(before) + [t for t, _ in before.times])
        reasons.append(f"Its earliest time ends at {clock_of(earliest)}")
    if len(item.rooms) < item.room_count <= len(before.rooms):
        lost = sorted({r for r, _ in before.rooms} - {r for r, _ in item.rooms})
        if closed := [r for r in lost if r in scenario.closed]:
            reasons.append(f"It depends on rooms that close: {room_names(term, closed)}")
        if small := [r for r in lost if r not in scenario.closed]:
            largest = max(small, key=lambda r: term.rooms[r].capacity)
            room = term.rooms[largest]
            need = problem.space_needed(c)
            reasons.append(f"It needs {need} seats, and outgrows {room.name} with {room.capacity}")
    return reasons
