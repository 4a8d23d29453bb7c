"""Finds a few classes and hard rules that contradict one another, or a timetable that has none.

Starting from the classes that a timetable fails, it takes in their neighbours until the set cannot
be placed even on its own. Then it drops every class and rule that the proof can do without.
"""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from time import monotonic
from typing import TypeVar

from solver.checks import check_problem
from solver.exact.model import UNDECIDED, Answer, Model
from solver.exact.requirements import Requirement, requirements_of
from solver.model import Problem, Timetable
from solver.model.validation import validate
from solver.scoring import score

MOST_CHOICES = 300_000  # a larger model takes gigabytes
LEAST_GROWTH = 8
SHARE_PER_TRY = 0.15  # of the time left, so that one hard question cannot take it all

Part = TypeVar("Part")


@dataclass(frozen=True, slots=True)
class Contradiction:
    """These classes cannot all have one of their options and keep these requirements.

    If it is `minimal`, they could without any one of the classes or the requirements.
    """

    classes: tuple[int, ...]
    requirements: tuple[Requirement, ...]
    minimal: bool


@dataclass(frozen=True, slots=True)
class Diagnosis:
    """At most one is given: neither means that the search was cut short."""

    contradiction: Contradiction | None = None
    timetable: Timetable | None = None


def diagnose(
    problem: Problem,
    seconds: float,
    *,
    start: Timetable | None = None,
    cancelled: Callable[[], bool] = lambda: False,
) -> Diagnosis:
    """Students are left out. On a large problem, give a `start` that places most classes."""
    problem = replace(problem, students=())
    start = Timetable(start.placements if start else (None,) * len(problem.classes))
    validate(problem, start)
    return _Search(problem, start, monotonic() + seconds, cancelled).run()


class _Search:
    def __init__(
        self, problem: Problem, start: Timetable, deadline: float, cancelled: Callable[[], bool]
    ):
        self.problem, self.start = problem, start
        self.deadline, self.cancelled = deadline, cancelled
        self.requirements = requirements_of(problem)
        self.minimal = True

    def over(self) -> bool:
        return self.cancelled() or monotonic() > self.deadline

    def run(self) -> Diagnosis:
        suspects = {c for broken in score(self.problem, self.start).broken for c in broken.classes}
        if not suspects:
            return Diagnosis(timetable=self.start)
        errors = [fault.classes for fault in check_problem(self.problem) if fault.error]
        if errors and self.ask(plain := min(errors, key=len), self.requirements).impossible:
            return Diagnosis(self.shrink(list(plain)))
        ordered = sorted(suspects)
        while not self.over():
            wider = ordered + self.neighbours(set(ordered))
            last = len(wider) == len(ordered)
            alone = self.ask(ordered, self.requirements, share=0.9 if last else SHARE_PER_TRY)
            if alone.impossible:
                return Diagnosis(self.shrink(ordered))
            if alone.timetable and alone.timetable.unplaced:
                alone = self.ask(ordered, self.requirements, self.start)
            if alone.timetable or last:
                return Diagnosis(timetable=alone.timetable)
            ordered = wider
        return Diagnosis()

    def ask(
        self,
        classes: Collection[int],
        requirements: Sequence[Requirement],
        around: Timetable | None = None,
        share: float = SHARE_PER_TRY,
    ) -> Answer:
        """Rooms make a model large, so it first only counts them, which often proves enough."""
        items, chosen = [self.problem.classes[c] for c in classes], set(classes)
        if self.over() or sum(len(item.times) for item in items) > MOST_CHOICES:
            return UNDECIDED
        touching = [r for r in requirements if not chosen.isdisjoint(r.classes)]
        rooms = [r for r in touching if r.kind == "room"]
        model = Model(self.problem, classes, around)
        model.hint(self.start)
        if not (
            model.require((r for r in touching if r.kind != "room"), self.over)
            and model.count_rooms({r.subject for r in rooms}, self.over)
        ):
            return UNDECIDED
        answer = model.solve(share * (self.deadline - monotonic()), self.over)
        if not rooms or not answer.timetable:
            return answer
        placements = sum(len(item.times) * len(item.rooms) for item in items)
        if placements > MOST_CHOICES or not model.require(rooms, self.over):
            return UNDECIDED
        return model.solve(share * (self.deadline - monotonic()), self.over)

    def neighbours(self, classes: set[int]) -> list[int]:
        """As many classes again, the most closely tied first."""

        def stake(requirement: Requirement, c: int) -> float:
            rooms = len(self.problem.classes[c].rooms) if requirement.kind == "room" else 1
            return 1 / max(1, rooms)

        ties: Counter[int] = Counter()
        for requirement in self.requirements:
            if requirement.kind in ("closure", "absence") or classes.isdisjoint(
                requirement.classes
            ):
                continue
            stakes = {c: stake(requirement, c) for c in requirement.classes}
            pull = sum(stakes[c] for c in classes & stakes.keys()) / sum(stakes.values())
            ties.update({c: pull * own for c, own in stakes.items() if c not in classes})
        return [c for c, _ in ties.most_common(max(LEAST_GROWTH, len(classes)))]

    def shrink(self, suspects: list[int]) -> Contradiction:
        """Whole kinds of requirement go first, since that makes every later model smaller."""

        def of(kinds: list[str]) -> list[Requirement]:
            return [r for r in self.requirements if r.kind in kinds]

        kinds: list[str] = list(dict.fromkeys(r.kind for r in self.requirements))
        usable = of(self.needed(kinds, lambda fewer: self.ask(suspects, of(fewer))))
        self.minimal = True  # that depends only on what follows
        classes = self.needed(suspects[::-1], lambda fewer: self.ask(fewer, usable))
        touching = [r for r in usable if not set(classes).isdisjoint(r.classes)]
        kept = self.needed(touching, lambda fewer: self.ask(classes, fewer))
        narrowed = (r._replace(classes=tuple(c for c in r.classes if c in classes)) for r in kept)
        return Contradiction(tuple(sorted(classes)), tuple(narrowed), self.minimal)

    def needed(self, parts: list[Part], ask: Callable[[list[Part]], Answer]) -> list[Part]:
        """Drop ever shorter runs of parts, as long as the rest is proven impossible."""
        size = len(parts)
        while parts:
            size, at = (min(size, len(parts)) + 1) // 2, 0
            while at < len(parts):
                fewer = parts[:at] + parts[at + size :]
                if (answer := ask(fewer)).impossible:
                    parts = fewer
                else:
                    at += size
                    self.minimal &= size > 1 or answer.proven
            if size == 1:
                break
        return parts
