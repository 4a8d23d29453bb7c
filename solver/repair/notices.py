"""Other departments' classes that a disruption hits. No repair may move them."""

from collections.abc import Iterator, Sequence

from solver.model import Placement, Problem, Timetable
from solver.repair.disruptions import (
    InstructorAway,
    PeriodLost,
    PlacementForbidden,
    Restriction,
    RoomClosed,
    when_of,
)
from solver.repair.frame import from_date, on_dates
from solver.repair.results import Obstacle
from solver.scoring.wording import placement_words


def find_notices(
    term: Problem, timetable: Timetable, restrictions: Sequence[Restriction], since: int
) -> Iterator[Obstacle]:
    times = [on_dates(when_of(one).time(term.weeks), from_date(since)) for one in restrictions]
    for c, item in enumerate(term.classes):
        if not item.committed or not (here := item.pinned or timetable.placements[c]):
            continue
        for one, time in zip(restrictions, times, strict=True):
            if here.time.overlaps(time) and (trouble := _trouble(term, one, c, here)):
                meets = f"{item.name} meets {placement_words(term, here)}, but {trouble}"
                yield Obstacle(
                    f"{meets}. It is another department's class: ask them to move it", (c,)
                )


def _trouble(term: Problem, restriction: Restriction, c: int, here: Placement) -> str | None:
    match restriction:
        case RoomClosed(r) if r in here.rooms:
            return f"room {term.rooms[r].name} is closed"
        case InstructorAway(i) if i in term.classes[c].instructors:
            return f"{term.instructors[i].name} is away"
        case PeriodLost():
            return "that period is lost"
        case PlacementForbidden(classes, room) if c in classes and room in (None, *here.rooms):
            return "that is no longer allowed"
    return None
