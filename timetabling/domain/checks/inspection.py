"""A term's rows beside the problem that they mean, so that a fault can be traced to its cause."""

from functools import cached_property
from typing import TypedDict

from solver.checks.options import Options
from timetabling.snapshot import records as r
from timetabling.snapshot.intakes import with_students_of
from timetabling.snapshot.overrides import Claim
from timetabling.snapshot.problem import problem_of, teaching_dates_of
from timetabling.snapshot.rooms import RoomOptions
from timetabling.snapshot.rules import stated_rules
from timetabling.snapshot.term import Snapshot, targets
from timetabling.snapshot.times import TimeOptions


class Reference(TypedDict):
    id: int
    name: str


class Inspection:
    """Classes are named by their index `c`, which is the same in the rows and the problem."""

    def __init__(self, term: Snapshot) -> None:
        self.term = with_students_of(term, set())
        self.problem = problem_of(self.term)
        self.teachers = targets(term.class_instructors)
        self.time_options = TimeOptions(term, teaching_dates_of(term))
        self.room_options = RoomOptions(term)

    @cached_property
    def options(self) -> Options:
        return Options(self.problem)

    @cached_property
    def stated_rules(self) -> list[Claim]:
        return list(stated_rules(self.term))

    def reference(self, c: int) -> Reference:
        return {"id": self.term.classes[c].id, "name": self.problem.classes[c].name}

    def name_of(self, table: str, pk: int | None) -> str:
        return next(row.name or row.code for row in getattr(self.term, table) if row.id == pk)

    def owner_of(self, preference: r.TimePreference | r.RoomPreference) -> str:
        """Completes "required by ..."."""
        if preference.instructor_id is not None:
            return self.name_of("instructors", preference.instructor_id)
        if isinstance(preference, r.TimePreference) and preference.cohort_id is not None:
            return f"its cohort {self.name_of('cohorts', preference.cohort_id)}"
        if preference.subpart_id is not None:
            return f"its subpart {self.name_of('subparts', preference.subpart_id)}"
        return "the class"
