"""Stage I: a period for each lecture, with the rooms counted by size instead of assigned."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping

from ortools.sat.python.cp_model import LinearExpr

from solver.exact.day_costs import ON_TIMES
from solver.exact.grid.week import Tier, Week
from solver.exact.logic import Limit, Lit, Logic, negated
from solver.exact.sums import Term, excess
from solver.model import Rule


class TimesModel(Logic):
    """The `free` lectures choose periods, the `fixed` ones keep theirs, and the rest are absent.

    No timetable costs less than this model says of its periods, so its bounds hold for all.
    """

    def __init__(self, week: Week, free: Collection[int], fixed: Mapping[int, int]):
        super().__init__()
        self.week, self.free = week, defaultdict[int, list[int]](list)
        for c in free:
            self.free[week.twins_of[c]].append(c)
        self.courses = {week.twins[index].course for index in self.free}
        self.present: dict[int, list[tuple[int, Lit]]] = defaultdict(list)  # twins, by period
        self.meets: dict[int, dict[int, Lit]] = defaultdict(dict)  # by course and period
        taken = defaultdict(set)
        for c, period in fixed.items():
            self.present[period].append((week.twins_of[c], True))
            self.meets[week.grid.course_of[c]][period] = True
            for clique in week.cliques_of[week.grid.course_of[c]]:
                taken[clique].add(period)
        self.chosen: dict[int, dict[int, Lit]] = {}
        rivals = defaultdict(list)
        for index, lectures in self.free.items():
            twins = week.twins[index]
            cliques, meets = week.cliques_of[twins.course], self.meets[twins.course]
            barred = {period for clique in cliques for period in taken[clique]}
            own = {p: self.cp.new_bool_var("") for p in twins.periods if p not in barred}
            self.chosen[index] = own
            self.cp.add(LinearExpr.sum(list(own.values())) == len(lectures))
            for period, literal in own.items():
                self.present[period].append((index, literal))
                meets[period] = self.any_of((meets.get(period, False), literal))
                for clique in cliques:
                    rivals[clique, period].append(literal)
        for literals in rivals.values():
            self.enforce(Limit(literals, 1))

    def terms(self) -> Iterator[Term]:
        """Every cost that the free lectures' periods decide."""
        yield from self.course_terms(self.courses)
        for courses, rules in self.week.day_rules:
            if not courses.isdisjoint(self.courses):
                yield from self.day_terms(courses, rules)

    def course_terms(self, courses: Collection[int]) -> Iterator[Term]:
        """The costs that belong to these courses alone. Only they compete for the rooms."""
        week = self.week
        for index, own in self.chosen.items():
            twins = week.twins[index]
            if twins.course in courses:
                yield min(twins.rooms.values(), default=0), len(self.free[index])
                yield from ((twins.periods[p], literal) for p, literal in own.items())
        for course in sorted(courses):
            if rule := week.course_rules.get(("MinDays", course)):
                days = defaultdict(list)
                for period, literal in self.meets[course].items():
                    days[period // week.width].append(literal)
                unused = [negated(self.any_of(day)) for day in days.values()]
                yield week.price(rule), excess(self, Limit(unused, len(days) - rule.parameters[0]))
        for period, present in self.present.items():
            rivals = [(i, v) for i, v in present if v is True or week.twins[i].course in courses]
            if any(literal is not True for _, literal in rivals):
                for tier in week.tiers:
                    yield from self._crowding(tier, period, rivals)

    def _crowding(self, tier: Tier, period: int, present: list[tuple[int, Lit]]) -> Iterator[Term]:
        """Those with least to lose are left out first, so count the overflow step by step."""
        wanting = [(tier.steps[index], v) for index, v in present if index in tier.steps]
        rooms = sum((period, r) not in self.week.closed_to_all for r in tier.rooms)
        if len(wanting) <= rooms:
            return
        paid = 0.0
        for step in sorted({step for step, _ in wanting}):
            limit = Limit([literal for own, literal in wanting if own >= step], rooms)
            if step == math.inf:
                self.enforce(limit)
            else:
                yield step - paid, excess(self, limit)
            paid = step

    def day_terms(self, courses: Collection[int], rules: list[Rule]) -> Iterator[Term]:
        week, options = self.week, defaultdict(list)
        for course in sorted(courses):
            for period, literal in self.meets[course].items():
                options[period].append(literal)
        days = defaultdict[int, dict[int, Lit]](dict)
        for period in sorted(options):
            days[period // week.width][period] = self._one_of(options[period])
        for rule in rules:
            for busy in days.values():
                if rule.kind == "NoIsolated":
                    terms = self._isolated(busy)
                else:
                    day = [(week.times[period], literal) for period, literal in busy.items()]
                    terms = ON_TIMES[rule.kind](self, day, *rule.parameters)
                yield from ((week.price(rule) * weight, count) for weight, count in terms)

    def _one_of(self, exclusive: list[Lit]) -> Lit:
        """As `any_of`, but as a sum, which the linear relaxation holds more tightly."""
        if len(exclusive) == 1 or any(literal is True for literal in exclusive):
            return self.any_of(exclusive)
        key = frozenset(literal.index for literal in exclusive)
        if key not in self._defined:
            self._defined[key] = self.cp.new_bool_var("")
            self.cp.add_exactly_one([~self._defined[key], *exclusive])
        return self._defined[key]

    def _isolated(self, busy: dict[int, Lit]) -> Iterator[Term]:
        for period, literal in busy.items():
            alone = (negated(busy.get(beside, False)) for beside in (period - 1, period + 1))
            yield 1, self.all_of((literal, *alone))

    def hints(self, periods: Mapping[int, int]) -> Iterator[tuple[Lit, bool]]:
        for index, own in self.chosen.items():
            held = {periods[c] for c in self.free[index]}
            yield from ((literal, period in held) for period, literal in own.items())

    def periods(self, value: Callable[[Lit], bool]) -> dict[int, int]:
        """The free lectures' periods in a solution."""
        return {
            c: period
            for index, own in self.chosen.items()
            for c, period in zip(self.free[index], (p for p in own if value(own[p])), strict=True)
        }
