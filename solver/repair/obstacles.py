"""Why there is no repair, in words."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from solver.exact import Contradiction, diagnose
from solver.exact.wording import describe
from solver.model import Timetable
from solver.repair.budget import Budget
from solver.repair.case import Case
from solver.repair.front import Front
from solver.repair.modelling import steps_of
from solver.repair.results import Obstacle
from solver.scoring.blockers import FREE, find_blockers
from solver.scoring.wording import class_names

MOST_CLASSES, MOST_REASONS = 5, 3


def find_contradiction(front: Front, budget: Budget) -> Contradiction | None:
    """The search for one may come upon a repair instead."""
    case = front.case
    found = diagnose(case.problem, budget.seconds, start=_lifted(case), cancelled=budget.over)
    if found.timetable:
        front.offer(steps_of(case, found.timetable))
    return found.contradiction


def explain(case: Case, contradiction: Contradiction | None) -> tuple[Obstacle, ...]:
    found = _contradicted(case, contradiction) if contradiction else _blocked(case)
    return tuple(dict.fromkeys(found))


def _lifted(case: Case, more: Collection[int] = ()) -> Timetable:
    gone = case.forced.union(more)
    return Timetable(tuple(None if c in gone else here for c, here in enumerate(case.home)))


def _contradicted(case: Case, contradiction: Contradiction) -> Iterator[Obstacle]:
    classes = contradiction.classes
    verdict = "has no time and room left" if len(classes) == 1 else "cannot all be placed"
    yield Obstacle(f"{class_names(case.problem, classes)} {verdict}", classes)
    for note in dict.fromkeys(note for c in classes for note in case.notes[c]):
        yield Obstacle(note, tuple(c for c in classes if note in case.notes[c]))
    for requirement in contradiction.requirements:
        yield Obstacle(describe(case.problem, requirement), requirement.classes)


def _blocked(case: Case) -> Iterator[Obstacle]:
    """What rules out the places of the classes that must move, while the others stay."""
    lifted = _lifted(case, [c for c in case.disturbed if not case.problem.classes[c].committed])
    blockers = find_blockers(replace(case.problem, students=()), lifted, lambda *_: 0, seconds=0.5)
    stuck_first = sorted(
        blockers, key=lambda c: blockers[c][0].message == FREE and c not in case.bans
    )
    for c in stuck_first[:MOST_CLASSES]:
        name = case.problem.classes[c].name
        yield Obstacle(f"{name} cannot stay as it is", (c,))
        yield from (Obstacle(note, (c,)) for note in case.notes[c])
        for blocker in [b for b in blockers[c] if b.message != FREE][:MOST_REASONS]:
            yield Obstacle(f"{name}: {blocker.message}", (c, *blocker.classes))
