"""<roomSharing>: which departments may use a room, and when."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext as _

from solver.formats.xml import Element
from solver.model.time import WHOLE_WEEK, bits
from timetabling.exchange.unitime import references, values
from timetabling.exchange.unitime.batch import Batch
from timetabling.exchange.unitime.values import words
from timetabling.models import Department, Room, RoomClosure

REASON = "Room sharing"  # marks the closures that the next import replaces
Owner = int | None  # a department, or None while the room is closed


def read_sharing(batch: Batch, root: Element) -> None:
    shared = set(batch.memory.shared_rooms)
    for element in root.iterfind("location"):
        room = references.room(batch, element)
        listed = (_department(batch, one) for one in element.iterfind("department"))
        departments = [found.pk for found in listed if found]
        week = _week(batch, element, departments)
        if room:
            shared.add(room.pk)
            room.departments.set(departments)
            room.closures.filter(reason=REASON).delete()
            RoomClosure.objects.bulk_create(_closures(room, week))
    batch.memory.shared_rooms = sorted(shared)


def _department(batch: Batch, element: Element) -> Department | None:
    id_ = words(element, "id")
    code = words(element, "code") if id_ else values.needed(element, "code")
    return references.department(batch, element, code, id_)


def _week(batch: Batch, location: Element, departments: list[int]) -> list[dict[Owner, int]]:
    """For each day, each owner's mask of slots. A block overrides those before it."""
    week: list[dict[Owner, int]] = [{} for _day in range(7)]
    for element in location.xpath("sharing/assigned | sharing/unavailable"):
        days = values.days(element, "days") if words(element, "days") else WHOLE_WEEK
        start, length = values.block(element, "start", "end")
        owner, slots = None, (1 << length) - 1 << start
        if element.tag == "assigned":
            if (found := _department(batch, element)) is None:
                continue
            if (owner := found.pk) not in departments:
                message = _("A block for %s, which is not among the room's departments.")
                batch.unused(element, message % found.code)
                continue
        for day in bits(days):
            week[day] = {other: held & ~slots for other, held in week[day].items()}
            week[day][owner] = week[day].get(owner, 0) | slots
    return week


def _closures(room: Room, week: list[dict[Owner, int]]) -> Iterator[RoomClosure]:
    days_of: dict[tuple[Owner, int, int], int] = defaultdict(int)
    for day, owners in enumerate(week):
        for owner, slots in owners.items():
            for first, last in values.runs(slots):
                days_of[owner, first, last + 1 - first] |= 1 << day
    for (owner, start, length), days in days_of.items():
        yield RoomClosure(
            room=room, open_to_id=owner, days=days, start=start, length=length, reason=REASON
        )
