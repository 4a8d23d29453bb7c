"""Writing a disruption into the term's data. What is there already is not written again."""

from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from itertools import combinations, product
from typing import Any, NamedTuple

from django.db.models import Model
from django.utils.translation import gettext as _

from solver.model.time import bits, mask_of
from timetabling import models as m
from timetabling.domain.repairs.happenings import Happening, Kind
from timetabling.models.base import NAME_LENGTH
from timetabling.snapshot.calendar import dates_between
from timetabling.snapshot.levels import Level

PROHIBITED = Level.PROHIBITED.value


class Record(NamedTuple):
    """`write` says whether it changed anything. Without one, the term's data cannot hold it."""

    words: str
    write: Callable[[], bool] | None = None
    row: Model | None = None  # whose history gets the entry


def record_of(one: Happening, term: m.Term, since: date | None) -> Record:
    room = term.rooms.filter(pk=one.room or 0).first()
    person = term.instructors.filter(pk=one.instructor or 0).first()
    klass = term.classes.filter(pk=one.klass or 0).first()
    hours: dict[str, Any] = {"days": one.days, "start": one.start, "length": one.end - one.start}
    dates = one.dates(term)
    if since:  # what is past stays sound
        ahead = dates_between(term.starts_on, since, term.ends_on)
        dates = ahead if dates is None else dates & ahead
    days = one.days & mask_of(day % 7 for day in bits(dates)) if dates else one.days
    block: dict[str, Any] = {**hours, "days": days, "dates": dates}
    block["defaults"] = {"reason": one.words[:NAME_LENGTH]}
    barred: dict[str, Any] = {"term": term, "klass": klass, "level": PROHIBITED}
    caution = ""
    if one.first:
        caution = " " + _(
            "Until it is over, a solve puts no further class at that time of the week. One that"
            " starts from the repaired version keeps the moved meetings."
        )
    match one.kind:
        case Kind.ROOM_CLOSED if room:
            close = partial(_add, m.RoomClosure, room=room, open_to=None, **block)
            return Record(_("A closure is added to %s.") % room + caution, close, room)
        case Kind.INSTRUCTOR_AWAY if person:
            excuse = partial(_add, m.Absence, instructor=person, **block)
            return Record(_("An absence is added to %s.") % person + caution, excuse, person)
        case Kind.PERIOD_LOST:
            words = _("A closure is added to every room.") + caution
            if not one.first:
                words += " " + _("Classes that need no room have the hours prohibited.")
            return Record(words, lambda: any([*_lose(term, block, None if one.first else hours)]))
        case Kind.ADDED:
            return Record(_("The class is in the term already."))
        case Kind.FORBIDDEN if klass and not one.first and not one.room:
            bar = partial(_add, m.TimePreference, time_pattern=None, **barred, **hours)
            return Record(_("These hours are prohibited for %s.") % klass, bar, klass)
        case Kind.FORBIDDEN if klass and room and not one.first and not one.has_hours:
            bar = partial(_add, m.RoomPreference, room=room, **barred)
            return Record(_("This room is prohibited for %s.") % klass, bar, klass)
        case Kind.NO_OVERLAP if not one.first:
            pairs = _pairs(term, one.courses)
            words = _("Each pair of their classes gets a hard rule (%d in all).") % len(pairs)
            return Record(words, lambda: any([*_keep_apart(term, pairs)]))
        case Kind.GROWN if klass and not one.first:
            words = _("%(class)s gets a limit of at least %(size)d, and only rooms that seat it.")
            words %= {"class": klass, "size": one.size}
            return Record(words, partial(_grow, klass, one.size or 0), klass)
    return Record(
        _("The term's data cannot hold this: the draft keeps to it, later solves do not.")
    )


def _add(model: Any, defaults: dict[str, Any] | None = None, **fields: Any) -> bool:
    if model.objects.filter(**fields).exists():
        return False
    model.objects.create(**fields, **defaults or {})
    return True


def _inherited(klass: m.Class, name: str, otherwise: float) -> float:
    values = getattr(klass, name), getattr(klass.subpart, name, None)
    return next((value for value in values if value is not None), otherwise)


def _lose(term: m.Term, block: dict[str, Any], hours: dict[str, int] | None) -> Iterator[bool]:
    for room in term.rooms.all():
        yield _add(m.RoomClosure, room=room, open_to=None, **block)
    for klass in term.classes.filter(committed=False).select_related("subpart"):
        if hours and not _inherited(klass, "room_count", 1):
            barred: dict[str, Any] = {"term": term, "klass": klass, "level": PROHIBITED, **hours}
            yield _add(m.TimePreference, time_pattern=None, **barred)


def _pairs(term: m.Term, courses: list[int]) -> list[tuple[int, int]]:
    """One rule on all of them would also keep a course's own sections apart."""
    ids = term.classes.values_list("pk", flat=True)
    own = [list(ids.filter(subpart__configuration__offering=pk)) for pk in courses]
    return [pair for one, other in combinations(own, 2) for pair in product(one, other)]


def _keep_apart(term: m.Term, pairs: list[tuple[int, int]]) -> Iterator[bool]:
    fields = {"kind": "NotOverlap", "level": Level.REQUIRED.value}
    rules = term.rules.filter(**fields).prefetch_related("members")
    known = [{member.klass_id for member in rule.members.all()} for rule in rules]
    for pair in pairs:
        if not any(classes.issuperset(pair) for classes in known):
            rule = term.rules.create(**fields)
            m.RuleMember.objects.bulk_create(
                m.RuleMember(rule=rule, position=at, klass_id=pk) for at, pk in enumerate(pair)
            )
            yield True


def _grow(klass: m.Class, size: int) -> bool:
    before = klass.limit, klass.min_limit
    klass.limit = max(size, klass.limit)
    if klass.min_limit is not None:
        klass.min_limit = max(size, klass.min_limit)
    klass.save(update_fields=["limit", "min_limit"])
    changed = [before != (klass.limit, klass.min_limit)]
    if klass.only_listed_rooms:  # a list replaces the check on size
        seats = size * _inherited(klass, "room_ratio", 1)
        small = m.ListedRoom.objects.filter(klass=klass, room__capacity__lt=seats)
        barred: dict[str, Any] = {"term": klass.term, "klass": klass, "level": PROHIBITED}
        changed += [_add(m.RoomPreference, room_id=row.room_id, **barred) for row in small]
    return any(changed)
