"""Why rooms are ruled out for a class: its size, its department or a preference."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import and_
from typing import NamedTuple

from solver.model.time import bits
from solver.scoring.wording import counted, join, room_names
from timetabling.domain.checks.fixes import ROOMS, Fix, fix_of_preference
from timetabling.domain.checks.inspection import Inspection
from timetabling.snapshot.levels import Level
from timetabling.snapshot.rooms import Condition

TABLES = {"room": "rooms", "building": "buildings", "feature": "features", "group": "room_groups"}
REQUIRED = {
    "room": "must be in room {}",
    "building": "must be in the building {}",
    "feature": "needs the feature {}",
    "group": "needs a room of the group {}",
}
PROHIBITED = {
    "room": "may not be in room {}",
    "building": "may not be in the building {}",
    "feature": "may not be in a room with the feature {}",
    "group": "may not be in a room of the group {}",
}


class RoomCause(NamedTuple):
    """`words` completes "It ...", and `rooms` is the mask of the rooms that will do."""

    kind: str
    rooms: int
    words: str
    remedy: str
    fixes: list[Fix]


def room_causes(term: Inspection, c: int) -> list[RoomCause]:
    row, item = term.term.classes[c], term.problem.classes[c]
    department = next((d.id for d in term.term.departments if d.code == item.department), None)
    conditions = term.room_options.conditions(
        row, term.teachers[row.id], department, item.room_ratio
    )
    return [
        RoomCause(one.kind, one.rooms, *_wording(term, c, one), _fixes(term, c, one))
        for one in conditions
    ]


def _fixes(term: Inspection, c: int, condition: Condition) -> list[Fix]:
    if condition.kind not in TABLES:
        return []
    row = term.term.classes[c]
    preferences = term.room_options.behind(condition, row, term.teachers[row.id])
    return [fix_of_preference(term, preference) for preference in preferences]


def _wording(term: Inspection, c: int, condition: Condition) -> tuple[str, str]:
    if condition.kind == "size":
        return (
            f"needs {term.problem.space_needed(c)} seats",
            "add a larger room, lower its limit or split it",
        )
    if condition.kind == "listed":
        return "may use only the rooms listed for it", "list another room for it"
    if condition.kind == "department":
        code = term.problem.classes[c].department
        if not code:
            return "has no department, so it needs a room open to all", "give it a department"
        return f"needs a room open to the department {code}", f"open another room to {code}"
    row = term.term.classes[c]
    names = " or ".join(term.name_of(TABLES[condition.kind], pk) for pk in condition.targets)
    preferences = term.room_options.behind(condition, row, term.teachers[row.id])
    owners = join(list(dict.fromkeys(map(term.owner_of, preferences))))
    if condition.level == Level.PROHIBITED:
        words = f"{PROHIBITED[condition.kind].format(names)} (prohibited by {owners})"
        return words, f"only discourage {names}"
    words = f"{REQUIRED[condition.kind].format(names)} (required by {owners})"
    equip = f"add {names} to a room, or " if condition.kind == "feature" else ""
    return words, f"{equip}only prefer {names}"


def why_no_room(term: Inspection, c: int) -> tuple[str, str, list[Fix]]:
    """The fewest causes that leave too few rooms, and their remedies."""
    problem, item = term.problem, term.problem.classes[c]
    if len(problem.rooms) < item.room_count:
        cause = (
            f"the term has {counted(len(problem.rooms), 'room') if problem.rooms else 'no rooms'}"
        )
        return cause, "Add rooms, or set the rooms that it needs to 0.", [ROOMS]

    def meeting(causes: Sequence[RoomCause]) -> list[int]:
        return list(
            bits(reduce(and_, (one.rooms for one in causes), (1 << len(problem.rooms)) - 1))
        )

    causes = room_causes(term, c)
    for cause_to_spare in causes[::-1]:
        others = [one for one in causes if one is not cause_to_spare]
        if len(meeting(others)) < item.room_count:
            causes = others
    words = f"it {' and '.join(one.words for one in causes)}"
    but_for_size = meeting([one for one in causes if one.kind != "size"])
    if left := meeting(causes):
        words += f", which leaves only {room_names(problem, left)}"
    elif but_for_size:
        largest = max((problem.rooms[r] for r in but_for_size), key=lambda room: room.capacity)
        such = "such " if len(causes) > 1 else ""
        words += f", and the largest {such}room, {largest.name}, has {largest.capacity} seats"
    else:
        words += ", and the term has no such room"
    remedy = ", or ".join(one.remedy for one in causes)
    return (
        words,
        f"{remedy[0].upper()}{remedy[1:]}.",
        [*(f for one in causes for f in one.fixes), ROOMS],
    )


def excluded_rooms(term: Inspection, c: int) -> Iterator[tuple[int, str]]:
    """Each room that the class cannot use, with every reason."""
    causes, avoided = room_causes(term, c), term.options.avoided[c]
    for room in range(len(term.problem.rooms)):
        words = [one.words for one in causes if not one.rooms >> room & 1]
        words += ["is kept out by a rule"] * (room in avoided)
        if words:
            yield room, f"It {' and '.join(words)}"
