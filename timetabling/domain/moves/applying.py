"""Moving classes and students. Each change is judged against the version as it is by then."""

from typing import NamedTuple

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from solver import InputError
from solver.editing import Outcome
from timetabling.domain.moves.proposals import Asked, promise_of, propose
from timetabling.domain.moves.refusals import (
    RefusedError,
    refuse_breaks,
    refuse_pinned,
    require_classes,
)
from timetabling.domain.moves.storing import holding, store_outcome
from timetabling.domain.moves.wording import summary_of
from timetabling.domain.moves.workspace import Workspace
from timetabling.models import Move, Timetable


class Made(NamedTuple):
    """A change, and the workspace from just before it. A change of pins has no outcome."""

    move: Move
    space: Workspace
    outcome: Outcome | None = None


def apply_move(
    user: User,
    version: Timetable,
    *,
    revision: int,
    steps: Asked = (),
    seats: Asked = (),
    promise: str = "",
    override: bool = False,
) -> Made:
    """`revision` is the one that the user was looking at, and `promise` is from their preview."""
    with holding(version) as space:
        outcome = propose(space, steps, seats)
        moved = [space.register.klass(step["class"]) for step in steps]
        students = {space.register.student(seat["student"]) for seat in seats}
        require_classes(user, space, {*moved, *classes_changed(outcome, students)})
        _refuse_overtaken(version, space, outcome, revision, steps, seats)
        if promise and promise != promise_of(space, outcome):
            detail = _("The timetable has changed since the preview. Look at the new one.")
            raise RefusedError("changed", detail, space, outcome)
        if not outcome.steps and not outcome.seats:
            raise InputError(_("This changes nothing"), _("Choose another time, room or section."))
        refuse_pinned(space, outcome)
        if not override:
            refuse_breaks(space, outcome)
        move = store_outcome(
            user,
            version,
            space,
            outcome,
            kind=Move.Kind.MOVE if outcome.steps else Move.Kind.STUDENT,
            summary=summary_of(space, outcome),
            by_hand=outcome.steps,
        )
    return Made(move, space, outcome)


def classes_changed(outcome: Outcome, students: set[int]) -> set[int]:
    """Those that these students leave or join."""
    seats = ((key, new) for key, new in outcome.seats.items() if key[0] in students)
    return {c for key, new in seats for c in {*outcome.before.seat(*key)} ^ {*new}}


def _refuse_overtaken(
    version: Timetable,
    space: Workspace,
    outcome: Outcome,
    revision: int,
    steps: Asked,
    seats: Asked,
) -> None:
    since = list(version.moves.filter(revision__gt=revision))
    if len(since) != space.revision - revision:
        raise RefusedError(
            "changed", _("The version has been replaced. Load it again."), space, outcome
        )
    classes, register = {step["class"] for step in steps}, space.register
    course_of, offerings = space.problem.course_of, space.built.offering_ids
    seated = {(s["student"], offerings[course_of[register.klass(s["classes"][0])]]) for s in seats}
    for move in since:
        same_class = any(step[0] in classes for step in move.steps)
        if same_class or any(tuple(seat[:2]) in seated for seat in move.seats):
            words = {"author": move.author, "summary": move.summary}
            detail = _("%(author)s has changed this meanwhile: %(summary)s.") % words
            raise RefusedError("changed", detail, space, outcome)
