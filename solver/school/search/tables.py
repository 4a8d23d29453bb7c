"""A school-shaped problem as the kernel's tables."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from solver.model import Placement, Problem, Rule, Time, Timetable
from solver.native import chance, ragged
from solver.school.search.placing import place
from solver.school.search.state import DAYS, FORBIDDEN, LONGEST_CHAIN, SchoolState
from solver.search.domains import domains


class Tables:
    """For a school that the conversion made, or a problem that `is_school` accepts."""

    def __init__(self, problem: Problem):
        self.problem, self.per_day = problem, len(problem.periods)
        s = self.fixed = SchoolState()
        s.lessons, s.periods = len(problem.classes), problem.days * self.per_day
        s.words = (s.lessons + 63) // 64
        s.period_day, s.period_of_day = np.divmod(np.arange(s.periods), self.per_day)
        s.course = [problem.course_of[c] for c in range(s.lessons)]
        s.exponential = chance.exponential_table()
        self._read_options()
        self._read_rivals()

    def number(self, time: Time) -> int:
        return (time.days.bit_length() - 1) * self.per_day + self.problem.periods.index(time.start)

    def _read_options(self) -> None:
        s, problem = self.fixed, self.problem
        self.times: list[dict[int, Time]] = []
        time_cost, groups = np.full((s.lessons, s.periods), FORBIDDEN), []
        for c, domain in enumerate(domains(problem)):
            groups.append(tuple(room for rooms in domain.spaces for room in rooms))
            first = [problem.rooms[r] for r in groups[-1][:1]]  # a group's rooms close together
            times = {
                self.number(t): t
                for t in domain.times
                if not any(r.is_closed(t, "") for r in first)
            }
            time_cost[c, list(times)] = [domain.times[time] for time in times.values()]
            self.times.append(times)
        self.groups = list(dict.fromkeys(groups))
        s.time_cost, s.room_group = time_cost, [self.groups.index(rooms) for rooms in groups]
        s.group_size = [len(rooms) or s.lessons for rooms in self.groups]
        s.group_lessons = self._masks(s.room_group == np.arange(len(self.groups))[:, None])
        s.allowed_start, s.allowed = ragged.flatten([sorted(times) for times in self.times])
        s.length = [problem.periods_of(item.times[0].time).bit_count() for item in problem.classes]

    def _read_rivals(self) -> None:
        s, problem = self.fixed, self.problem
        self.rivals = np.zeros((s.lessons, s.lessons), bool)
        for members in (*problem.taught_by, *(cohort.classes for cohort in problem.cohorts)):
            self.rivals[np.ix_(members, members)] = True
        np.fill_diagonal(self.rivals, False)
        s.rivals = self._masks(self.rivals)
        s.allocate("apart", len(problem.courses))
        for rule in problem.rules:
            s.apart[s.course[rule.classes[0]]] |= rule.kind == "DifferentDays"

    def _masks(self, rows: np.ndarray) -> np.ndarray:
        padded = np.pad(rows, ((0, 0), (0, 64 * self.fixed.words - rows.shape[1])))
        return np.packbits(padded, axis=1, bitorder="little").view(np.int64)

    def weighted(self, shares: Mapping[str, float] | None = None) -> SchoolState:
        """With these shares of each kind of soft rule, or with every cost in full."""
        s, problem = self.fixed.copy(), self.problem
        if shares is not None:
            s.time_cost = np.where(s.time_cost < FORBIDDEN, 0, FORBIDDEN)
        days_cost = np.zeros((len(problem.courses), DAYS))
        tracks: dict[frozenset[int], list[tuple[Rule, float]]] = defaultdict(list)
        for rule in problem.rules:
            share = 1 if shares is None else shares.get(rule.kind, 0)
            weight = share * (rule.penalty or 0) * problem.weights.distribution
            if weight and rule.kind == "MinDays":
                short = np.maximum(0, rule.parameters[0] - np.arange(DAYS))
                days_cost[s.course[rule.classes[0]]] += weight * short
            elif weight:
                tracks[frozenset(rule.classes)].append((rule, weight))
        tables: dict[tuple[tuple[str, tuple[int, ...], float], ...], int] = {}
        of_lessons: list[list[int]] = [[] for _ in problem.classes]
        numbers = []
        for track, (members, rules) in enumerate(tracks.items()):
            wishes = tuple((rule.kind, rule.parameters, weight) for rule, weight in rules)
            numbers.append(tables.setdefault(wishes, len(tables)))
            for c in members:
                of_lessons[c].append(track)
        s.days_cost, s.track_table = days_cost, np.array(numbers, int) << self.per_day
        s.day_cost = [_day_table(self.per_day, wishes) for wishes in tables]
        s.track_start, s.track = ragged.flatten(of_lessons)
        return s

    def timetable(self, starts: np.ndarray) -> Timetable:
        """Give out each group's rooms in order of time. Lessons that clash are left out."""
        s, kept = self.fixed, self._without_clashes(starts)
        placements: list[Placement | None] = [None] * s.lessons
        free_from = [0] * len(self.problem.rooms)
        for c in sorted(np.flatnonzero(kept).tolist(), key=starts.__getitem__):
            start = int(starts[c])
            rooms = self.groups[s.room_group[c]]
            free = (r for r in rooms if free_from[r] <= start)
            if not rooms:
                placements[c] = Placement(self.times[c][start])
            elif (room := next(free, None)) is not None:
                free_from[room] = start + s.length[c]
                placements[c] = Placement(self.times[c][start], (room,))
        return Timetable(tuple(placements), ((),) * len(self.problem.students))

    def _without_clashes(self, starts: np.ndarray) -> np.ndarray:
        s = self.fixed
        before, days = starts[:, None] < starts + s.length, s.period_day[starts]
        clashes = self.rivals & before & before.T
        clashes |= (
            (s.course[:, None] == s.course) & (days[:, None] == days) & (s.apart[s.course] > 0)
        )
        np.fill_diagonal(clashes, False)
        kept, counts = np.ones(s.lessons, bool), clashes.sum(axis=1)
        while counts[worst := (counts * kept).argmax()] * kept[worst]:
            kept[worst] = False
            counts -= clashes[worst]
        return kept


def _day_table(periods: int, wishes: Iterable[tuple[str, tuple[int, ...], float]]) -> np.ndarray:
    """The cost of a day, by the mask of its busy periods."""
    busy = np.arange(1 << periods)[:, None] >> np.arange(periods) & 1
    load, table = busy.sum(axis=1), np.zeros(len(busy))
    for kind, parameters, weight in wishes:
        if kind == "NoIdlePeriods":
            excess = periods - busy.argmax(axis=1) - busy[:, ::-1].argmax(axis=1) - load
        else:
            excess = np.maximum(0, parameters[0] - load) + np.maximum(0, load - parameters[1])
        table += weight * excess * (load > 0)
    return table


def new_state(tables: SchoolState, starts: np.ndarray, rng: np.ndarray) -> SchoolState:
    s, courses = tables.copy(), len(tables.apart)
    for name, size in (
        ("start", s.lessons),
        ("present", s.periods * s.words),
        ("load", len(s.group_size) * s.periods),
        ("busy", len(s.track_table) * DAYS),
        ("on_day", courses * DAYS),
        ("days_used", courses),
        ("chain", LONGEST_CHAIN),
        ("target", LONGEST_CHAIN),
        ("chained", s.words),
    ):
        s.allocate(name, size)
    s.rng, s.best_start, s.cost = rng, starts.copy(), s.days_cost[:, 0].sum()
    s.require_complete()
    for lesson, start in enumerate(starts.tolist()):
        place(s, lesson, start)
    s.best_cost, s.best_clashes = s.cost, s.clashes
    return s
