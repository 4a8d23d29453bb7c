"""Answering `Minimize`, and reporting each answer as it is found."""

from collections import Counter

from solver.capacity.attempts import errors
from solver.capacity.effort import Effort, Found
from solver.capacity.fewest import Fewest, fewest_periods, fewest_seats
from solver.capacity.fronts import pareto
from solver.capacity.grids import with_hard_capacity
from solver.capacity.period_curves import PeriodCurve, seats_against_periods
from solver.capacity.periods import periods_of
from solver.capacity.points import point_of
from solver.capacity.profiles import Profiles, parted_pairs
from solver.capacity.questions import Minimize
from solver.capacity.results import Point
from solver.capacity.seat_curve import SeatCurve
from solver.model import Problem, Timetable
from solver.scoring.wording import class_names

FEWEST_SHARE = 0.35  # of a curve's time, at most
MOST_OBSTACLES = 10


class Minimizing:
    def __init__(self, problem: Problem, question: Minimize, effort: Effort):
        on_grid = periods_of(problem).on_grid
        self.week = periods_of(with_hard_capacity(problem) if on_grid else problem)
        self.question, self.effort = question, effort
        self.first = effort.part(FEWEST_SHARE if question.against else 1)
        effort.report(on_grid=on_grid, stage=f"Finding the fewest {question.what}")

    def answer(self, start: Timetable | None) -> None:
        if self.question.what == "periods":
            self._periods(start)
        elif self.question.against == "periods":
            self.effort.report(stage="Tracing seats against periods")
            seats_against_periods(
                self.week, self.question.step, start, self.effort, self._tell_both
            )
        else:
            self._seats(start)
        if not self.effort.study.front:
            self._explain()

    def _point(self, found: Found, periods: int, proven: bool) -> Point:
        times = self.week.open_times(periods)
        return point_of(found, periods, times, self.question.step, proven=proven)

    def _tell_fewest(self, fewest: Fewest) -> None:
        periods = fewest.value if self.question.what == "periods" else self.week.own
        proven = fewest.proven and not self.question.against
        self.effort.report(
            front=(self._point(fewest.found, periods, proven),) if fewest.found else (),
            bound=fewest.bound,
            fewest_proven=fewest.proven,
            impossible=fewest.bound is None,
        )

    def _seats(self, start: Timetable | None) -> None:
        week, effort = self.week, self.effort
        profiles = Profiles(week.problem, self.question.step)
        least = profiles.greedy(week.open_slots(week.own))
        greedy = tuple(sorted(Counter(profiles.rooms(least)).items()))
        effort.report(greedy=greedy, bound=profiles.seats(least))
        fewest = fewest_seats(profiles, least, start, self.first, self._tell_fewest)
        self._tell_fewest(fewest)

        def tell(curve: SeatCurve) -> None:
            front = [
                self._point(curve.best[n], week.own, curve.is_proven(n)) for n in curve.front()
            ]
            effort.report(front=tuple(front), fewest_proven=front[0].seats == fewest.bound)

        if fewest.found and self.question.against:
            effort.report(stage="Tracing seats against quality")
            curve = SeatCurve(profiles, least, fewest.found, tell)
            if profiles.sizes:
                curve.trace(self.question.step, effort)
            tell(curve)

    def _periods(self, start: Timetable | None) -> None:
        fewest = fewest_periods(self.week, start, self.first, self._tell_fewest)

        def tell(curve: PeriodCurve) -> None:
            front = (self._point(curve.best[n], n, curve.is_proven(n)) for n in curve.front())
            self.effort.report(front=tuple(front))

        if fewest.found and self.question.against:
            self.effort.report(stage="Tracing periods against quality")
            curve = PeriodCurve(self.week, fewest, tell)
            curve.trace(self.effort)
            tell(curve)

    def _tell_both(self, known: dict[int, Fewest]) -> None:
        found = {periods: one.found for periods, one in known.items() if one.found}
        shortest_first = pareto(found, lambda periods: (periods, known[periods].value))
        front = [self._point(found[n], n, known[n].proven) for n in reversed(shortest_first)]
        bound = known[max(known)].bound
        self.effort.report(
            front=tuple(front),
            bound=bound,
            fewest_proven=bool(front) and front[0].seats == bound,
            impossible=bound is None and max(known) == self.week.most,
        )

    def _explain(self) -> None:
        problem = self.week.problem
        if "periods" in (self.question.what, self.question.against):
            problem = self.week.with_periods(self.week.most)
        parted = []
        if self.question.what == "seats":
            parted = parted_pairs(problem)
            problem = Profiles(problem, self.question.step).roomless()
        faults = [] if self.effort.cancelled() else errors(problem)
        impossible = self.effort.study.impossible or bool(faults)
        words = tuple(fault.message for fault in faults[:MOST_OBSTACLES])
        if not impossible:
            words = ("No complete timetable was found. Give the study more time.",)
        words += tuple(
            f"{class_names(problem, pair)} may share a room, which new rooms do not allow for. "
            "If they must, add a rule that they meet together."
            for pair in parted[:MOST_OBSTACLES]
        )
        words = words or ("The hard rules leave no complete timetable.",)
        self.effort.report(obstacles=words, impossible=impossible and not parted)
