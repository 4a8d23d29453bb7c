"""Pinning classes where a version has them. Pins belong to the term, and bind later solves."""

from collections.abc import Collection, Iterable, Mapping

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from solver import InputError, Placement
from solver.scoring.wording import class_names
from timetabling.domain.history import describe_edit
from timetabling.domain.moves.applying import Made
from timetabling.domain.moves.proposals import own_class
from timetabling.domain.moves.refusals import own_classes, require_classes
from timetabling.domain.moves.storing import BATCH, holding, log_move
from timetabling.domain.moves.workspace import Workspace
from timetabling.domain.versions.storing import time_columns
from timetabling.models import Class, Edit, Move, Pin, Timetable

Pins = Mapping[int, Placement | None]


def loose_by_hand(space: Workspace, own: Collection[int]) -> list[int]:
    """The classes that were moved by hand, and that a solve could move again."""
    free = (c for c in sorted(space.by_hand) if not space.problem.classes[c].committed)
    return [c for c in free if c in own and space.pin_state(c) != "here"]


def set_pins(
    user: User,
    version: Timetable,
    classes: Iterable[int] = (),
    *,
    pinned: bool,
    by_hand: bool = False,
) -> Made | None:
    """With `by_hand`, also the user's classes that were moved by hand. None if nothing changes."""
    with holding(version) as space:
        chosen = [own_class(space, pk) for pk in classes]
        require_classes(user, space, chosen)
        if by_hand:
            own = own_classes(user, space)
            chosen += (
                loose_by_hand(space, own) if pinned else (c for c in space.by_hand if c in own)
            )
        placed = space.board.placed
        if pinned and (unplaced := [c for c in chosen if c not in placed]):
            raise InputError(
                _("%s is not placed in this version") % class_names(space.problem, unplaced),
                _("Place it, and then pin it."),
            )
        wanted = {c: placed[c] if pinned else None for c in chosen}
        pins = {c: here for c, here in wanted.items() if here != space.pins.get(c)}
        if not pins:
            return None
        summary = _("Pinned %s") if pinned else _("Unpinned %s")
        kind = Move.Kind.PIN if pinned else Move.Kind.UNPIN
        names = class_names(space.problem, list(pins))
        return Made(store_pins(user, version, space, pins, kind, summary % names), space)


def store_pins(
    user: User, version: Timetable, space: Workspace, pins: Pins, kind: str, summary: str
) -> Move:
    register, built, ids = space.register, space.built, space.register.class_ids(pins)
    # Another version of the term may be pinning the same classes.
    rows = Class.objects.select_for_update().filter(pk__in=ids).in_bulk()
    Pin.objects.filter(klass__in=ids).delete()
    new = {
        c: Pin(klass_id=built.class_ids[c], **time_columns(here.time))
        for c, here in pins.items()
        if here
    }
    Pin.objects.bulk_create(new.values(), BATCH)
    link = Pin.rooms.through
    links = [
        link(pin_id=new[c].pk, room_id=built.room_ids[r])
        for c, here in pins.items()
        for r in (here.rooms if here else ())
    ]
    link.objects.bulk_create(links, BATCH)
    edits = []
    for pk, (c, here) in zip(ids, pins.items(), strict=True):
        was = _("yes") if c in space.pins else _("no")
        change = (_("Pinned"), was, _("where %s has it") % version if here else _("no"))
        edits.append(describe_edit(built.term, user, "changed", rows[pk], changes=[change]))
        edits[-1].rescores = False
    Edit.objects.bulk_create(edits, BATCH)
    stored = [
        [pk, register.stored(space.pins.get(c)), register.stored(here)]
        for pk, (c, here) in zip(ids, pins.items(), strict=True)
    ]
    return log_move(user, version, space, kind, summary=summary, pins=stored, touched=ids)
