"""Pins, as seen from one version."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Literal

from django.db import transaction
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.access import Visitor, require_edit
from timetabling.domain.courses.options import teaching_dates_in
from timetabling.domain.history import record
from timetabling.domain.sheets.browsing import pins_of
from timetabling.domain.versions.storing import pin_class, unpin_class
from timetabling.models import Entry, Pin, Report

PinState = Literal["here", "elsewhere"]


def pin_states(report: Report, entries: Iterable[Entry]) -> dict[int, PinState]:
    """For each pinned class, by id: whether this version has it where it is pinned."""
    by_class = {entry.ref: entry for entry in entries}
    states: dict[int, PinState] = {}
    pins = pins_of(report).filter(klass_id__in=by_class).prefetch_related("rooms")
    teaching = teaching_dates_in(report.version.term) if pins else 0
    for pin in pins:
        entry = by_class[pin.klass_id]
        same_rooms = {room.pk for room in pin.rooms.all()} == {room["id"] for room in entry.rooms}
        time = replace(pin.time, dates=pin.dates & teaching)  # less holidays declared since
        states[entry.ref] = "here" if same_rooms and time == entry.time else "elsewhere"
    return states


@transaction.atomic
def set_pin(user: Visitor, report: Report, entry: Entry, *, pinned: bool) -> None:
    """Make later solves keep the class where this version has it, or free it again."""
    version = report.version
    klass = version.term.classes.filter(pk=entry.ref, committed=False).first()
    if klass is None:
        raise InputError(
            _("%s is not timetabled in this term") % entry, _("Only its own classes take pins.")
        )
    require_edit(user, klass)
    was = _("yes") if Pin.objects.filter(klass=klass).exists() else _("no")
    if not pinned:
        unpin_class(klass)
    elif placement := version.placements.filter(klass=klass).first():
        pin_class(placement)
    else:
        raise InputError(
            _("%s is not placed in this version") % entry, _("Pin it in a version where it is.")
        )
    now = _("where %s has it") % version if pinned else _("no")
    if now != was:
        record(
            version.term, user, "changed", klass, changes=[(_("Pinned"), was, now)], rescores=False
        )
