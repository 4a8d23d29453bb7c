"""A point of the curve as JSON: what people read, and the `patch` that makes its draft."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from solver import Placement
from solver.model.cohorts import week_of
from solver.repair import Move, Point
from solver.scoring.scorer import tidy
from timetabling.domain.dated.meetings import deviations
from timetabling.domain.dated.storing import week_rows
from timetabling.domain.dated.words import dates_words, hours_words
from timetabling.domain.moves.register import Register, named
from timetabling.domain.problems import TermProblem
from timetabling.domain.repairs.unfolding import Unfolded
from timetabling.domain.wishes.words import dates_in

Json = dict[str, Any]


class Describer:
    def __init__(self, built: TermProblem, case: Unfolded) -> None:
        self.built, self.case, self.problem = built, case, built.problem
        self.register = Register(built)

    def classes(self, indexes: Iterable[int]) -> list[Json]:
        owners = dict.fromkeys(self.case.owner[c] for c in indexes)
        return named(self.built.class_ids, self.problem.classes, owners)

    def point(self, point: Point) -> Json:
        built, problem = self.built, self.problem
        moved = sorted({self.case.owner[move.klass] for move in point.moves})
        students = defaultdict(set)
        for s, given in enumerate(point.timetable.enrollments):
            for c in (*given, *problem.students[s].attends):
                students[c].add(s)
        patch = self._patch(point, moved)
        affected = {built.student_ids[s] for c in moved for s in students[c]}
        teaching = sorted({i for c in moved for i in problem.classes[c].instructors})
        groups = range(len(built.cohort_ids))
        cohorts = (k for k in groups if {*week_of(problem.cohorts, k)} & {*moved})
        return {
            "key": hashlib.sha256(repr(patch).encode()).hexdigest()[:16],
            "changes": point.changes,
            "total": tidy(point.total - self.case.surplus),
            "fewest_proven": point.fewest_proven,
            "cost_proven": point.cost_proven,
            "moves": [self._move(m, len(students[self.case.owner[m.klass]])) for m in point.moves],
            "instructors": named(built.instructor_ids, problem.instructors, teaching),
            "cohorts": named(built.cohort_ids, problem.cohorts, cohorts),
            "students": len(affected.union(pk for pk, _classes in patch["seats"])),
            "unpins": self.classes(c for c in moved if self._leaves_pin(point, c)),
            "patch": patch,
        }

    def _leaves_pin(self, point: Point, c: int) -> bool:
        stayed = self.case.version.placements[c]
        now = self.case.regular(point, c)
        return now != stayed and self.case.term.classes[c].pinned not in (None, now)

    def _move(self, move: Move, students: int) -> Json:
        people = self.problem.classes[self.case.owner[move.klass]].instructors
        return {
            "class": self.classes([move.klass])[0],
            "lasting": move.lasting and move.klass not in self.case.nth,
            "before": move.before and self._place(move.before),
            "after": self._place(move.after),
            "instructors": named(self.built.instructor_ids, self.problem.instructors, people),
            "students": students,
        }

    def _place(self, here: Placement) -> Json:
        term, dates = self.built.term, here.time.meetings
        return {
            "time": hours_words(here.time),
            "dates": [day.isoformat() for day in dates_in(term, dates)],
            "dates_label": dates_words(dates, term.date_of),
            "rooms": named(self.built.room_ids, self.problem.rooms, here.rooms),
        }

    def _patch(self, point: Point, moved: list[int]) -> Json:
        places, weeks = [], list[Json]()
        for c in moved:
            here = self.case.regular(point, c)
            assert here
            places.append([self.built.class_ids[c], self.register.stored(here)])
            weeks += week_rows(self.built, c, deviations(self.case.meetings(point, c), here))
        seated = self.built.student_ids, self.case.version.enrollments, point.timetable.enrollments
        seats = [
            [pk, self.register.class_ids(new)]
            for pk, old, new in zip(*seated, strict=False)
            if set(old) != set(new)
        ]
        return {"places": places, "weeks": weeks, "seats": seats}
