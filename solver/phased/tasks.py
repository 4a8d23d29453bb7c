"""Phase 2's question, put to the search."""

from solver.model import Timetable
from solver.phased.changes import planning_problem
from solver.phased.model import Programme
from solver.phased.planning import Group, Need, Task
from solver.phased.results import Demand


def task_of(programme: Programme, aligned: Timetable, demand: Demand) -> Task:
    """Group i is quantum i, and so is the problem's student i."""
    problem, parameters = planning_problem(programme, aligned, demand), programme.parameters

    def need(course: int, prohibited: frozenset[int]) -> Need:
        listing = programme.listings[course]
        allowed = frozenset(programme.sections(course)) - prohibited
        return Need(course, "" if listing.main else listing.subject or "", allowed)

    groups = tuple(
        Group(
            student.name,
            quantum.size,
            quantum.subjects,
            tuple(need(request.course, student.prohibited) for request in student.requests),
        )
        for student, quantum in zip(problem.students, demand.quanta, strict=True)
    )
    weights = parameters.isolation_weight, parameters.mix_weight
    return Task(problem, groups, *weights, cap=parameters.parallel_cap)
