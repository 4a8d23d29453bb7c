"""Small planning tasks, made by hand or by chance."""

import dataclasses
import random

import solver
from solver import Class, Config, Course, Instructor, Placement, Problem, Rule, Subpart, Time
from solver.phased.planning import Group, Need, Task
from solver.phased.planning.cost import over_the_cap

SUBJECTS = ("Art", "Biology", "Chemistry", "Dutch")


def week(days, periods):
    return [Time(1 << d, 99 + 21 * p, 21, 127, 15) for d in range(days) for p in range(periods)]


def section(name, times, limit=10, **more):
    options = tuple(solver.TimeOption(time) for time in times)
    return Class(name, name, times=options, limit=limit, **{"room_count": 0, **more})


def problem_of(courses, **more):
    """A course is a list of sections, or a tuple of such lists for several subparts."""
    classes, listed = [], []
    for k, course in enumerate(courses):
        parts = []
        for part in course if isinstance(course, tuple) else (course,):
            parts.append(
                Subpart("", "", classes=tuple(range(len(classes), len(classes) + len(part))))
            )
            classes += part
        listed.append(Course(f"C{k}", f"C{k}", configs=(Config("", "", subparts=tuple(parts)),)))
    return Problem(name="test", weeks=2, classes=tuple(classes), courses=tuple(listed), **more)


def group(*courses, size=5, subjects=SUBJECTS[:2]):
    needs = tuple(Need(course, subjects[0]) for course in courses)
    return Group(" and ".join(subjects), size, subjects, needs)


def random_task(seed, courses=3, groups=2, days=1, periods=4, most_sections=2):
    """With times off the grid, pins, absences, parents, and every rule that the kernel keeps."""
    rng = random.Random(seed)
    times = week(days, periods)
    times += [Time(2, 99, 21, 127), Time(3, 110, 21, 127), Time(1, 120, 21, 127 << 7)]
    lecturers = [
        Instructor(f"L{k}", f"L{k}", unavailable=tuple(rng.sample(times, rng.randint(0, 1))))
        for k in range(courses + 1)
    ]

    def new_section(parent=None):
        own = rng.sample(times, max(3, len(times) // 2))
        if rng.random() < 0.15:
            return section("pinned", own, 10 * groups, pinned=Placement(own[0]), parent=parent)
        staff = (rng.randrange(len(lecturers)),)
        limit = rng.randint(2 * groups, 5 * groups)
        return section("free", own, limit, instructors=staff, parent=parent)

    listed = [[new_section() for _ in range(rng.randint(1, most_sections))] for _ in range(courses)]
    if rng.random() < 0.3:
        listed[0] = (listed[0][:1], [new_section(0) for _ in listed[0]])
    count = len(problem_of(listed).classes)
    kinds = [("DifferentDays", ()), ("Precedence", ()), ("MaxDays", (1,)), ("MaxDayLoad", (21,))]
    rules = [
        Rule(kind, tuple(rng.sample(range(count), 2)), parameters)
        for kind, parameters in rng.sample(kinds, rng.randint(0, 2))
    ]
    problem = problem_of(listed, instructors=tuple(lecturers), rules=tuple(rules))
    subject_of = [rng.choice(("", *SUBJECTS[:2])) for _ in listed]
    quanta = []
    for k in range(groups):
        taken = rng.sample(range(courses), rng.randint(2, min(courses, 4)))
        needs = tuple(Need(c, subject_of[c]) for c in taken)
        quanta.append(Group(f"Q{k}", rng.randint(2, 5), tuple(rng.sample(SUBJECTS, 2)), needs))
    return Task(
        problem, tuple(quanta), rng.choice((1, 2)), rng.choice((0.5, 1)), rng.choice((1, 2))
    )


def faults(task, timetable, sections):
    """What the ordinary scorer objects to, with each group as a student of the courses it got."""
    course_of = task.problem.course_of
    students = tuple(
        solver.Student(
            g.name,
            g.name,
            requests=tuple(solver.Request(k, g.size) for k in {course_of[c] for c in own}),
        )
        for g, own in zip(task.groups, sections, strict=True)
    )
    problem = dataclasses.replace(task.problem, students=students)
    scored = solver.score(problem, solver.Timetable(timetable.placements, tuple(sections)))
    return [*scored.broken, *scored.conflicts, *over_the_cap(task, timetable)]
