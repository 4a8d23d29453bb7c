"""All that the three phases read, and the `Problem` that a plain catalogue makes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solver.model import Class, Config, Course, Instructor, Problem, Subpart, TimeOption
from solver.phased.grid import TimeGrid
from solver.phased.model import Learner, Listing, Parameters, Pass, Programme

ALL_SUBJECTS = "all"


@dataclass(frozen=True, kw_only=True)
class Dataset:
    """`forecast` and `history` are known when planning. `passes` begins with `history`."""

    programme: Programme
    forecast: tuple[Learner, ...]
    history: tuple[Pass, ...]
    students: tuple[Learner, ...]
    passes: tuple[Pass, ...]
    warnings: tuple[str, ...] = ()


class Section(NamedTuple):
    label: str
    lecturers: tuple[str, ...]
    capacity: int


class Entry(NamedTuple):
    """A course of the catalogue."""

    code: str
    name: str
    listing: Listing
    sections: list[Section]


def programme_of(
    name: str, catalogue: Sequence[Entry], grid: TimeGrid, parameters: Parameters
) -> Programme:
    """Any section may meet in any period. As in the paper, rooms are found elsewhere."""
    times = tuple(map(TimeOption, grid.times))
    lecturers: dict[str, int] = {}
    classes: list[Class] = []
    courses = []
    for code, title, _, sections in catalogue:
        own = tuple(range(len(classes), len(classes) + len(sections)))
        for label, people, capacity in sections:
            staff = tuple(lecturers.setdefault(person, len(lecturers)) for person in people)
            key = f"{code} {label}"
            classes.append(
                Class(key, key, times=times, room_count=0, limit=capacity, instructors=staff)
            )
        config = Config(code, code, subparts=(Subpart(code, code, classes=own),))
        courses.append(Course(code, title or code, configs=(config,)))
    problem = Problem(
        name=name,
        weeks=1,
        classes=tuple(classes),
        courses=tuple(courses),
        instructors=tuple(Instructor(person, person) for person in lecturers),
        days=grid.days[-1] + 1,
        periods=grid.starts,
    )
    listings = {index: entry.listing for index, entry in enumerate(catalogue)}
    return Programme(problem=problem, listings=listings, grid=grid, parameters=parameters)
