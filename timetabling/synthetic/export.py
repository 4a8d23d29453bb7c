"""A synthetic term for a benchmark file."""

from dataclasses import replace

from solver.model import Problem
from timetabling.snapshot.problem import problem_of
from timetabling.snapshot.term import Snapshot

NUMBERED = ("rooms", "offerings", "configurations", "subparts", "classes", "students")


def problem_for_file(term: Snapshot) -> Problem:
    """Other programs read only numbers as ids, so codes move into the names."""
    titled = [row._replace(name=f"{row.code} {row.name}") for row in term.offerings]
    term = replace(term, offerings=titled)
    for table in NUMBERED:
        rows = getattr(term, table)
        setattr(term, table, [row._replace(code=str(n)) for n, row in enumerate(rows, 1)])
    return problem_of(term)
