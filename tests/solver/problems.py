"""Small random problems that use every feature of the model, and timetables for them."""

import random
from itertools import count

from solver import (
    Class,
    Closure,
    Cohort,
    Config,
    Course,
    Instructor,
    Placement,
    Problem,
    Request,
    Room,
    RoomOption,
    Rule,
    Student,
    Subpart,
    Time,
    TimeOption,
    Timetable,
    Weights,
)
from solver.model.time import dates_of_weeks
from solver.rules import KINDS

WEEKS = 3
ALL_DATES = dates_of_weeks(range(WEEKS))
PATTERNS = [ALL_DATES, ALL_DATES & ~(1 << 7), dates_of_weeks([0, 2]), dates_of_weeks([1])]
MON, TUE, WED = 1, 2, 4


def at(hour, days=MON, hours=1, dates=ALL_DATES, break_minutes=0):
    return Time(days, round(hour * 12), round(hours * 12), dates, break_minutes)


def make_class(key, times, rooms=(), **more):
    more.setdefault("room_count", 1 if rooms else 0)
    options = tuple(t if isinstance(t, TimeOption) else TimeOption(t) for t in times)
    return Class(key, key, times=options, rooms=tuple(map(RoomOption, rooms)), **more)


def make_course(key, *configs):
    """Each configuration is a list of subparts, and each subpart a list of classes."""
    return Course(
        key,
        key,
        configs=tuple(
            Config(
                f"{key}-{k}",
                key,
                subparts=tuple(
                    Subpart(f"{key}-{k}-{n}", key, classes=tuple(p)) for n, p in enumerate(parts)
                ),
            )
            for k, parts in enumerate(configs)
        ),
    )


def make_problem(classes, rooms=2, **more):
    if isinstance(rooms, int):
        rooms = [Room(f"R{r}", f"R{r}", capacity=30) for r in range(rooms)]
    parts = {name: tuple(v) if isinstance(v, list) else v for name, v in more.items()}
    return Problem(name="test", weeks=WEEKS, classes=tuple(classes), rooms=tuple(rooms), **parts)


def random_time(rng):
    return Time(
        rng.choice([MON, TUE, WED, MON | WED]),
        96 + rng.choice([0, 3, 6, 12, 18, 24, 36, 48, 60]),
        rng.choice([6, 12, 12, 24]),
        rng.choice(PATTERNS),
        rng.choice([0, 10]),
    )


def random_rule(rng, kind, classes, rooms):
    sizes = {"slots": lambda: rng.choice([6, 12, 24]), "count": lambda: rng.randint(1, 2)}
    units = KINDS[kind].units
    sizes["clock"] = iter([8 * 12 + 6, 10 * 12 + 6]).__next__
    parameters = (rng.randrange(rooms),) if "rooms" in units else tuple(sizes[u]() for u in units)
    if kind == "MinSeats":
        parameters = (rng.randint(5, 14),)
    if kind in ("StartFromPeriod", "EndByPeriod"):
        parameters = (rng.randint(9, 13),)  # without bells, period 9 starts at 8:00
    hard = KINDS[kind].only == "hard" or (KINDS[kind].only is None and rng.random() < 0.3)
    members = tuple(rng.sample(range(classes), min(classes, rng.choice([2, 2, 3, 4]))))
    return Rule(kind, members, parameters, None if hard else rng.choice([1, 4, 2.5]))


def _random_class(rng, key, rooms, parent):
    options = {
        random_time(rng): rng.choice([-4, 0, 0, 1]) for _ in range(rng.choice([1, 9, 9, 90]))
    }
    room_count = rng.choice([0, 1, 1, 1, 1, 2])
    allowed = sorted(rng.sample(range(rooms), rng.randint(2, rooms))) if room_count else []
    pin = None
    if rng.random() < 0.08:
        pin = Placement(next(iter(options)), tuple(allowed[:room_count]))
    return Class(
        key,
        key,
        times=tuple(map(TimeOption._make, options.items())),
        rooms=tuple(RoomOption(r, rng.choice([-1, 0, 4])) for r in allowed),
        room_count=room_count,
        limit=rng.randint(4, 9),
        min_limit=rng.choice([None, None, None, 3]),
        instructors=tuple(rng.sample(range(4), rng.choice([0, 1, 1, 2]))),
        parent=parent,
        department=rng.choice("AB"),
        pinned=pin,
        committed=pin is not None and rng.random() < 0.5,
    )


def random_problem(seed, kinds=None):
    rng, keys = random.Random(seed), (f"C{n}" for n in count())
    rooms = [
        Room(
            f"R{r}",
            f"R{r}",
            capacity=rng.randint(4, 20),
            building=rng.choice("XY"),
            location=rng.choice([None, (0, 0), (30, 0), (0, 150), (900, 0)]),
            closures=tuple(Closure(random_time(rng), d) for d in rng.sample([None, "A"], r % 3)),
            exclusive=rng.random() < 0.9,
        )
        for r in range(4)
    ]
    classes, courses = [], []
    for number in range(4):
        configs = []
        for _ in range(rng.choice([1, 1, 2])):
            parts = []
            for _ in range(rng.randint(1, 3)):
                above = rng.choice([[None], *parts])
                parents = [above[k % len(above)] for k in range(rng.randint(1, 2) * len(above))][:3]
                parts.append(list(range(len(classes), len(classes) + len(parents))))
                classes += [_random_class(rng, next(keys), len(rooms), p) for p in parents]
            configs.append(rng.sample(parts, len(parts)))
        courses.append(make_course(f"K{number}", *configs))
    classes.append(_random_class(rng, next(keys), len(rooms), None))
    students = [
        Student(
            f"S{s}",
            f"S{s}",
            requests=tuple(
                Request(k, rng.choice([1, 1, 1.5]), rng.choice([1, 0.5]))
                for k in rng.sample(range(4), rng.randint(0, 3))
            ),
            attends=rng.choice([(), (len(classes) - 1,)]),
            prohibited=frozenset(rng.sample(range(len(classes)), rng.choice([0, 0, 1]))),
        )
        for s in range(6)
    ]
    kinds = kinds or rng.sample(sorted(KINDS), 8)
    return make_problem(
        classes,
        rooms,
        courses=courses,
        students=students,
        instructors=[
            Instructor(f"I{i}", f"I{i}", unavailable=(at(8),) * (i % 2), ignores_distance=i == 3)
            for i in range(4)
        ],
        cohorts=[Cohort("Y", "Y", classes=tuple(rng.sample(range(len(classes)), 3)))],
        rules=[random_rule(rng, kind, len(classes), len(rooms)) for kind in kinds],
        travel={(0, 1): rng.choice([0, 20])},
        weights=Weights(
            time=0.3, distribution=2, student=5, avoidable_conflict=0.5, distance_conflict=0.25
        ),
    )


def random_grid_problem(seed, plain_rooms):
    """With `plain_rooms`, a room costs a class only the seats that it lacks."""
    rng = random.Random(seed)
    week = [at(8 + period, 1 << day) for day in range(3) for period in range(4)]
    rooms = [
        Room(
            f"R{r}",
            f"R{r}",
            capacity=10 * r + 10,
            closures=() if plain_rooms else (Closure(week[r]),),
        )
        for r in range(3)
    ]
    classes, rules, courses = [], [], []
    for course in range(7):
        size, lectures = rng.randint(5, 35), rng.randint(1, 3)
        times = tuple(TimeOption(t, rng.choice([0, 0, 1])) for t in rng.sample(week, 10))
        lacking = tuple(RoomOption(r, max(0, size - room.capacity)) for r, room in enumerate(rooms))
        members = tuple(range(len(classes), len(classes) + lectures))
        for c in members:
            pin = (
                Placement(next(t for t, _ in times if t != week[1]), (1,))
                if c == 0 and seed % 2
                else None
            )
            more = {"limit": size, "instructors": (course % 5,), "pinned": pin}
            classes.append(Class(f"C{c}", f"C{c}", times=times, rooms=lacking, **more))
        courses.append(members)
        rules += [Rule("MinDays", members, (2,), 5), Rule("MaxRooms", members, (1,), 1)]
        if not plain_rooms:
            rules.append(Rule("AvoidRooms", members, (rng.randrange(3),), 3))
    cohorts = [Cohort(f"Y{n}", f"Y{n}", classes=sum(rng.sample(courses, 3), ())) for n in range(3)]
    for cohort in cohorts:
        rules += [
            Rule("NoIsolated", cohort.classes, (), 2),
            Rule("NoIdle", cohort.classes, (12,), 1),
            Rule("DailyRange", cohort.classes, (2, 3), 1),
        ]
    instructors = [Instructor(f"I{i}", f"I{i}") for i in range(5)]
    return make_problem(classes, rooms, instructors=instructors, cohorts=cohorts, rules=rules)


def random_timetable(problem, rng, unplaced=0.03):
    """Options drawn with no regard for any rule, and students sectioned with little."""
    placements = tuple(
        Placement(
            rng.choice(item.times).time,
            tuple(sorted(o.room for o in rng.sample(item.rooms, item.room_count))),
        )
        if rng.random() >= unplaced
        else None
        for item in problem.classes
    )
    enrollments = tuple(
        tuple(
            rng.choice(part.classes)
            for request in student.requests
            for part in rng.choice(problem.courses[request.course].configs).subparts
            if rng.random() < 0.98
        )
        for student in problem.students
    )
    return Timetable(placements, enrollments)
