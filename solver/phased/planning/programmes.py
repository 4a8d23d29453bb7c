"""From a programme, its aligned main lectures and its quanta to phase 2's task."""

from dataclasses import replace

from solver.model import Student, Timetable
from solver.phased.changes import planning_problem
from solver.phased.model import Programme
from solver.phased.planning.task import Group, Need, Task
from solver.phased.results import Demand


def task_of(programme: Programme, aligned: Timetable, demand: Demand) -> Task:
    """Group i is quantum i. The term's real students are left to phase 3."""
    problem, parameters = planning_problem(programme, aligned, demand), programme.parameters

    def need(student: Student, course: int) -> Need:
        listing = programme.listings[course]
        sections = frozenset(programme.sections(course))
        return Need(
            course,
            "" if listing.main else listing.subject or "",
            None if sections.isdisjoint(student.prohibited) else sections - student.prohibited,
        )

    groups = (
        Group(s.name, q.size, q.subjects, tuple(need(s, r.course) for r in s.requests))
        for s, q in zip(problem.students, demand.quanta, strict=True)
    )
    return Task(
        replace(problem, students=()),
        tuple(groups),
        alpha=parameters.isolation_weight,
        beta=parameters.mix_weight,
        cap=parameters.parallel_cap,
        starts=programme.grid.starts,
    )
