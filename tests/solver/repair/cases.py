"""Small disrupted timetables, and their curves by trying every timetable."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations, product

from solver import (
    Class,
    Cohort,
    Instructor,
    Request,
    Room,
    RoomOption,
    Rule,
    Stop,
    Student,
    TimeOption,
    Timetable,
    score,
)
from solver.repair import (
    ClassGrown,
    InstructorAway,
    NoOverlap,
    PeriodLost,
    PlacementForbidden,
    RoomClosed,
    When,
    repair,
)
from tests.solver.problems import MON, TUE, at, make_course, make_problem, random_rule
from tests.solver.tiny import HARD_KINDS, placements_of, tiny_problem

BRIEFLY = Stop(iterations=4)
SOFT_KINDS = ("SameRoom", "MaxDays", "NotOverlap", "MaxDayLoad", "SameStart", "NoIsolated")


def repaired(problem, timetable, *disruptions, **options):
    return repair(problem, timetable, disruptions, BRIEFLY, **options)


def grid_problem(seed):
    """Four lectures, of which the first two are interchangeable, in four periods and two rooms."""
    rng = random.Random(seed)
    week = [at(8 + period, day) for day in (MON, TUE) for period in range(2)]
    rooms = [Room(f"R{r}", f"R{r}", capacity=10 + 10 * r) for r in range(2)]
    members, classes = [(0, 1), (2,), (3,)], []
    for number, own in enumerate(members):
        size = rng.randint(8, 16)
        times = tuple(TimeOption(time, rng.choice([0, 1, 3])) for time in rng.sample(week, 3))
        options = tuple(RoomOption(r, max(0, size - rooms[r].capacity)) for r in range(2))
        more = {"times": times, "rooms": options, "limit": size, "instructors": (number,)}
        classes += [Class(f"C{c}", f"C{c}", **more) for c in own]
    cohort = Cohort("Y", "Y", classes=sum(rng.sample(members, 2), ()))
    return make_problem(
        classes,
        rooms,
        courses=[make_course(f"K{own}", [[c] for c in own]) for own in members],
        instructors=[Instructor(f"I{i}", f"I{i}") for i in range(3)],
        cohorts=[cohort],
        rules=[
            Rule("MinDays", (0, 1), (2,), 5),
            Rule("MaxRooms", (0, 1), (1,), 1),
            Rule("NoIsolated", cohort.classes, (), 2),
        ],
    )


def general_problem(seed):
    """Three classes with date patterns, students, walks, and hard and soft rules."""
    rng = random.Random(seed)
    problem = tiny_problem(seed, kinds=(HARD_KINDS[seed % len(HARD_KINDS)],))
    classes = [
        replace(
            item,
            times=tuple(TimeOption(time, rng.choice([-1, 0, 2])) for time, _ in item.times),
            pinned=item.pinned if item.committed else None,
            limit=max(item.limit, 3),
            min_limit=None,
        )
        for item in problem.classes
    ]
    soft = [replace(random_rule(rng, kind, 3, 4), penalty=3) for kind in rng.sample(SOFT_KINDS, 2)]
    return replace(
        problem,
        classes=tuple(classes),
        courses=tuple(make_course(f"K{c}", [[c]]) for c in range(3)),
        students=tuple(
            Student(f"S{s}", f"S{s}", requests=tuple(map(Request, rng.sample(range(3), 2))))
            for s in range(3)
        ),
        rules=(*problem.rules, *soft),
    )


def valid_totals(problem):
    given = tuple(tuple(request.course for request in s.requests) for s in problem.students)
    timetables = (Timetable(one, given) for one in product(*map(placements_of, problem.classes)))
    scores = ((timetable, score(problem, timetable)) for timetable in timetables)
    return {timetable: scored.total for timetable, scored in scores if not scored.broken}


def random_disruption(problem, timetable, rng):
    """One that is aimed at a class, and a test of any timetable against it."""
    own = [c for c, item in enumerate(problem.classes) if not item.committed]
    c = rng.choice(own)
    time, rooms = timetable.placements[c]
    when = When(days=time.days & -time.days, start=time.start, end=time.start + 1)
    lost, course = when.time(problem.weeks), problem.course_of[c]

    def clear(classes, room=None):
        return lambda places: (
            not any(
                places[o].time.overlaps(lost) and room in (None, *places[o].rooms)
                for o in classes
                if o in own
            )
        )

    lectures = problem.courses[course].classes
    other = rng.choice([k for k in range(len(problem.courses)) if k != course])
    pairs = [p for p in product(lectures, problem.courses[other].classes) if set(p) & set(own)]
    options = [
        (PeriodLost(when), clear(own)),
        (
            NoOverlap((course, other)),
            lambda places: not any(places[a].time.overlaps(places[b].time) for a, b in pairs),
        ),
    ]
    for i in problem.classes[c].instructors:
        options.append((InstructorAway(i, when), clear(problem.taught_by[i])))
    if rooms:
        room, size = rooms[0], problem.rooms[rooms[0]].capacity + 1
        options.append((RoomClosed(room, when), clear(own, room)))
        options.append((PlacementForbidden((c,), room, when), clear(lectures, room)))
        size_matters = {"MinSeats", "CanShareRoom", "MeetTogether"}
        if len(lectures) == 1 and size_matters.isdisjoint(rule.kind for rule in problem.rules):
            roomy = {r for r, one in enumerate(problem.rooms) if one.capacity >= size}
            options.append((ClassGrown(c, size), lambda places: roomy >= set(places[c].rooms)))
    return rng.choice(options)


def changes_between(problem, old, new):
    """As the thesis counts: the placements of a course that are no longer used."""

    def used(timetable):
        return Counter((problem.course_of[c], p) for c, p in enumerate(timetable.placements))

    return (used(old) - used(new)).total()


def curve_by_brute_force(problem, old, totals, tests):
    found = sorted(
        (changes_between(problem, old, new), total)
        for new, total in totals.items()
        if all(test(new.placements) for test in tests)
    )
    curve = []
    for changes, total in found:
        if not curve or total < curve[-1][1]:
            curve.append((changes, total))
    return curve


def meetings_of(point):
    """Every real meeting, as its class, date, start, end and rooms."""
    return {
        (c, date, place.time.start, place.time.end, place.rooms)
        for c, regular in enumerate(point.timetable.placements)
        for place in point.parts.get(c, [regular] if regular else [])
        for date in range(place.time.meetings.bit_length())
        if place.time.meetings >> date & 1
    }


def at_once(meetings):
    pairs = combinations(sorted(meetings), 2)
    return [(a, b) for a, b in pairs if a[1] == b[1] and a[2] < b[3] and b[2] < a[3]]
