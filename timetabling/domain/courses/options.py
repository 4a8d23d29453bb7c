"""A class's listed times and rooms, and its pin."""

import math
from collections.abc import Iterable, Mapping, Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from solver.model import Time
from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY, bits, dates_of_weeks
from timetabling.domain.access import Visitor, require_edit
from timetabling.domain.checks.profiles import allowed_times, time_name
from timetabling.domain.courses.classes import course_of
from timetabling.domain.courses.tree import needs_of
from timetabling.domain.editing.validation import NOT_IN_TERM
from timetabling.domain.editing.values import NAMED, some_of
from timetabling.domain.history import Change, record
from timetabling.domain.versions.storing import time_columns
from timetabling.models import Class, ListedRoom, ListedTime, Pin, Room, Term
from timetabling.snapshot.calendar import teaching_dates

LARGEST_PENALTY = 1_000_000


def teaching_dates_in(term: Term) -> int:
    holidays = term.holidays.values_list("starts_on", "ends_on")
    return teaching_dates(term.starts_on, term.ends_on, holidays)


def make_time(
    term: Term, days: int, start: int, minutes: int, break_minutes: int, dates: int | None
) -> Time:
    """Without `dates`, it is every week. The break fills the last slot."""
    length = math.ceil((minutes + break_minutes) / SLOT_MINUTES)
    dates = dates_of_weeks(range(term.weeks)) if dates is None else dates
    return Time(days, start, length, dates, length * SLOT_MINUTES - minutes)


def listed_times(klass: Class) -> dict[Time, float]:
    rows = sorted(klass.listed_times.all(), key=lambda row: (list(bits(row.days)), row.start))
    return {row.time: row.penalty for row in rows}


def listed_rooms(klass: Class) -> dict[Room, float]:
    rows = klass.listed_rooms.select_related("room") if klass.only_listed_rooms else ()
    return {row.room: row.penalty for row in rows}


@transaction.atomic
def set_listed_times(user: Visitor, klass: Class, penalties: Mapping[Time, float]) -> None:
    """With none, the class goes back to its patterns."""
    require_edit(user, klass)
    _check_penalties(penalties.values())
    before, teaching = listed_times(klass), teaching_dates_in(klass.term)
    for time in penalties.keys() - before.keys():
        if time.end > SLOTS_PER_DAY:
            raise ValidationError(_("%s runs past midnight. Start earlier, or shorten it.") % time)
        if not time.meetings & teaching:
            message = _("%s falls on no teaching date. Choose other days or weeks.")
            raise ValidationError(message % time)
    klass.listed_times.all().delete()
    ListedTime.objects.bulk_create(
        ListedTime(klass=klass, penalty=penalty, **time_columns(time))
        for time, penalty in penalties.items()
    )
    named = ({(time_name(t, teaching), p) for t, p in one.items()} for one in (before, penalties))
    _record(user, klass, _difference(_("Listed times"), *named))


@transaction.atomic
def set_listed_rooms(user: Visitor, klass: Class, penalties: Mapping[Room, float]) -> None:
    """With none, the class goes back to every room that suits it."""
    require_edit(user, klass)
    _check_own(klass, list(penalties))
    _check_penalties(penalties.values())
    before = listed_rooms(klass)
    klass.listed_rooms.all().delete()
    ListedRoom.objects.bulk_create(
        ListedRoom(klass=klass, room=room, penalty=penalty) for room, penalty in penalties.items()
    )
    klass.only_listed_rooms = bool(penalties)
    klass.save(update_fields=["only_listed_rooms"])
    named = ({(str(room), p) for room, p in one.items()} for one in (before, penalties))
    _record(user, klass, _difference(_("Listed rooms"), *named))


def pinnable_times(klass: Class) -> list[Time]:
    """Its allowed times, and that of its pin."""
    pinned = [pin.time for pin in Pin.objects.filter(klass=klass)]
    allowed = allowed_times(klass)
    teaching = teaching_dates_in(klass.term)
    names = {time_name(time, teaching) for time in allowed}
    return [*(time for time in pinned if time_name(time, teaching) not in names), *allowed]


def pin_words(klass: Class) -> str:
    if not (pin := Pin.objects.filter(klass=klass).first()):
        return ""
    parts = [time_name(pin.time, teaching_dates_in(klass.term)), *map(str, pin.rooms.all())]
    return ", ".join([*parts, _("timetabled elsewhere")] if klass.committed else parts)


@transaction.atomic
def pin_to(
    user: Visitor, klass: Class, time: Time, rooms: Sequence[Room], *, committed: bool = False
) -> None:
    require_edit(user, klass)
    _check_own(klass, rooms)
    needed = int(needs_of(klass, course_of(klass))["room_count"].text)
    if len(set(rooms)) != needed:
        message = ngettext("This class needs %d room.", "This class needs %d rooms.", needed)
        raise ValidationError({"rooms": f"{message % needed} {_('Choose as many.')}"})
    before = pin_words(klass)
    pin, _made = Pin.objects.update_or_create(klass=klass, defaults=time_columns(time))
    pin.rooms.set(rooms)
    _finish_pin(user, klass, before, committed=committed)


@transaction.atomic
def remove_pin(user: Visitor, klass: Class) -> None:
    require_edit(user, klass)
    before = pin_words(klass)
    Pin.objects.filter(klass=klass).delete()
    _finish_pin(user, klass, before, committed=False)


def _finish_pin(user: Visitor, klass: Class, before: str, *, committed: bool) -> None:
    klass.committed = committed
    klass.save(update_fields=["committed"])
    _record(user, klass, (_("Pin"), before, pin_words(klass)))


def _check_penalties(penalties: Iterable[float]) -> None:
    if not all(map(math.isfinite, penalties)):
        raise ValidationError(_("A penalty is a number, such as 4 or -1."))


def _check_own(klass: Class, rooms: Sequence[Room]) -> None:
    if any(room.term_id != klass.term_id for room in rooms):
        raise ValidationError({"rooms": NOT_IN_TERM})


def _difference(what: str, old: set[tuple[str, float]], new: set[tuple[str, float]]) -> Change:
    def words(options: set[tuple[str, float]]) -> str:
        names = [f"{name} ({cost:+g})" if cost else name for name, cost in sorted(options)]
        return some_of(names[:NAMED], len(names))

    return what, words(old - new), words(new - old)


def _record(user: Visitor, klass: Class, change: Change) -> None:
    if change[1] != change[2]:
        record(klass.term, user, "changed", klass, changes=[change])
