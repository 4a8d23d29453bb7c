"""Writing one change: its few rows, and its entry in the log."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from solver.editing import Outcome
from timetabling.domain.moves.overrides import lift_overrides, save_overrides
from timetabling.domain.moves.warm import workspace_of
from timetabling.domain.moves.workspace import Workspace, delta_of
from timetabling.domain.versions.storing import lock_version, time_columns
from timetabling.models import Enrollment, Move, Placement, Timetable

BATCH = 500


@contextmanager
def holding(version: Timetable) -> Iterator[Workspace]:
    """A transaction in which nobody else changes the version."""
    workspace_of(version)  # a cold one takes seconds to build, which should keep nobody waiting
    with transaction.atomic():
        lock_version(version)
        yield workspace_of(version)


def log_move(user: User, version: Timetable, space: Workspace, kind: str, **fields: Any) -> Move:
    """A new change ends what its author could redo."""
    reversible = kind not in (Move.Kind.UNDO, Move.Kind.REDO)
    if reversible:
        version.moves.filter(user=user, undone=True, reversible=True).update(reversible=False)
    move = version.moves.create(
        revision=space.revision + 1,
        user=user,
        author=user.get_username(),
        kind=kind,
        reversible=reversible,
        **fields,
    )
    version.revision = move.revision
    # The report is written again when it is next read, if it is older than `updated_at`.
    version.save(update_fields=["revision", "updated_at"] if move.delta else ["revision"])
    return move


def store_outcome(
    user: User,
    version: Timetable,
    space: Workspace,
    outcome: Outcome,
    *,
    kind: str,
    summary: str,
    by_hand: Collection[int],
    undoes: Move | None = None,
) -> Move:
    """The broken rules that an undo brings back are not the user's choice."""
    restored, regained = (undoes.mended, undoes.lifted) if undoes else ({}, [])
    register, built, before = space.register, space.built, outcome.before
    _write_placements(version, space, outcome, by_hand)
    _write_enrollments(version, space, outcome)
    broken = {register.fault_key(fault): fault.violation.message for fault in outcome.breaks}
    mended = {register.fault_key(f): f.violation.message for f in outcome.removed if f.hard}
    remaining = {register.fault_key(f) for f in outcome.new.faults.values() if f.hard}
    move = log_move(
        user,
        version,
        space,
        kind,
        summary=summary,
        steps=[
            [
                built.class_ids[c],
                register.stored(before.placed.get(c), by_hand=c in space.by_hand),
                register.stored(here, by_hand=c in by_hand),
            ]
            for c, here in outcome.steps.items()
        ],
        seats=[
            [
                built.student_ids[student],
                built.offering_ids[course],
                register.class_ids(before.seat(student, course)),
                register.class_ids(classes),
            ]
            for (student, course), classes in outcome.seats.items()
        ],
        touched=register.class_ids(sorted(_touched(outcome))),
        delta=delta_of(outcome),
        overrode={key: message for key, message in broken.items() if key not in restored},
        mended=mended,
        lifted=lift_overrides(version, mended.keys() - remaining),
    )
    who = {"author": move.author, "at": move.at}
    chosen = ({"key": key, "message": message, **who} for key, message in move.overrode.items())
    save_overrides(version, [*chosen, *(row for row in regained if row["key"] in broken)])
    return move


def _write_placements(
    version: Timetable, space: Workspace, outcome: Outcome, by_hand: Collection[int]
) -> None:
    built = space.built
    version.placements.filter(klass__in=space.register.class_ids(outcome.steps)).delete()
    for c, here in outcome.steps.items():
        if here:
            columns = {"klass_id": built.class_ids[c], **time_columns(here.time)}
            row = Placement.objects.create(timetable=version, by_hand=c in by_hand, **columns)
            row.rooms.add(*(built.room_ids[r] for r in here.rooms))


def _write_enrollments(version: Timetable, space: Workspace, outcome: Outcome) -> None:
    built, leaving = space.built, defaultdict(list)
    joining: list[Enrollment] = []
    for (student, course), classes in outcome.seats.items():
        old, pk = set(outcome.before.seat(student, course)), built.student_ids[student]
        for c in old.difference(classes):
            leaving[built.class_ids[c]].append(pk)
        joining += (
            Enrollment(timetable=version, student_id=pk, klass_id=built.class_ids[c])
            for c in classes
            if c not in old
        )
    for klass, students in leaving.items():
        version.enrollments.filter(klass=klass, student__in=students).delete()
    Enrollment.objects.bulk_create(joining, BATCH)


def _touched(outcome: Outcome) -> set[int]:
    old, new = outcome.old, outcome.new
    faults = (fault for fault in (*old.faults.values(), *new.faults.values()) if fault.hard)
    return {
        *outcome.steps,
        *(c for key, new in outcome.seats.items() for c in (*outcome.before.seat(*key), *new)),
        *(c for pair, _ in old.clashes.items() ^ new.clashes.items() for c in pair),
        *(c for fault in faults for c in fault.violation.classes),
    }
