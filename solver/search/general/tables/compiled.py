"""A problem's tables, a state for each thread, and timetables to and from the kernel's terms."""

from itertools import chain, pairwise

import numpy as np

from solver.model import Placement, Problem, Timetable
from solver.native import chance
from solver.scoring.students import is_whole_course
from solver.search.general.state import INFINITE, LONGEST_CHAIN, Snapshot, State
from solver.search.general.tables.groups import fill_groups
from solver.search.general.tables.options import fill_options
from solver.search.general.tables.pairs import fill_pairs
from solver.search.general.tables.students import fill_students


class Compiled:
    def __init__(self, problem: Problem, start: Timetable | None = None):
        self.problem, self.tables = problem, State()
        self.times, self.spaces = fill_options(self.tables, problem, start)
        fill_pairs(self.tables, problem)
        fill_groups(self.tables, problem, self.times)
        fill_students(self.tables, problem)

    def new_state(self, seed: int, thread: int) -> State:
        """Nothing placed, and nobody seated."""
        s = self.tables.copy()
        n, spaces = s.classes, len(self.spaces.all)
        options = np.diff(s.option_start)
        for names, size in (
            ("space list_position roster_count load neighbour_count stale", n + 1),
            ("tally blocker day urgency", n + 1),
            ("slot", 2 * n + 2),
            ("stamp", n + spaces),
            ("occupant", s.occupant_start[-1]),
            ("occupant_count", spaces),
            ("group_excess group_allowed group_cost", s.groups),
            ("day_periods", 7),
            ("date_excess", len(s.date_kind)),
            ("roster", s.roster_start[-1]),
            ("roster_position", s.seats),
            ("neighbour neighbour_weight", s.neighbour_start[-1]),
            ("surprises", len(s.option_time)),
            ("score open", options.max(initial=0) + 64),
            ("room_bias", np.diff(s.choice_start).max(initial=0)),
            ("log_class log_option log_choice", LONGEST_CHAIN + 1),
            (
                "bundle other_bundle spare_bundle cursor",
                s.course_width.max(initial=0) + LONGEST_CHAIN,
            ),
            ("statistic_key statistic_count", 1 << min(22, (64 * len(s.option_time)).bit_length())),
        ):
            for name in names.split():
                s.allocate(name, size)
        s.statistic_mask = len(s.statistic_key) - 1
        s.busy = np.zeros((spaces, len(self.times.all)), np.int16)
        for name in ("option", "choice", "best_option", "best_choice"):
            setattr(s, name, np.full(n, -1))
        s.seat_class, s.best_seat_class = np.full(s.seats, n), np.full(s.seats, n)
        s.unplaced = np.flatnonzero(options)
        s.unplaced_count = len(s.unplaced)
        s.list_position[s.unplaced] = np.arange(s.unplaced_count)
        s.capacity = s.most_seats.copy()
        s.frozen = -s.pinned.astype(np.int64)
        s.best_unplaced, s.best_cost = n + 1, INFINITE
        s.rng, s.exponential = chance.seeded(seed, thread), chance.exponential_table()
        s.gumbel = np.log(s.exponential)
        return s

    def encode(self, timetable: Timetable | None) -> Snapshot:
        """Leave out placements that are not options, and enrollments that are not valid."""
        s, problem, snapshot = self.tables, self.problem, Snapshot()
        snapshot.option, snapshot.choice = np.full(s.classes, -1), np.full(s.classes, -1)
        snapshot.seat_class = np.full(s.seats, s.classes)
        attended = list(chain.from_iterable(student.attends for student in problem.students))
        snapshot.seat_class[s.seat_request < 0] = attended
        if timetable is None:
            return snapshot
        for c, here in enumerate(timetable.placements):
            if here:
                option = _find(s.option_time, s.option_start, c, self.times.index.get(here.time))
                choice = _find(s.choice_space, s.choice_start, c, self.spaces.index.get(here.rooms))
                if min(option, choice) >= 0:
                    snapshot.option[c], snapshot.choice[c] = option, choice
        if timetable.enrollments:
            self._encode_enrollments(timetable, snapshot.seat_class)
        return snapshot

    def _encode_enrollments(self, timetable: Timetable, seat_class: np.ndarray) -> None:
        problem, s = self.problem, self.tables
        spare, position = s.most_seats.tolist(), s.class_position.tolist()
        seats = iter(s.request_seat.tolist())
        for student, given in zip(problem.students, timetable.enrollments, strict=True):
            for (course, weight, _), seat in zip(student.requests, seats, strict=False):
                classes = [c for c in given if problem.course_of.get(c) == course]
                allowed = all(spare[c] >= weight and c not in student.prohibited for c in classes)
                if allowed and is_whole_course(problem, problem.courses[course], classes):
                    for c in classes:
                        seat_class[seat + position[c]] = c
                        spare[c] -= weight

    def decode(self, snapshot: Snapshot) -> Timetable:
        s = self.tables
        placements = tuple(
            Placement(
                self.times.all[s.option_time[option]], self.spaces.all[s.choice_space[choice]]
            )
            if option >= 0
            else None
            for option, choice in zip(
                snapshot.option.tolist(), snapshot.choice.tolist(), strict=True
            )
        )
        taken = (s.seat_request >= 0) & (snapshot.seat_class != s.classes)
        classes = snapshot.seat_class[taken].tolist()
        bounds = np.concatenate([[0], np.cumsum(taken)])[s.seat_start].tolist()
        return Timetable(placements, tuple(tuple(classes[a:b]) for a, b in pairwise(bounds)))


def _find(values: np.ndarray, start: np.ndarray, c: int, wanted: int | None) -> int:
    found = np.flatnonzero(values[start[c] : start[c + 1]] == wanted)
    return int(start[c] + found[0]) if len(found) else -1
