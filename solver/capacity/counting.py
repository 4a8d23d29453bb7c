"""CP-SAT chooses the times, and rooms are counted instead of assigned (models 9 and 12).

Every real timetable is a solution, so its bounds hold. On a grid the reverse is true too.
"""

from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

from ortools.sat.python.cp_model import LinearExpr

from solver.capacity.effort import Effort
from solver.capacity.profiles import Counts, Profiles
from solver.exact import Costs, Model, requirements_of
from solver.exact.engine import Settings, run
from solver.exact.grid.times import TimesModel
from solver.exact.grid.week import Week
from solver.exact.logic import Lit
from solver.exact.moments import moments
from solver.exact.sums import Objective, objective_of
from solver.model import Placement, Problem, Time, Timetable
from solver.search.grid.shape import find_grid

MOST_TIME_OPTIONS = 12_000  # beyond which a model that is no grid's only wastes the time
PRESOLVED: Settings = {"cp_model_presolve": True, "cp_model_probing_level": 2, "symmetry_level": 2}
# Clause learning finds tight timetables, and the linear relaxation proves that there are none.
TURNS: tuple[Settings, ...] = ({"optimize_with_core": True, "linearization_level": 0}, {})


class Counted(NamedTuple):
    """The `times` have no rooms yet. With `proven`, they are the best, or there are none."""

    times: Timetable | None
    proven: bool
    bound: float = 0


class Counting:
    """`uses` holds, for each time, a class and whether it or one of its twins meets then."""

    def __init__(self, model: TimesModel | Model):
        self.model, self.cp = model, model.cp
        self.uses: dict[Time, list[tuple[int, Lit]]] = defaultdict(list)
        if isinstance(model, TimesModel):
            self.problem = model.week.problem
            for period, present in model.present.items():
                for twins, literal in present:
                    self.uses[model.week.times[period]].append(
                        (model.week.twins_of.index(twins), literal)
                    )
        else:
            self.problem = model.problem
            for c in model.free:
                for time, literal in model.times[c].items():
                    self.uses[time].append((c, literal))
        self.moments = moments(self.uses)

    def limit(self, rooms_taken: dict[int, int], rooms: Any) -> None:
        """At any moment, these classes take no more than that many rooms."""
        for moment in self.moments:
            uses = [use for time in moment for use in self.uses[time] if use[0] in rooms_taken]
            if uses:
                weights = [rooms_taken[c] for c, _ in uses]
                self.cp.add(LinearExpr.weighted_sum([v for _, v in uses], weights) <= rooms)

    def choose_profile(self, profiles: Profiles, least: Counts) -> LinearExpr:
        """Let the model choose the rooms. Returns their seats."""
        classes, counts = profiles.bare.classes, list[Any]()
        most = sum(item.room_count for item in classes)
        for size, fewest in zip(profiles.sizes, least, strict=True):
            count = self.cp.new_int_var(min(fewest, most), most, "")
            large = (c for c, own in profiles.counted.items() if own >= size)
            self.limit({c: classes[c].room_count for c in large}, count)
            if counts:
                self.cp.add(count <= counts[-1])
            counts.append(count)
        return LinearExpr.weighted_sum(counts, profiles.widths)

    def keep_to_own_rooms(self) -> None:
        """On a grid: the classes that are kept to a set of rooms fit in that set."""
        assert isinstance(self.model, TimesModel)
        week = self.model.week
        allowed = [frozenset(week.twins[twins].rooms) for twins in week.twins_of]
        for rooms in dict.fromkeys(allowed):
            self.limit({c: 1 for c, own in enumerate(allowed) if own <= rooms}, len(rooms))

    def quality(self, stopped: Callable[[], bool]) -> Objective | None:
        """It leaves out students' conflicts, and whatever rooms cost."""
        if isinstance(self.model, TimesModel):
            return objective_of(self.model.terms())
        return Costs(self.problem, ()).objective(self.model, stopped)

    def solve(self, effort: Effort, settings: Settings) -> Counted:
        engine, found, proven = run(self.cp, effort.left, effort.stopped, settings)
        times = self._times(engine.boolean_value) if found else None
        return Counted(times, proven, engine.best_objective_bound)

    def settle(self, effort: Effort, seats: LinearExpr | None = None) -> Counted:
        """Any times, or those with the fewest `seats`. Two searches take ever longer turns."""
        best, value, bound, work = None, 0, 0.0, 0.5
        if seats is not None:
            self.cp.minimize(seats)
        while True:
            for turn in TURNS:
                limits = {"max_deterministic_time": work, "random_seed": int(work)}
                settings = {**PRESOLVED, **turn, **limits}
                engine, found, proven = run(self.cp, effort.left, effort.stopped, settings)
                if found:
                    best, value = self._times(engine.boolean_value), round(engine.objective_value)
                if proven:
                    return Counted(best, True, value if best else 0)
                bound = max(bound, engine.best_objective_bound)
                if effort.stopped():
                    return Counted(best, False, min(bound, value) if best else bound)
                if seats is not None:
                    self.cp.add(seats >= round(bound))
                    if found:
                        self.cp.add(seats < value)
            work *= 2

    def _times(self, value: Callable[[Lit], bool]) -> Timetable:
        if isinstance(self.model, Model):
            return self.model.timetable(value)
        periods, times = self.model.periods(value), self.model.week.times
        return Timetable(tuple(Placement(times[periods[c]]) for c in sorted(periods)))


def on_grid(problem: Problem) -> Counting | None:
    if not (grid := find_grid(problem)):
        return None
    week = Week(problem, grid)
    week.tiers = []  # the rooms are counted here
    return Counting(TimesModel(week, range(len(problem.classes)), {}))


def for_new_rooms(profiles: Profiles, effort: Effort) -> Counting | None:
    """None if the model would be too large, or the time ran out."""
    one_of_each = profiles.counts(profiles.sizes)
    if counting := on_grid(profiles.problem(one_of_each)):
        return counting
    problem = profiles.roomless()
    if sum(len(item.times) for item in problem.classes) > MOST_TIME_OPTIONS:
        return None
    model = Model(problem, range(len(problem.classes)))
    return Counting(model) if model.require(requirements_of(problem), effort.stopped) else None
