"""The paper's model (2a) to (2n) for CP-SAT: for small cases, and for proofs."""

from collections import defaultdict
from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from solver.exact.engine import Settings, run
from solver.phased.planning.frame import NONE, Frame, Layout
from solver.phased.planning.limits import Limit, Measure

Terms = dict[Any, list[Any]]


class Answer(NamedTuple):
    """`proven` without a layout means that there is none."""

    layout: Layout | None
    proven: bool
    bound: float


class ExactModel:
    """The chosen demands all get a seat. `classes` get a time, and others only if attended."""

    def __init__(self, frame: Frame, demands: Collection[int], classes: Collection[int] = ()):
        self.frame, self.cp = frame, cp_model.CpModel()
        self.way = {d: self._one_of(frame.demands[d].ways) for d in demands}
        attended = {c for ways in self.way.values() for w in ways for c in frame.ways[w]}
        timed = sorted(c for c in {*attended, *classes} if frame.penalties[c])
        self.time = {c: self._one_of(frame.penalties[c]) for c in timed}
        self.attends: dict[tuple[int, int], Any] = {}
        self.held: dict[int, Terms] = defaultdict(lambda: defaultdict(list))
        self._add_groups()
        for limit in frame.limits:
            self._add_limit(limit)
        self._add_links()

    def _one_of(self, options: Collection[int]) -> dict[int, Any]:
        chosen = {option: self.cp.new_bool_var("") for option in options}
        self.cp.add_exactly_one(chosen.values())
        return chosen

    def _add_groups(self) -> None:
        frame, cp = self.frame, self.cp
        load: Terms = defaultdict(list)
        for d, ways in self.way.items():
            g = frame.demands[d].group
            for c in sorted({c for w in ways for c in frame.ways[w]}):
                there = self.attends[d, c] = cp.new_bool_var("")
                cp.add(there == sum(v for w, v in ways.items() if c in frame.ways[w]))
                load[c].append(frame.task.groups[g].size * there)
                for t, both in self._when(c, there, len(ways) == 1).items():
                    self.held[g][t].append(both)
        for c, sizes in load.items():
            cp.add(sum(sizes) <= frame.seats[c])
        for held in self.held.values():
            cells: Terms = defaultdict(list)
            for t, literals in held.items():
                for cell, _ in frame.usage[Measure.AT_ONCE][t]:
                    cells[cell] += literals
            for literals in cells.values():
                cp.add_at_most_one(literals)

    def _when(self, c: int, there: Any, certain: bool) -> dict[int, Any]:
        """Whether a group is in this class at each time: far fewer terms than (2g) has."""
        if certain:
            return self.time[c]
        both = {t: self.cp.new_bool_var("") for t in self.time[c]}
        self.cp.add(sum(both.values()) == there)
        for t, literal in both.items():
            self.cp.add_implication(literal, self.time[c][t])
        return both

    def _add_limit(self, limit: Limit) -> None:
        frame, cp = self.frame, self.cp
        cells: Terms = defaultdict(list)
        for c in (c for c in limit.classes if c in self.time and frame.moves(c)):
            for t, then in self.time[c].items():
                for cell, amount in frame.usage[limit.measure][t]:
                    cells[cell].append((amount, then))
        taken = frame.taken_already(limit) if cells else {}
        if limit.measure is not Measure.DAYS_A_WEEK:
            for cell, terms in cells.items():
                cp.add(sum(a * v for a, v in terms) <= max(0, limit.most - taken.get(cell, 0)))
        elif used := {day: cp.new_bool_var("") for day in cells if day not in taken}:
            for day, literal in used.items():
                cp.add_max_equality(literal, [then for _, then in cells[day]])
            cp.add(sum(used.values()) <= max(0, limit.most - len(taken)))

    def _add_links(self) -> None:
        for rule in self.frame.links:
            for a, b in self.frame.linked_pairs(rule):
                if a in self.time and b in self.time:
                    for t, then in self.time[a].items():
                        fit = [v for u, v in self.time[b].items() if self.frame.keeps(rule, t, u)]
                        self.cp.add_bool_or([~then, *fit])

    def minimise_cost(self) -> None:
        frame, cp, task = self.frame, self.cp, self.frame.task
        isolated = []
        mix: dict[tuple[int, str], Any] = defaultdict(lambda: cp.new_bool_var(""))
        for held in self.held.values():
            for t, literals in held.items():
                isolated.append(cp.new_bool_var(""))
                beside = [v for u in frame.adjoining[t] for v in held.get(u, ())]
                cp.add(sum(literals) - sum(beside) <= isolated[-1])
        for (d, c), there in self.attends.items():
            g, need, _ = frame.demands[d]
            for subject in sorted(task.groups[g].second_subjects(need)):
                cp.add_implication(there, mix[c, subject])
        cp.minimize(task.alpha * sum(isolated) + task.beta * sum(mix.values()))

    def hint(self, layout: Layout) -> None:
        for chosen, values in ((self.time, layout.time), (self.way, layout.way)):
            for index, options in chosen.items():
                for option, literal in options.items():
                    self.cp.add_hint(literal, option == values[index])

    def solve(
        self, seconds: float, stopped: Callable[[], bool], settings: Settings | None = None
    ) -> Answer:
        usual = {"cp_model_presolve": True, "symmetry_level": 2}
        engine, found, proven = run(self.cp, seconds, stopped, {**usual, **(settings or {})})
        if not found:
            return Answer(None, proven, 0)
        layout = Layout([NONE] * len(self.frame.penalties), [NONE] * len(self.frame.demands))
        for chosen, values in ((self.time, layout.time), (self.way, layout.way)):
            for index, options in chosen.items():
                values[index] = next(k for k, v in options.items() if engine.boolean_value(v))
        return Answer(layout, proven, engine.best_objective_bound)
