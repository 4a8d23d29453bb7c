"""Problems and programmes derived from a programme. Existing classes keep their indexes."""

from collections.abc import Mapping
from dataclasses import replace

from solver.model import Problem, Request, Student, Timetable
from solver.model.parts import TimeOption
from solver.phased.model import Programme
from solver.phased.results import Demand, Quantum


def planning_problem(programme: Programme, aligned: Timetable, demand: Demand) -> Problem:
    """Phase 2's problem: the main lectures are pinned, and the quanta are its students."""
    classes = list(programme.problem.classes)
    for index, placement in enumerate(aligned.placements):
        listing = programme.listings.get(programme.problem.course_of.get(index, -1))
        if placement and listing and listing.main:
            times = (TimeOption(placement.time),)
            classes[index] = replace(classes[index], times=times, pinned=placement)
    students = (
        _student(programme, demand, quantum, number)
        for number, quantum in enumerate(demand.quanta, 1)
    )
    return replace(programme.problem, classes=tuple(classes), students=tuple(students))


def _student(programme: Programme, demand: Demand, quantum: Quantum, number: int) -> Student:
    return Student(
        f"quantum-{number}",
        f"{' and '.join(quantum.subjects)}, term {quantum.term}",
        requests=tuple(Request(c, quantum.size) for c in (*quantum.courses, *quantum.mains)),
        prohibited=frozenset(
            section
            for course in quantum.courses
            for section in programme.sections(course)
            if (section in demand.displaced) != (programme.listings[course].term < quantum.term)
        ),
    )


def with_sections(programme: Programme, extra: Mapping[int, int]) -> Programme:
    """Add so many sections to each course: like its largest, but with no lecturer yet."""
    problem = programme.problem
    classes, courses = list(problem.classes), list(problem.courses)
    for index, count in extra.items():
        course = courses[index]
        model = max((classes[c] for c in course.classes), key=lambda item: item.limit)
        added = range(len(classes), len(classes) + count)
        taken = {classes[c].name for c in course.classes}
        names = [f"{course.key} new {n}" for n in range(1, len(taken) + count + 1)]
        for name in [name for name in names if name not in taken][:count]:
            classes.append(replace(model, key=name, name=name, instructors=(), pinned=None))
        config = course.configs[0]
        part = replace(config.subparts[0], classes=(*config.subparts[0].classes, *added))
        courses[index] = replace(course, configs=(replace(config, subparts=(part,)),))
    changed = replace(problem, classes=tuple(classes), courses=tuple(courses))
    return replace(programme, problem=changed)
