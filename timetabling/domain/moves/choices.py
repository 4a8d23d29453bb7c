"""What a planner can choose from: places, suggestions, students and sections."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from solver.editing import (
    Goal,
    Outcome,
    Suggestions,
    every_option,
    rooms_at,
    section_options,
    suggest,
    time_options,
)
from timetabling.domain.moves.proposals import allowed_time, own_class, requested_course
from timetabling.domain.moves.workspace import Workspace, students_in
from timetabling.domain.text import has_words, natural_order

# The search usually ends sooner. This leaves time to judge and send its results within a second.
SEARCH_SECONDS = 0.6


def options_for(
    space: Workspace, c: int, time: str | None = None, room: int | None = None, every: bool = False
) -> Iterator[Outcome]:
    """Each time in its best rooms; or each room at a `time`, each time in a `room`, or `every`."""
    own_class(space, space.built.class_ids[c])
    return map(space.real, _regular_options(space, c, time, room, every))


def _regular_options(
    space: Workspace, c: int, time: str | None, room: int | None, every: bool
) -> Iterable[Outcome]:
    if time is not None:
        return rooms_at(space.board, c, allowed_time(space, c, time))
    if room is None:
        return every_option(space.board, c) if every else time_options(space.board, c)
    r = space.register.room(room)
    suits = any(option.room == r for option in space.problem.classes[c].rooms)
    return time_options(space.board, c, r) if suits else []


def suggest_for(
    space: Workspace,
    c: int,
    own: Collection[int],
    other: int | None = None,
    time: str | None = None,
    room: int | None = None,
) -> Suggestions:
    """They move only `own` classes, and none from where it is pinned."""
    goal = Goal(
        c,
        other=None if other is None else space.register.klass(other),
        time=None if time is None else allowed_time(space, c, time),
        room=None if room is None else space.register.room(room),
    )
    found = suggest(
        space.board, goal, lambda c: c in own and space.pin_state(c) != "here", SEARCH_SECONDS
    )
    real = ((space.real(outcome), outcome) for outcome in found.outcomes)
    sound = [outcome for outcome, regular in real if len(outcome.breaks) <= len(regular.breaks)]
    return found._replace(outcomes=sound)


def students_of(space: Workspace, c: int, query: str = "") -> list[tuple[int, int, bool]]:
    """Each with their conflicts in this class, and whether it has an alternative for them."""
    board, students = space.board, space.problem.students
    conflicts = Counter(s for pair in space.conflicts.get(c, ()) for s in students_in(board, pair))
    found = [
        s for s in board.attendees[c] if has_words(f"{students[s].name} {students[s].key}", query)
    ]
    found.sort(key=lambda s: (-conflicts[s], natural_order(students[s].name), s))
    choice = c in space.problem.has_alternative
    return [(s, conflicts[s], choice and board.links.request(s, c) is not None) for s in found]


def sections_for(space: Workspace, student: int, c: int) -> tuple[int, list[Outcome]]:
    """The class's course, and the ways in which the student could take it."""
    course = requested_course(space, student, [c])
    return course, section_options(space.board, student, course)
