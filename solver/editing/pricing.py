"""Ranking all of a class's placements quickly. What a planner is shown comes from `outcome`."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import combinations, product
from math import comb

from solver.editing.board import Board
from solver.editing.tally import ROOM_KINDS, room_violations
from solver.model import Placement, Rule, Time
from solver.rules import KINDS
from solver.scoring.distribution import excess, rule_cost
from solver.scoring.people import check_instructor
from solver.scoring.students import check_limit, conflict_factor

Rooms = tuple[int, ...]
MOST_ROOM_SETS = 60


@dataclass(slots=True)
class Offer:
    """The weighted cost of adding a class here.

    Each of the `obstacles` lists classes, one of which must move; an empty one cannot be cleared.
    `rivals` holds what each student conflict costs.
    """

    place: Placement
    cost: float = 0
    obstacles: list[tuple[int, ...]] = field(default_factory=list)
    rivals: dict[int, float] = field(default_factory=dict)

    @property
    def rank(self) -> tuple[int, float]:
        return len(self.obstacles), self.cost

    def is_within(self, most_moved: int | None) -> bool:
        if most_moved is None or not self.obstacles:
            return True
        must_move = {some for some in self.obstacles if len(some) == 1}
        return all(self.obstacles) and max(1, len(must_move)) <= most_moved


class Pricer:
    """With `room`, it offers only sets of rooms that hold that one."""

    def __init__(self, board: Board, c: int, room: int | None = None) -> None:
        self.fixed = [room] if room is not None and board.problem.classes[c].room_count else []
        self.board = board = board.after({c: None})
        self.c, self.problem, self.item = c, board.problem, board.problem.classes[c]
        problem, item, placed = self.problem, self.item, board.placed
        self.placed = dict(placed)  # scratch: the class is put in it
        self.times = dict(reversed(item.times))
        self.rooms, self.load = dict(item.rooms), board.load.get(c, 0)
        self.away = [time for i in item.instructors for time in problem.instructors[i].unavailable]
        self.shared = [
            (o, weight, placed[o]) for o, weight in board.shared(c).items() if o in placed
        ]
        self.taught = [
            (i, o) for i in item.instructors for o in problem.taught_by[i] if o in placed
        ]
        self.mates = [o for o in board.links.cohort_mates(c) if o in placed]
        rules = [problem.rules[index] for index in board.links.rules[c]]
        without = [(r, 0 if KINDS[r.kind].pair else excess(problem, r, placed)) for r in rules]
        self.time_rules = [entry for entry in without if entry[0].kind not in ROOM_KINDS]
        self.room_rules = [entry for entry in without if entry[0].kind in ROOM_KINDS]

    def offers(self, time: Time, most_moved: int | None = None) -> list[Offer]:
        """Best first. With `most_moved`, only those that so many other moves might clear."""
        mates = [o for o in self.mates if self._is_near(time, self.placed[o].time)]
        taught = [(i, o) for i, o in self.taught if self._is_near(time, self.placed[o].time)]
        found = []
        for rooms in self.spaces(time):
            offer = Offer(Placement(time, rooms))
            self.placed[self.c] = offer.place
            self._add_rooms(offer)
            if offer.is_within(most_moved):
                self._add_people(offer, taught, mates)
                self._add_rules(offer, self.room_rules)
                found.append(offer)
        if not any(offer.is_within(most_moved) for offer in found):
            return []
        base, near = self._at(time)
        for offer in found:
            offer.cost += base.cost
            offer.obstacles += base.obstacles
            offer.rivals |= base.rivals
        found = [offer for offer in found if offer.is_within(most_moved)]
        for offer, (other, weight, there) in product(found, near):
            if not self.problem.can_attend_both(offer.place, there):
                self._add_conflict(offer, other, weight, by_distance=True)
        return sorted(found, key=lambda offer: offer.rank)

    def spaces(self, time: Time) -> Iterator[Rooms]:
        count = self.item.room_count - len(self.fixed)
        rooms = [r for r in self.rooms if r not in self.fixed]
        if count > 1 and comb(len(rooms), count) > MOST_ROOM_SETS:
            rooms.sort(key=lambda r: (self._is_busy(r, time), self.rooms[r]))
            while comb(len(rooms), count) > MOST_ROOM_SETS:
                rooms.pop()
        return (tuple(sorted([*self.fixed, *some])) for some in combinations(sorted(rooms), count))

    def _is_busy(self, r: int, time: Time) -> bool:
        taken = any(self.placed[o].time.overlaps(time) for o in self.board.occupants[r])
        return taken or self.problem.rooms[r].is_closed(time, self.item.department)

    def _is_near(self, time: Time, other: Time) -> bool:
        if not time.meetings & other.meetings:
            return False
        return time.gap(other) <= 0 or time.minutes_to_walk(other) < self.board.links.longest_walk

    def _at(self, time: Time) -> tuple[Offer, list[tuple[int, float, Placement]]]:
        """What holds in any room, and the students' classes that some rooms are too far from."""
        offer, near = Offer(Placement(time)), []
        offer.cost = self.problem.weights.time * self.times.get(time, 0)
        if time not in self.times or any(map(time.overlaps, self.away)):
            offer.obstacles.append(())
        self.placed[self.c] = offer.place
        self._add_rules(offer, self.time_rules)
        for other, weight, there in self.shared:
            if not time.meetings & there.time.meetings:
                continue
            if time.overlaps(there.time):
                self._add_conflict(offer, other, weight, by_distance=False)
            elif self._is_near(time, there.time):
                near.append((other, weight, there))
        return offer, near

    def _add_conflict(self, offer: Offer, other: int, weight: float, by_distance: bool) -> None:
        factor = conflict_factor(self.problem, self.c, other, by_distance)
        offer.rivals[other] = self.problem.weights.student * weight * factor
        offer.cost += offer.rivals[other]

    def _add_rooms(self, offer: Offer) -> None:
        problem, board, c, (time, rooms) = self.problem, self.board, self.c, offer.place
        cramped = problem.seats(c, rooms) < self.item.limit  # else no room would help
        if cramped and check_limit(problem, c, offer.place, self.load, board.links.extra[c]):
            offer.obstacles.append(())
        for r in rooms:
            room = problem.rooms[r]
            offer.cost += problem.weights.room * self.rooms.get(r, 0)
            if r not in self.rooms or room.is_closed(time, self.item.department):
                offer.obstacles.append(())
            if room.exclusive and c not in board.links.sharers:
                inside = (o for o in board.occupants[r] if time.overlaps(self.placed[o].time))
                offer.obstacles += ((o,) for o in inside)
        if c in board.links.sharers:
            found = room_violations(board.after({c: offer.place}), c)
            offer.obstacles += (self._others(v.classes) for v in found if c in v.classes)

    def _add_people(self, offer: Offer, taught: list[tuple[int, int]], mates: list[int]) -> None:
        problem, placed, c = self.problem, self.placed, self.c
        for i, other in taught:
            if found := check_instructor(problem, placed, i, (min(c, other), max(c, other))):
                if found.penalty is None:
                    offer.obstacles.append((other,))
                offer.cost += problem.weights.instructor * (found.penalty or 0)
        apart = (o for o in mates if not problem.can_attend_both(offer.place, placed[o]))
        offer.obstacles += ((o,) for o in apart)

    def _add_rules(self, offer: Offer, rules: list[tuple[Rule, int]]) -> None:
        problem = self.problem
        for rule, without in rules:
            kind = KINDS[rule.kind]
            failing = self._failing_pairs(rule, offer.place) if kind.pair else []
            broken = len(failing) if kind.pair else excess(problem, rule, self.placed)
            if not rule.hard:
                more = rule_cost(problem, rule, broken) - rule_cost(problem, rule, without)
                offer.cost += getattr(problem.weights, kind.criterion) * more
            elif kind.pair:
                offer.obstacles += ((other,) for other in failing)
            elif broken > without:
                offer.obstacles.append(() if kind.single else self._others(rule.classes))

    def _failing_pairs(self, rule: Rule, here: Placement) -> list[int]:
        holds, placed, failing, before = KINDS[rule.kind].pair, self.placed, [], True
        assert holds
        for other in rule.classes:
            if other == self.c:
                before = False
            elif other in placed:
                a, b = (placed[other], here) if before else (here, placed[other])
                if not holds(self.problem, a, b, *rule.parameters):
                    failing.append(other)
        return failing

    def _others(self, classes: Iterable[int]) -> tuple[int, ...]:
        return tuple(o for o in classes if o != self.c and o in self.placed)
