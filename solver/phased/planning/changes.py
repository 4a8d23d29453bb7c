"""What a planner could change to get a conflict-free plan, and the task that results."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count
from typing import Literal

from solver.model import Problem
from solver.phased.planning.task import Task

Kind = Literal["section", "seats", "pair", "cap"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Change:
    """One of four kinds.

    - "section": one more section of `course`, like `klass`, taught by `instructors`.
    - "seats": `amount` more seats in `klass`, of `course`.
    - "pair": no plan is made for the `amount` students who study these `subjects`.
    - "cap": `amount` more sections of a course may meet at once.
    """

    kind: Kind
    words: str
    course: int | None = None
    klass: int | None = None
    amount: int = 1
    subjects: tuple[str, ...] = ()
    instructors: tuple[int, ...] = ()


def changed(task: Task, changes: Iterable[Change]) -> Task:
    """Classes and groups keep their indexes. New sections are appended, in the changes' order."""
    for change in changes:
        if change.kind == "pair":
            groups = (
                replace(g, needs=()) if g.subjects == change.subjects else g for g in task.groups
            )
            task = replace(task, groups=tuple(groups))
        elif change.kind == "cap":
            task = replace(task, cap=task.cap and task.cap + change.amount)
        elif change.kind == "seats":
            task = replace(task, problem=_with_seats(task.problem, change))
        else:
            task = _with_section(task, change)
    return task


def _with_seats(problem: Problem, change: Change) -> Problem:
    assert change.klass is not None
    classes = list(problem.classes)
    item = classes[change.klass]
    classes[change.klass] = replace(item, limit=item.limit + change.amount)
    return replace(problem, classes=tuple(classes))


def _with_section(task: Task, change: Change) -> Task:
    assert change.course is not None and change.klass is not None
    problem, like, new = task.problem, change.klass, len(task.problem.classes)
    course = problem.courses[change.course]
    taken = {problem.classes[c].name for c in course.classes}
    name = next(name for n in count(1) if (name := f"{course.key} new {n}") not in taken)
    item = replace(
        problem.classes[like],
        key=name,
        name=name,
        instructors=change.instructors,
        pinned=None,
        committed=False,
    )
    configs = (
        replace(
            config,
            subparts=tuple(
                replace(part, classes=(*part.classes, new)) if like in part.classes else part
                for part in config.subparts
            ),
        )
        for config in course.configs
    )
    courses = list(problem.courses)
    courses[change.course] = replace(course, configs=tuple(configs))
    groups = list(task.groups)
    for g, group in enumerate(groups):
        for k, need in enumerate(group.needs):
            if need.classes and like in need.classes:
                wider = replace(need, classes=need.classes | {new})
                groups[g] = replace(group, needs=(*group.needs[:k], wider, *group.needs[k + 1 :]))
    problem = replace(problem, classes=(*problem.classes, item), courses=tuple(courses))
    return replace(task, problem=problem, groups=tuple(groups))
