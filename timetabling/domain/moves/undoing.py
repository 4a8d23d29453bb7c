"""Undo and redo. Each planner has their own, and neither overwrites anyone's later change."""

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from solver import InputError
from solver.editing import assess
from timetabling.domain.moves.applying import Made, classes_changed
from timetabling.domain.moves.pinning import Pins, store_pins
from timetabling.domain.moves.refusals import (
    RefusedError,
    refuse_breaks,
    require_classes,
)
from timetabling.domain.moves.storing import holding, store_outcome
from timetabling.domain.moves.workspace import Workspace
from timetabling.models import Move, Timetable


def next_to_reverse(user: User, version: Timetable, *, redo: bool) -> Move | None:
    own = version.moves.filter(user=user, reversible=True, undone=redo)
    return own.last() if redo else own.first()


def reverse_move(user: User, version: Timetable, *, redo: bool, override: bool = False) -> Made:
    """A change that has been overtaken is refused once, so that the earlier ones can be reached."""
    with holding(version) as space:
        move = next_to_reverse(user, version, redo=redo)
        if move is None:
            cause = _("You have nothing to redo") if redo else _("You have nothing to undo")
            raise InputError(cause, _("Only your own changes to this version count."))
        if obstacle := _changed_since(space, move, redo):
            move.reversible = False
        else:
            made = _reverse(user, version, space, move, redo, override)
            move.undone = not redo
        move.save(update_fields=["undone", "reversible"])
    if obstacle:
        lead = _("“%s” can no longer be redone.") if redo else _("“%s” can no longer be undone.")
        raise RefusedError("changed", f"{lead % move.summary} {obstacle}", space)
    return made


def _reverse(
    user: User, version: Timetable, space: Workspace, move: Move, redo: bool, override: bool
) -> Made:
    kind = Move.Kind.REDO if redo else Move.Kind.UNDO
    summary = (_("Redid: %s") if redo else _("Undid: %s")) % move.summary
    if move.pins:
        pins = _pins(space, move, backwards=not redo)
        require_classes(user, space, pins)
        return Made(store_pins(user, version, space, pins, kind, summary), space)
    outcome = space.real(assess(space.board, *space.changes_of(move, backwards=not redo)))
    students = {student for student, _course in outcome.seats}
    require_classes(user, space, outcome.steps or classes_changed(outcome, students))
    if not override:
        refuse_breaks(space, outcome, accepted=move.overrode if redo else move.mended)
    places = ((pk, after if redo else before) for pk, before, after in move.steps)
    made = store_outcome(
        user,
        version,
        space,
        outcome,
        kind=kind,
        summary=summary,
        by_hand=space.register.known_classes(pk for pk, at in places if at and at["by_hand"]),
        undoes=None if redo else move,
    )
    return Made(made, space, outcome)


def _pins(space: Workspace, move: Move, *, backwards: bool) -> Pins:
    register = space.register
    return {
        register.classes[pk]: register.placement(before if backwards else after)
        for pk, before, after in move.pins
        if pk in register.classes
    }


def _changed_since(space: Workspace, move: Move, redo: bool) -> str:
    """What is no longer as this move, or its undoing, left it."""
    board, problem, built = space.board, space.problem, space.built
    (steps, seats), pins = (
        space.changes_of(move, backwards=redo),
        _pins(space, move, backwards=redo),
    )
    if not (steps or seats or pins):
        return _("What it changed has been deleted.")
    later = move.timetable.moves.filter(revision__gt=move.revision)
    for c, here in steps.items():
        if board.placed.get(c) != here or problem.classes[c].committed:
            authors = (m.author for m in later if any(s[0] == built.class_ids[c] for s in m.steps))
            return _moved(next(authors, ""), problem.classes[c].name)
        if space.pin_state(c) == "here":
            return _("%s has been pinned since.") % problem.classes[c].name
    for (student, course), classes in seats.items():
        if board.seat(student, course) != classes:
            key = [built.student_ids[student], built.offering_ids[course]]
            authors = (m.author for m in later if any(s[:2] == key for s in m.seats))
            return _moved(next(authors, ""), problem.students[student].name)
    for c, here in pins.items():
        if space.pins.get(c) != here or problem.classes[c].committed:
            return _("The pin of %s has changed since.") % problem.classes[c].name
    return ""


def _moved(author: str, name: str) -> str:
    if author:
        return _("%(author)s has since moved %(name)s.") % {"author": author, "name": name}
    return _("%s has been moved since.") % name
