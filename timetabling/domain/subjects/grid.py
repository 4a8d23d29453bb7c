"""The time grid, which is the time pattern of the sections."""

from timetabling.domain.access import Visitor
from timetabling.domain.history import record
from timetabling.models import Term, TimePattern
from timetabling.snapshot.programme import grid_pattern_of, usual_grid
from timetabling.storage.reading import read_without_students


def grid_pattern(term: Term) -> TimePattern | None:
    found = grid_pattern_of(read_without_students(term.pk))
    return term.time_patterns.filter(pk=found.id).first() if found else None


def needed_grid(user: Visitor, term: Term) -> TimePattern:
    """A term without one gets the usual grid."""
    if pattern := grid_pattern(term):
        return pattern
    pattern = term.time_patterns.create(**usual_grid()._asdict() | {"id": None})
    record(term, user, "added", pattern)
    return pattern
