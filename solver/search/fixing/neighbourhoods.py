"""Which classes to free together: section 6.4.2 of the thesis."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from random import Random

from solver.model import Problem
from solver.scoring import Score
from solver.scoring.placements import Placed, option_penalties

KINDS = ("curricula", "courses", "assignments")


class Neighbourhoods:
    """A size counts the time options of the freed classes: the thesis's decision variables."""

    def __init__(self, problem: Problem):
        self.problem = problem
        self.weight = [0 if item.pinned else len(item.times) for item in problem.classes]
        self.whole = sum(self.weight)
        alone = ([c] for c in range(len(problem.classes)) if c not in problem.course_of)
        self.courses = [own for course in problem.courses if (own := course.classes)] + [*alone]
        self.demand = [max(problem.classes[c].limit for c in own) for own in self.courses]

    def curricula(self, enrollments: Sequence[Sequence[int]], rng: Random) -> Iterator[int]:
        """Cohorts and students' schedules, each the one that shares most with those before it."""
        groups = [cohort.classes for cohort in self.problem.cohorts]
        groups += [tuple(classes) for classes in enrollments]
        groups = [group for group in dict.fromkeys(groups) if group]
        groups = groups or [tuple(taught) for taught in self.problem.taught_by if taught]
        holding = defaultdict(list)
        for index, group in enumerate(groups):
            for c in group:
                holding[c].append(index)
        waiting = rng.sample(range(len(groups)), len(groups))
        shared, done, freed = Counter[int](), set[int](), set[int]()
        while len(done) < len(groups):
            while waiting[-1] in done:
                waiting.pop()
            index = max(shared, key=lambda g: shared[g] * (1 + rng.random()), default=waiting[-1])
            done.add(index)
            shared.pop(index, None)
            for c in groups[index]:
                if c not in freed:
                    freed.add(c)
                    shared.update(other for other in holding[c] if other not in done)
                    yield c
        yield from (c for c in self.similar_courses(rng) if c not in freed)

    def similar_courses(self, rng: Random) -> Iterator[int]:
        """Each is the nearest in size to the mean of those before it, so they can swap rooms."""
        order = sorted(range(len(self.courses)), key=lambda k: (self.demand[k], rng.random()))
        at, total = rng.randrange(len(order)), 0
        for count in range(1, len(order) + 1):
            course = order.pop(at)
            yield from self.courses[course]
            total += self.demand[course]
            mean = total / count
            beside = (k for k in (at - 1, at) if 0 <= k < len(order))
            at = min(beside, key=lambda k: abs(self.demand[order[k]] - mean), default=0)

    def assignments(self, placed: Placed, scored: Score, rng: Random) -> Iterator[int]:
        """The classes whose placements cost most come first, with some luck of the draw."""
        weights, blame = self.problem.weights, defaultdict[int, float](float)
        for c, here in placed.items():
            time, room = option_penalties(self.problem, c, here)
            blame[c] = max(0, weights.time * time + weights.room * room)
        for violation in scored.penalised:
            for c in violation.classes:
                blame[c] += weights.distribution * (violation.penalty or 0) / len(violation.classes)
        for conflict in scored.conflicts:
            for c in conflict.classes:
                blame[c] += weights.student * conflict.weight
        usual = sum(blame.values()) / max(1, len(blame)) or 1
        return iter(sorted(placed, key=lambda c: -(blame[c] + usual) * rng.random()))

    def take(self, classes: Iterable[int], size: float) -> list[int]:
        freed = []
        for c in classes:
            if size <= 0:
                break
            if self.weight[c]:
                freed.append(c)
                size -= self.weight[c]
        return freed

    def is_whole(self, freed: Iterable[int]) -> bool:
        return sum(self.weight[c] for c in freed) == self.whole
