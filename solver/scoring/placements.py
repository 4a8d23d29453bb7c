"""Each class on its own, and classes that want the same room."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from solver.model import Class, Placement, Problem, Time, TimeOption
from solver.scoring.report import Breach, Violation
from solver.scoring.wording import class_names

Placed = dict[int, Placement]


def _option_at(item: Class, time: Time) -> TimeOption | None:
    start = time.start  # comparing whole times is slow
    for option in item.times:
        if option.time.start == start and option.time == time:
            return option
    return None


def option_penalties(problem: Problem, index: int, placement: Placement) -> tuple[float, float]:
    """The time and room penalties; what is not among the options has none."""
    item = problem.classes[index]
    if item.committed:
        return 0, 0
    option = _option_at(item, placement.time)
    time = option.penalty if option else 0
    return time, sum(penalty for room, penalty in item.rooms if room in placement.rooms)


def check_placement(problem: Problem, index: int, here: Placement | None) -> Iterator[Violation]:
    item, own = problem.classes[index], (index,)
    if here is None:
        yield Violation(Breach.UNPLACED, f"{item.name} is not placed", own)
        return
    if item.pinned is not None and here != item.pinned:
        yield Violation(Breach.MOVED_PIN, f"{item.name} is not where it is pinned", own)
    if item.committed:
        return
    if _option_at(item, here.time) is None:
        yield Violation(Breach.TIME_NOT_ALLOWED, f"{item.name} may not meet {here.time}", own)
    allowed = {room for room, _ in item.rooms}
    if len(set(here.rooms)) != item.room_count or not allowed.issuperset(here.rooms):
        message = f"{item.name} needs {item.room_count} of its own rooms"
        yield Violation(Breach.ROOM_NOT_ALLOWED, message, own)
    for r in here.rooms:
        if problem.rooms[r].is_closed(here.time, item.department):
            message = f"Room {problem.rooms[r].name} is not open to {item.name} {here.time}"
            yield Violation(Breach.ROOM_CLOSED, message, own, r)
    for i in item.instructors:
        if any(here.time.overlaps(away) for away in problem.instructors[i].unavailable):
            message = f"{problem.instructors[i].name} is away for {item.name} {here.time}"
            yield Violation(Breach.INSTRUCTOR_AWAY, message, own, i)


def own_pairs(problem: Problem, classes: list[int]) -> Iterator[tuple[int, int]]:
    """The pairs that are this problem's business: not both committed by other departments."""
    items = problem.classes
    return (
        (a, b) for a, b in combinations(classes, 2) if not items[a].committed & items[b].committed
    )


def check_rooms(problem: Problem, placed: Placed) -> Iterator[Violation]:
    occupants = defaultdict(list)
    for index, placement in placed.items():
        for r in placement.rooms:
            occupants[r].append(index)
    for r, classes in occupants.items():
        if problem.rooms[r].exclusive:
            yield from check_room(problem, placed, r, sorted(classes))


def check_room(problem: Problem, placed: Placed, r: int, classes: list[int]) -> Iterator[Violation]:
    room, sharing = problem.rooms[r], defaultdict(list)
    for a, b in own_pairs(problem, classes):
        if not placed[a].time.overlaps(placed[b].time):
            continue
        if (a, b) in problem.may_share_room:
            sharing[a].append(b)
            sharing[b].append(a)
        else:
            message = f"{class_names(problem, (a, b))} are in room {room.name} at once"
            yield Violation(Breach.ROOM_CLASH, message, (a, b), r)
    for group in sorted({tuple(sorted([c, *others])) for c, others in sharing.items()}):
        if sum(map(problem.space_needed, group)) > room.capacity:
            message = f"Room {room.name} is too small for {class_names(problem, group)} together"
            yield Violation(Breach.ROOM_CLASH, message, group, r)
