"""Every cost that depends on the freed classes, with the students kept in their classes."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from solver.exact.choices import Choices
from solver.exact.resources import back_to_back, late_cases
from solver.exact.rule_costs import rule_terms
from solver.exact.sums import Objective, Term, objective_of
from solver.model import Problem, Time
from solver.model.problem import TOLERANCE
from solver.scoring.people import LONG_WALK_PENALTY, WALK_PENALTY
from solver.scoring.students import conflict_factor, conflict_weight


class Costs:
    """An index of a problem's costs. Make it once, and price any number of models with it."""

    def __init__(self, problem: Problem, enrollments: Sequence[Sequence[int]] = ()):
        self.problem = problem
        self._rules: dict[int, list[int]] = defaultdict(list)
        for index, rule in enumerate(problem.rules):
            for c in () if rule.hard else rule.classes:
                self._rules[c].append(index)
        given = enrollments or [()] * len(problem.students)
        self._taken = [(*own, *s.attends) for s, own in zip(problem.students, given, strict=True)]
        self._students: dict[int, list[int]] = defaultdict(list)
        for index, classes in enumerate(self._taken):
            for c in classes:
                self._students[c].append(index)
        self._shared: dict[int, dict[int, float]] = {}

    def shared_with(self, c: int) -> dict[int, float]:
        """The classes that share students with this one, and what a conflict with each weighs."""
        if c not in self._shared:
            course_of, shared = self.problem.course_of, defaultdict[int, float](float)
            for index in self._students.get(c, ()):
                requests = {r.course: r for r in self.problem.students[index].requests}
                own = requests.get(course_of.get(c, -1))
                for other in self._taken[index]:
                    if other != c:
                        theirs = requests.get(course_of.get(other, -1))
                        shared[other] += conflict_weight(own, theirs)
            self._shared[c] = dict(shared)
        return self._shared[c]

    def objective(
        self, model: Choices, stopped: Callable[[], bool] = lambda: False
    ) -> Objective | None:
        """The scorer's total, less a constant that is 0 when every class is free.

        It holds for timetables that keep the hard rules. None means that it was stopped.
        """
        terms = []
        for term in self._terms(model):
            if stopped():
                return None
            terms.append(term)
        return objective_of(terms)

    def _terms(self, model: Choices) -> Iterator[Term]:
        problem, free = self.problem, model.free
        for c in free:
            item = problem.classes[c]
            for time, penalty in dict(reversed(item.times)).items():
                yield problem.weights.time * penalty, model.times[c][time]
            for r, penalty in item.rooms:
                yield problem.weights.room * penalty, model.rooms[c].get(r, False)
            yield from self._conflicts(model, c) if problem.weights.student else ()
        for index in sorted({index for c in free for index in self._rules.get(c, ())}):
            yield from rule_terms(model, problem.rules[index])
        for i in sorted({i for c in free for i in problem.classes[c].instructors}):
            if problem.weights.instructor and not problem.instructors[i].ignores_distance:
                for a, b in model.pairs(problem.taught_by[i]):
                    yield from self._walks(model, a, b)

    def _conflicts(self, model: Choices, c: int) -> Iterator[Term]:
        problem = self.problem
        for other, students in self.shared_with(c).items():
            if other in model.fixed or (other > c and other in model.times):
                ways = model.cases(c, other, Time.overlaps), late_cases(model, c, other)
                for by_distance, cases in zip((False, True), ways, strict=True):
                    factor = conflict_factor(problem, c, other, by_distance)
                    weight = problem.weights.student * students * factor
                    yield from ((weight, model.all_of(case)) for case in cases if weight)

    def _walks(self, model: Choices, a: int, b: int) -> Iterator[Term]:
        problem, limits = self.problem, self.problem.distances
        cases = list(model.cases(a, b, back_to_back))
        if not cases:
            return

        def further_than(metres: float) -> object:
            return model.in_rooms(
                a, b, lambda r, s: problem.metres((r,), (s,)) - TOLERANCE > metres
            )

        long = limits.strongly_discouraged_over
        for penalty, far in (
            (WALK_PENALTY, further_than(min(long, limits.discouraged_over))),
            (LONG_WALK_PENALTY - WALK_PENALTY, further_than(long)),
        ):
            weight = problem.weights.instructor * penalty
            yield from ((weight, model.all_of((*case, far))) for case in cases)
