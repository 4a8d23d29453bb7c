"""Finding the sections with the fewest clashes, and then the fewest changes."""

from collections.abc import Collection, Mapping, Sequence
from itertools import combinations

from timetabling.domain.students.clashes import shared_dates
from timetabling.domain.students.handbook import Handbook
from timetabling.domain.students.sections import Way

MOST_STEPS = 30_000  # ways looked at, after which the best so far is taken
CLASH = 1000  # in changed sections
UNFIT = 1000 * CLASH


class _Search:
    """Branch and bound over the courses, those with the fewest ways first."""

    def __init__(self, handbook: Handbook, courses: list[list[Way]], own: Mapping[int, int]):
        self.bit = {ref: 1 << index for index, ref in enumerate(own)}
        self.rivals = dict.fromkeys(own, 0)
        for a, b in combinations(handbook.classes(own), 2):
            if shared_dates(a, b):
                self.rivals[a.ref] |= self.bit[b.ref]
                self.rivals[b.ref] |= self.bit[a.ref]
        self.courses, self.own, self.steps = sorted(courses, key=len), own, 0
        self.least = float("inf")
        self.best: Way = ()

    def add(self, way: Way, taken: int) -> tuple[int, Way, int]:
        cost = 0
        for ref in way:
            cost += self.own[ref] + CLASH * (self.rivals[ref] & taken).bit_count()
            taken |= self.bit[ref]
        return cost, way, taken

    def extend(self, depth: int, chosen: Way, taken: int, cost: int) -> None:
        if depth == len(self.courses):
            self.least, self.best = cost, chosen
            return
        self.steps += len(self.courses[depth])
        for more, way, after in sorted(self.add(way, taken) for way in self.courses[depth]):
            if cost + more >= self.least or (self.best and self.steps > MOST_STEPS):
                return
            self.extend(depth + 1, (*chosen, *way), after, cost + more)


def best_sections(
    handbook: Handbook,
    courses: Sequence[list[Way]],
    present: Collection[int],
    barred: Collection[int],
) -> set[int]:
    """One way for each course. A class that is barred or has no time is the last resort."""
    refs = {ref for ways in courses for way in ways for ref in way}
    own = {
        ref: 0
        if ref in present
        else 1 + UNFIT * (ref in barred or not handbook.entries[ref].placed)
        for ref in refs
    }
    search = _Search(handbook, [ways for ways in courses if ways], own)
    search.extend(0, (), 0, 0)
    return set(search.best)
