"""What a repair adds to an exact model."""

from collections.abc import Iterable

from ortools.sat.python.cp_model import LinearExpr

from solver.exact import Model
from solver.exact.logic import Limit, Lit, negated
from solver.model import Placement, Timetable
from solver.repair.case import Case
from solver.repair.twins import Steps


def size_of(case: Case, classes: Iterable[int]) -> int:
    items = (case.problem.classes[c] for c in classes)
    return sum(len(item.times) * max(1, len(item.rooms)) for item in items if not item.committed)


def at(model: Model, c: int, place: Placement | None) -> Lit:
    """Whether the class is there."""
    if place is None or len(place.rooms) != model.room_count[c]:
        return False
    if len(place.rooms) == 1:
        return model.both(c).get((place.time, place.rooms[0]), False)
    rooms = (model.rooms[c].get(r, False) for r in place.rooms)
    return model.all_of([model.times[c].get(place.time, False), *rooms])


def forbid_bans(model: Model, case: Case) -> None:
    for c in (c for c in model.present(case.bans) if c not in model.fixed):
        for room, banned in case.bans[c]:
            then = (literal for time, literal in model.times[c].items() if time.overlaps(banned))
            model.enforce(Limit([model.rooms[c].get(room, False), *then], 1))


def changes_in(model: Model, case: Case) -> LinearExpr:
    """Twins need no care: the best way of naming them is among the solutions."""
    free = (c for c in model.times if c not in model.fixed)
    return LinearExpr.sum([negated(at(model, c, case.home[c])) for c in free])


def steps_of(case: Case, timetable: Timetable) -> Steps:
    placed = enumerate(timetable.placements)
    return {c: here for c, here in placed if here and here != case.home[c]}
