"""Why the main lectures cannot be aligned, in a planner's words."""

from collections import Counter
from collections.abc import Callable, Mapping
from time import monotonic

from solver.exact import Model, Requirement, requirements_of
from solver.exact.wording import REMEDIES, describe
from solver.model import Problem, Timetable
from solver.phased.model import Programme
from solver.scoring.wording import join

MOST_SHOWN = 5


def counted_obstacle(programme: Programme, mains: Mapping[int, int]) -> str:
    """`mains` gives each main lecture's class its course."""
    problem, periods = programme.problem, len(programme.grid.times)
    week = f"but the week has {periods} periods"
    for term, count in Counter(programme.listings[c].term for c in mains.values()).items():
        if count > periods:
            remedy = "Add periods, or make some of them ordinary courses."
            return f"Term {term} has {count} main lectures, which may not overlap, {week}. {remedy}"
    for lecturer, taught in zip(problem.instructors, problem.taught_by, strict=True):
        if (count := len(mains.keys() & taught)) > periods:
            return f"{lecturer.name} gives {count} main lectures, {week}. {REMEDIES['instructor']}"
    for item in (problem.classes[section] for section in mains):
        if not item.times and not item.committed:
            return f"{item.name} has no possible time. Allow it a period of the grid."
        if len(item.rooms) < item.room_count and not item.committed:
            return f"{item.name} has no possible room. Allow it one, or let it need none."
    return ""


def proven_obstacle(
    problem: Problem, mains: Mapping[int, int], deadline: float, stopped: Callable[[], bool]
) -> str:
    """Drops every requirement that the proof can do without, for as long as there is time."""
    around = Timetable(tuple(item.pinned for item in problem.classes))

    def contradict(requirements: list[Requirement]) -> bool:
        model = Model(problem, mains, around)
        model.require(requirements)
        return model.solve(deadline - monotonic(), stopped).impossible

    needed = [r for r in requirements_of(problem) if not mains.keys().isdisjoint(r.classes)]
    step = len(needed)
    while step := step // 2:
        for at in reversed(range(0, len(needed), step)):
            fewer = needed[:at] + needed[at + step :]
            if monotonic() < deadline and not stopped() and contradict(fewer):
                needed = fewer
    names = [problem.classes[c].name for c in mains if any(c in r.classes for r in needed)]
    causes = _shortened([describe(problem, requirement) for requirement in needed])
    return (
        f"The main lectures {join(_shortened(names))} cannot all have one of their times."
        f" {'; '.join(causes)}. Allow them more times, or relax one of these."
    )


def _shortened(items: list[str]) -> list[str]:
    rest = len(items) - MOST_SHOWN
    return items if rest <= 1 else [*items[:MOST_SHOWN], f"{rest} more"]
