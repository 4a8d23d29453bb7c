"""The `Programme` that a term's subject courses mean."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from solver.errors import InputError
from solver.model import Class, Course, Problem
from solver.model.time import SLOT_MINUTES, bits
from solver.phased.grid import TimeGrid
from solver.phased.model import FormerTime, Listing, Parameters, Programme
from timetabling.snapshot import records as r
from timetabling.snapshot.problem import teaching_dates_of
from timetabling.snapshot.term import Snapshot, positions, targets
from timetabling.snapshot.times import TimeOptions, pattern_length
from timetabling.snapshot.usual import TeachingWeek

GRID_CODE = "GRID"


def usual_grid() -> r.TimePattern:
    grid = TimeGrid()
    minutes = grid.length * SLOT_MINUTES - grid.break_minutes
    days = [1 << day for day in grid.days]
    return r.TimePattern(
        0, GRID_CODE, "Time grid", minutes, grid.break_minutes, days, list(grid.starts)
    )


def grid_pattern_of(term: Snapshot) -> r.TimePattern | None:
    """The time pattern that most sections have, or else the one with the grid's code."""
    listed = {row.offering_id for row in term.subject_courses}
    configurations = {row.id for row in term.configurations if row.offering_id in listed}
    subparts = {row.id for row in term.subparts if row.configuration_id in configurations}
    times = TimeOptions(term, 0)
    uses = Counter(
        pk for row in term.classes if row.subpart_id in subparts for pk in times.patterns_of(row)
    )
    candidates = (row for row in term.time_patterns if uses[row.id] or row.code == GRID_CODE)
    return max(candidates, key=lambda row: uses[row.id], default=None)


def periods_in_hours(term: TeachingWeek, pattern: r.TimePattern) -> tuple[list[int], list[int]]:
    """As for any pattern, only the days and starts within the term's teaching hours count."""
    latest = term.day_ends - math.ceil(pattern.minutes / SLOT_MINUTES)
    days = {day for mask in pattern.day_sets for day in bits(mask & term.teaching_days)}
    return sorted(days), sorted({s for s in pattern.starts if term.day_starts <= s <= latest})


def grid_of(term: Snapshot) -> TimeGrid:
    pattern = grid_pattern_of(term) or usual_grid()
    if any(days.bit_count() > 1 for days in pattern.day_sets):
        cause = f"The time grid, {pattern.name or pattern.code}, meets more than once a week"
        raise InputError(cause, "Give the sections a time pattern of one meeting a week.")
    length = pattern_length(pattern)
    days, starts = periods_in_hours(term, pattern)
    if not days or not starts:
        cause = "No period of the time grid lies within the term's teaching hours"
        raise InputError(cause, "Change the time pattern, or the hours under Settings.")
    return TimeGrid(
        days=tuple(days),
        starts=tuple(starts),
        length=length,
        break_minutes=length * SLOT_MINUTES - pattern.minutes,
        dates=teaching_dates_of(term),
    )


def programme_of(term: Snapshot, problem: Problem, parameters: Parameters) -> Programme:
    """`problem` is the term's. Its sections lose any times that are off the grid."""
    if not term.subject_courses:
        raise InputError("The term has no subject courses", "Add them, or import courses.csv.")
    grid, listings, classes = grid_of(term), dict(_listings(term)), list(problem.classes)
    for index, listing in listings.items():
        course = problem.courses[index]
        _check_sections(course, listing)
        for section in course.classes:
            classes[section] = _on_grid(classes[section], grid)
    return Programme(
        problem=replace(problem, classes=tuple(classes)),
        listings=listings,
        grid=grid,
        parameters=parameters,
    )


def circle_in(needs: Iterable[tuple[int, int]]) -> list[int]:
    """Of pairs of a course and its prerequisite, courses that lead back to themselves."""
    try:
        TopologicalSorter(targets(needs)).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def _listings(term: Snapshot) -> Iterator[tuple[int, Listing]]:
    index, needs = positions(term.offerings), targets(term.prerequisites)
    codes: dict[int | None, str] = {row.id: row.code for row in term.subjects}
    for row in sorted(term.subject_courses, key=lambda row: index[row.offering_id]):
        day, start = row.former_day if row.main else None, row.former_start
        listing = Listing(
            subject=codes.get(row.subject_id),
            term=row.study_term,
            credits=row.ects,
            main=row.main,
            former=None if day is None or start is None else FormerTime(day, start * SLOT_MINUTES),
            prerequisites=tuple(index[pk] for pk in needs[row.id]),
        )
        yield index[row.offering_id], listing


def _check_sections(course: Course, listing: Listing) -> None:
    if sum(len(config.subparts) for config in course.configs) > 1:
        cause = f"{course.name} has more than one kind of class"
        raise InputError(cause, "Make a course of each kind, such as its lecture and its seminar.")
    if listing.main and len(course.classes) > 1:
        cause = f"The main lecture {course.name} has {len(course.classes)} sections"
        raise InputError(cause, "Keep one, or make it an ordinary course.")


def _on_grid(section: Class, grid: TimeGrid) -> Class:
    times = tuple(
        option
        for option in section.times
        if option.time.length == grid.length and grid.index(option.time) is not None
    )
    if not times and not section.pinned:
        remedy = "Give it the grid's time pattern, and leave it a time that is not prohibited."
        raise InputError(f"The section {section.name} has no time on the grid", remedy)
    return replace(section, times=times)
