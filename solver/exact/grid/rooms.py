"""Stage II: a room for each lecture, once the periods are settled."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence

from ortools.graph.python.min_cost_flow import SimpleMinCostFlow  # type: ignore[import-untyped]

from solver.exact.grid.week import Week
from solver.exact.logic import Limit, Lit, Logic
from solver.exact.sums import Term, excess

STEPS = 10**6  # to one unit of cost; a step is small enough to break ties with


def seat(week: Week, periods: Sequence[int], before: Sequence[int]) -> list[int] | None:
    """The cheapest rooms for each period on its own, keeping courses where they mostly were."""
    course_of, rooms = week.grid.course_of, list(before)
    uses, lectures = Counter(zip(course_of, before, strict=True)), defaultdict(list)
    for c, period in enumerate(periods):
        lectures[period].append(c)
    for period, present in lectures.items():
        flow, options, sink = SimpleMinCostFlow(), {}, len(present) + len(week.problem.rooms)
        for node, c in enumerate(present):
            uses[course_of[c], rooms[c]] -= 1
            flow.set_node_supply(node, 1)
            for r, cost in week.rooms_for(c, period).items():
                price = round(STEPS * cost) - uses[course_of[c], r]
                arc = flow.add_arc_with_capacity_and_unit_cost(node, len(present) + r, 1, price)
                options[arc] = c, r
        for node in range(len(present), sink):
            flow.add_arc_with_capacity_and_unit_cost(node, sink, 1, 0)
        flow.set_node_supply(sink, -len(present))
        if flow.solve() != flow.OPTIMAL:
            return None
        for c, r in (option for arc, option in options.items() if flow.flow(arc)):
            rooms[c] = r
            uses[course_of[c], r] += 1
    return rooms


class RoomsModel(Logic):
    """The lectures that are in the `freed` rooms share those rooms out again."""

    def __init__(
        self, week: Week, periods: Sequence[int], rooms: Sequence[int], freed: Collection[int]
    ):
        super().__init__()
        self.before, self.terms = rooms, list[Term]()
        self.chosen: dict[int, dict[int, Lit]] = {}
        cells, uses = defaultdict(list), defaultdict[int, dict[int, list[Lit]]](dict)
        for c, (period, room) in enumerate(zip(periods, rooms, strict=True)):
            options: dict[int, Lit] = {room: True}
            if room in freed:
                costs = {r: cost for r, cost in week.rooms_for(c, period).items() if r in freed}
                options = self.chosen[c] = {r: self.cp.new_bool_var("") for r in costs}
                self.cp.add_exactly_one(options.values())
                self.terms += [(costs[r], literal) for r, literal in options.items()]
            for r, literal in options.items():
                cells[period, r].append(literal)
                uses[week.grid.course_of[c]].setdefault(r, []).append(literal)
        for literals in cells.values():
            self.enforce(Limit(literals, 1))
        for course, own in uses.items():
            if rule := week.course_rules.get(("MaxRooms", course)):
                used = [self.any_of(literals) for literals in own.values()]
                self.terms.append((week.price(rule), excess(self, Limit(used, rule.parameters[0]))))

    def hints(self) -> Iterator[tuple[Lit, bool]]:
        for c, options in self.chosen.items():
            yield from ((literal, r == self.before[c]) for r, literal in options.items())

    def rooms(self, value: Callable[[Lit], bool]) -> list[int]:
        moved = {c: r for c, own in self.chosen.items() for r, v in own.items() if value(v)}
        return [moved.get(c, room) for c, room in enumerate(self.before)]
