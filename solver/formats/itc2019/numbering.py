"""Ids for other programs, which read only numbers."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import TypeVar

from solver.model import Config, Course, Problem, Subpart
from solver.model.parts import Named

Part = TypeVar("Part", bound=Named)


def numbered(problem: Problem) -> Problem:
    """The same problem. Parts of a kind keep their keys if all of those are numbers already."""
    courses = list(problem.courses)
    for c, item in enumerate(problem.classes):
        if c not in problem.course_of:  # the format has no class outside a course
            part = Subpart("", item.name, classes=(c,))
            courses.append(Course("", item.name, configs=(Config("", "1", subparts=(part,)),)))
    configs = [config for course in courses for config in course.configs]
    parts = _numbered([part for config in configs for part in config.subparts])
    whole = _numbered(
        [replace(k, subparts=tuple(next(parts) for _ in k.subparts)) for k in configs]
    )
    courses = [replace(c, configs=tuple(next(whole) for _ in c.configs)) for c in courses]
    return replace(
        problem,
        courses=tuple(_numbered(courses)),
        classes=tuple(_numbered(problem.classes)),
        rooms=tuple(_numbered(problem.rooms)),
        students=tuple(_numbered(problem.students)),
    )


def replaced_keys(problem: Problem, written: Problem) -> list[str]:
    """Those of the problem that are other keys in `written`."""
    return [
        old.key
        for kind in ("courses", "classes", "rooms", "students")
        for old, new in zip(getattr(problem, kind), getattr(written, kind), strict=False)
        if old.key != new.key
    ]


def _numbered(parts: Sequence[Part]) -> Iterator[Part]:
    if all(part.key.isascii() and part.key.isdigit() for part in parts):
        return iter(parts)
    return (replace(part, key=str(number)) for number, part in zip(count(1), parts))
