"""Small grids, and their answers by brute force."""

import random
from itertools import combinations, product

from solver import Stop, read_problem

STOP = Stop(seconds=30)
DAYS, PERIODS = 2, 2


def grid(courses, rooms, curricula=(), away=(), days=DAYS, periods=PERIODS):
    """A course is its name, teacher, lectures, least days and students."""
    lines = [
        f"Name: tiny\nCourses: {len(courses)}\nRooms: {len(rooms)}\nDays: {days}",
        f"Periods_per_day: {periods}\nCurricula: {len(curricula)}\nConstraints: {len(away)}",
        "COURSES:",
        *(" ".join(map(str, course)) for course in courses),
        "ROOMS:",
        *(f"r{r} {seats}" for r, seats in enumerate(rooms)),
        "CURRICULA:",
        *(f"q{q} {len(names)} {' '.join(names)}" for q, names in enumerate(curricula)),
        "UNAVAILABILITY_CONSTRAINTS:",
        *(" ".join(map(str, row)) for row in away),
        "END.",
    ]
    return read_problem("\n".join(lines).encode()).problem


class Case:
    def __init__(self, seed):
        rng = random.Random(seed)
        self.courses = [
            (name, rng.choice("STUVW"), n := rng.choice([1, 2]), n, rng.choice([10, 25, 26, 70]))
            for name in "ABCD"
        ]
        self.rooms = [70, rng.choice([25, 30])]
        self.curricula = [rng.sample("ABCD", 2) for _ in range(2)]
        cells = list(product("ABCD", range(DAYS), range(PERIODS)))
        self.away = rng.sample(cells, 4)
        self.problem = grid(self.courses, self.rooms, self.curricula, self.away)

    def timetables(self, periods=DAYS * PERIODS):
        """The cost of each, and for each period the sizes of its lectures, largest first."""
        week = [(k % DAYS, k // DAYS) for k in range(periods)]
        choices = [
            combinations([at for at in week if (name, *at) not in self.away], lectures)
            for name, _, lectures, _, _ in self.courses
        ]
        teachers = ([c[0] for c in self.courses if c[1] == teacher] for teacher in "STUVW")
        cliques = [*self.curricula, *teachers]
        for chosen in product(*choices):
            meets = dict(zip("ABCD", chosen, strict=True))
            busy = [[at for name in clique for at in meets[name]] for clique in cliques]
            if any(len(set(own)) < len(own) for own in busy):
                continue
            cost = sum(5 * (c[3] - len({day for day, _ in meets[c[0]]})) for c in self.courses)
            for own in busy[: len(self.curricula)]:
                cost += sum(2 * ((d, p - 1) not in own and (d, p + 1) not in own) for d, p in own)
            sizes = ([c[4] for c in self.courses if at in meets[c[0]]] for at in week)
            yield cost, [sorted(own, reverse=True) for own in sizes]

    def fits(self, sizes):
        return all(
            len(own) <= len(self.rooms) and all(map(int.__le__, own, self.rooms)) for own in sizes
        )


def seats_for(sizes):
    largest = (max(own[k] for own in sizes if own[k:]) for k in range(max(map(len, sizes))))
    return sum(-(-size // 25) * 25 for size in largest)


def front_of(pairs):
    pairs = set(pairs)
    return sorted(
        a for a in pairs if not any(b != a and b[0] <= a[0] and b[1] <= a[1] for b in pairs)
    )
