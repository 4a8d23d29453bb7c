"""What a change would do, and to whom."""

from solver.editing import Board, Outcome, Tally
from solver.scoring.scorer import tidy
from timetabling.api.editor.presenting import Json, Presenter
from timetabling.domain.moves.proposals import promise_of
from timetabling.domain.moves.register import time_key
from timetabling.domain.moves.workspace import delta_of, students_in

SEATS_LISTED = 50


def choice(show: Presenter, outcome: Outcome, *, current: bool) -> Json:
    return {
        "current": current,
        "blocked": bool(outcome.breaks),
        "delta": delta_of(outcome),
        "reasons": show.reasons(outcome.after, outcome.breaks, outcome.steps),
    }


def option(show: Presenter, outcome: Outcome) -> Json:
    ((c, here),) = outcome.steps.items()
    current = here == outcome.before.placed.get(c)
    return (show.place(here) or {}) | choice(show, outcome, current=current)


def preview(show: Presenter, outcome: Outcome) -> Json:
    before, after, moved, delta = outcome.before, outcome.after, outcome.steps, delta_of(outcome)
    return {
        "revision": show.space.revision,
        "promise": promise_of(show.space, outcome),
        "steps": [
            {
                "class": show.classes([c])[0],
                "before": show.place(before.placed.get(c)),
                "after": show.place(here),
            }
            for c, here in moved.items()
        ],
        "seats": [
            {
                "student": show.students([student])[0],
                "before": show.classes(before.seat(student, course)),
                "after": show.classes(classes),
            }
            for (student, course), classes in list(outcome.seats.items())[:SEATS_LISTED]
        ],
        "seated": len(outcome.seats),
        "delta": delta,
        "after": _sum(show.space.figures, delta),
        "breaks": show.reasons(after, outcome.breaks, moved),
        "mends": show.reasons(before, (f for f in outcome.removed if f.hard), moved),
        "penalised": show.reasons(after, (f for f in outcome.added if not f.hard), moved),
        "relieved": show.reasons(before, (f for f in outcome.removed if not f.hard), moved),
        "affected": _affected(show, outcome),
    }


def suggestion(show: Presenter, outcome: Outcome) -> Json:
    built = show.built
    steps = [
        {
            "class": built.class_ids[c],
            "time": time_key(here.time),
            "rooms": [built.room_ids[r] for r in here.rooms],
        }
        for c, here in outcome.steps.items()
        if here
    ]
    return preview(show, outcome) | {"request": {"steps": steps, "seats": []}}


def _sum(figures: Json, delta: Json) -> Json:
    return {
        name: _sum(value, delta[name]) if isinstance(value, dict) else tidy(value + delta[name])
        for name, value in figures.items()
    }


def _affected(show: Presenter, outcome: Outcome) -> Json:
    after, moved, items = outcome.after, outcome.steps, show.problem.classes
    students = {s for s, _ in outcome.seats}.union(*(after.attendees[c] for c in moved))
    return {
        "new_conflicts": _only_in(show, after, outcome.new, outcome.before, outcome.old),
        "resolved_conflicts": _only_in(show, outcome.before, outcome.old, after, outcome.new),
        "students": sum(map(show.built.heads, students)),
        "instructors": show.instructors(sorted({i for c in moved for i in items[c].instructors})),
        "cohorts": show.cohorts(sorted({k for c in moved for k in after.links.cohorts[c]})),
    }


def _only_in(show: Presenter, board: Board, tally: Tally, other: Board, its: Tally) -> list[Json]:
    """The conflicts that students have on one board and not on the other, largest first."""
    found = (
        show.conflict(board, pair, students_in(other, pair) if pair in its.clashes else ())
        for pair in sorted(tally.clashes)
    )
    return sorted((each for each in found if each["students"]), key=lambda each: -each["count"])
