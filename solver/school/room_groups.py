"""Room groups: their construction before solving, and their deconstruction afterwards."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence

from solver.school.model import Cell


def construct_room_groups(hosted: Iterable[Hashable]) -> list[tuple[int, ...]]:
    """Group the rooms that can host exactly the same courses, given for each room."""
    groups = defaultdict(list)
    for room, courses in enumerate(hosted):
        groups[courses].append(room)
    return [tuple(rooms) for rooms in groups.values()]


def deconstruct(rooms: Sequence[int], lectures: Iterable[tuple[Cell, int]]) -> list[int]:
    """A room for each lecture, given as its period and course, in order of both.

    It takes the free room that has hosted its course most. Of several it takes the one that
    did so last, as table 7 does, or else the one with the fewest lectures. Where a period has
    more lectures than rooms, they clash.
    """
    hosted: Counter[tuple[int, int]] = Counter()
    total: Counter[int] = Counter()
    last: dict[tuple[int, int], int] = {}
    taken: set[tuple[Cell, int]] = set()
    chosen = []
    for turn, (cell, course) in enumerate(lectures):
        *_, room = min(
            ((cell, r) in taken, -hosted[course, r], -last.get((course, r), 0), total[r], r)
            for r in rooms
        )
        hosted[course, room] += 1
        total[room] += 1
        last[course, room] = turn
        taken.add((cell, room))
        chosen.append(room)
    return chosen
