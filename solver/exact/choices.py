"""The variables: a literal for each time and each room that a class can take."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import combinations
from typing import TypeVar

from ortools.sat.python.cp_model import LinearExpr

from solver.exact.logic import Lit, Logic, negated
from solver.model import Placement, Problem, Time

Option = TypeVar("Option")
Verdict = Callable[[Time, Time], Lit]


class Choices(Logic):
    """`times` and `rooms` have an entry for each class that is free or fixed."""

    def __init__(self, problem: Problem, free: Collection[int], fixed: dict[int, Placement]):
        super().__init__()
        self.problem = problem
        self.times: dict[int, dict[Time, Lit]] = {}
        self.rooms: dict[int, dict[int, Lit]] = {}
        self.room_count: dict[int, int] = {}
        self.fixed = dict(fixed)
        self._both: dict[int, dict[tuple[Time, int], Lit]] = {}
        for c in free:
            item = problem.classes[c]
            if item.committed and item.pinned:
                self.fixed[c] = item.pinned
            else:
                self.times[c] = self._choose((time for time, _ in item.times), 1)
                self.rooms[c] = self._choose((room for room, _ in item.rooms), item.room_count)
                self.room_count[c] = item.room_count
        self.free = list(self.times)
        for c, (time, rooms) in self.fixed.items():
            self.times[c], self.rooms[c] = {time: True}, dict.fromkeys(rooms, True)
            self.room_count[c] = len(rooms)

    def _choose(self, options: Iterable[Option], count: int) -> dict[Option, Lit]:
        chosen = dict.fromkeys(options if count else (), True)
        if len(chosen) == count:
            return chosen
        literals = {option: self.cp.new_bool_var("") for option in chosen}
        self.cp.add(LinearExpr.sum(list(literals.values())) == count)
        return literals

    def both(self, c: int) -> dict[tuple[Time, int], Lit]:
        """For each time and room, whether the class is there then."""
        if c in self._both:
            return self._both[c]
        times, rooms, count = self.times[c], self.rooms[c], self.room_count[c]
        if len(times) == 1 or len(rooms) == count:
            both = {(t, r): self.all_of((times[t], rooms[r])) for t in times for r in rooms}
        else:
            # Sums tie these to the times and rooms, which lets the linear relaxation count rooms.
            both = {(t, r): self.cp.new_bool_var("") for t in times for r in rooms}
            for t, then in times.items():
                self.cp.add(LinearExpr.sum([both[t, r] for r in rooms]) == count * then)
            for r, there in rooms.items():
                self.cp.add(LinearExpr.sum([both[t, r] for t in times]) == there)
        self._both[c] = both
        return both

    def present(self, classes: Iterable[int]) -> list[int]:
        return [c for c in dict.fromkeys(classes) if c in self.times]

    def pairs(self, classes: Iterable[int]) -> Iterator[tuple[int, int]]:
        """In the given order, but for those in which neither class can move."""
        both = combinations(self.present(classes), 2)
        return ((a, b) for a, b in both if a not in self.fixed or b not in self.fixed)

    def cases(self, a: int, b: int, verdict: Verdict) -> Iterator[tuple[Lit, Lit, Lit]]:
        """The ways in which the verdict on the two classes' times comes true."""
        for time, then in self.times[a].items():
            conditions: dict[int | None, Lit] = {}
            others = defaultdict(list)
            for other, literal in self.times[b].items():
                if (condition := verdict(time, other)) is not False:
                    key = None if condition is True else condition.index
                    conditions[key] = condition
                    others[key].append(literal)
            for key, condition in conditions.items():
                everywhere = len(others[key]) == len(self.times[b])
                yield then, everywhere or self.any_of(others[key]), condition

    def overlap(self, a: int, b: int) -> Lit:
        return self.any_of([self.all_of(case) for case in self.cases(a, b, Time.overlaps)])

    def same_room(self, a: int, b: int) -> Lit:
        """As `solver.rules.pairs.same_room`: one's rooms are among the other's."""
        fewer, more = sorted((a, b), key=self.room_count.__getitem__)
        if not self.room_count[fewer]:
            return not self.room_count[more]
        return self.all_of(
            self.any_of((negated(there), self.rooms[more].get(r, False)))
            for r, there in self.rooms[fewer].items()
        )

    def in_rooms(self, a: int, b: int, related: Callable[[int, int], bool]) -> Lit:
        """Whether some room of one class is so related to some room of the other."""
        return self.any_of(
            self.all_of((there, self.any_of(v for s, v in self.rooms[b].items() if related(r, s))))
            for r, there in self.rooms[a].items()
        )
