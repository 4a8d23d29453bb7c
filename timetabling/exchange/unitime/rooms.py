"""<buildingsRooms> and <traveltimes>."""

import math
from collections import defaultdict

from django.utils.translation import gettext as _

from solver.formats import xml
from solver.formats.cpsolver.rooms import metres_per_unit
from solver.formats.xml import Element
from timetabling.exchange.unitime import references
from timetabling.exchange.unitime.batch import Batch
from timetabling.exchange.unitime.register import store
from timetabling.exchange.unitime.values import DAY_MINUTES, first, needed, words
from timetabling.models import Department, Feature, Room, TravelTime

ABSENT = ("no", "false")


def read_rooms(batch: Batch, root: Element) -> None:
    spots = {element: _spot(element) for element in root.iter("building", "room")}
    scale = metres_per_unit(list(spots.values()))
    feature_values = defaultdict(set)
    for element in root.iter("roomFeature"):
        if (value := words(element, "value")).lower() not in ABSENT:
            feature_values[needed(element, "feature")].add(value)

    def position(element: Element) -> dict[str, float | None]:
        spot = spots[element]
        return {axis: spot and round(spot[at] * scale[at], 2) for at, axis in enumerate("xy")}

    def feature(element: Element) -> Feature:
        """One that has several values, such as the type of seats, is a feature for each."""
        code, value = words(element, "feature"), words(element, "value")
        if len(feature_values[code]) > 1:
            code = f"{code} {value}".strip()
        is_label = value.lower() not in ("yes", "true") and any(map(str.isalpha, value))
        return batch.features.put(element, code, name=value if is_label else "")

    for outer in root.iterfind("building"):
        code, id_ = needed(outer, "abbreviation"), words(outer, "externalId")
        building = batch.buildings.put(
            outer, code, id_, name=words(outer, "name"), **position(outer)
        )
        for element in outer.iterfind("room"):
            label, shown = f"{code} {needed(element, 'roomNumber')}", words(element, "displayName")
            room = batch.rooms.put(
                element,
                label,
                words(element, "externalId"),
                name=f"{label} ({shown})" if shown else "",
                building_id=building.pk,
                capacity=xml.whole(element, "capacity"),
                **position(element),
            )
            listed = element.iterfind("roomFeatures/roomFeature")
            room.features.set(
                [feature(f) for f in listed if words(f, "value").lower() not in ABSENT]
            )
            _classify(batch, element, room)


def _spot(element: Element) -> tuple[float, float] | None:
    if not (words(element, "locationX") and words(element, "locationY")):
        return None
    spot = xml.number(element, "locationX"), xml.number(element, "locationY")
    return None if spot in ((-1, -1), (0, 0)) else spot  # both stand for "not known"


def _classify(batch: Batch, element: Element, room: Room) -> None:
    if group := words(element, "roomClassification"):
        room.groups.add(batch.groups.find(group) or batch.groups.put(element, group))
    if room.pk in batch.memory.places:
        batch.memory.places.remove(room.pk)
        store(room, exclusive=True)
    if room.pk not in batch.memory.shared_rooms:
        room.departments.set(_departments(batch, element))


def _departments(batch: Batch, room: Element) -> list[Department]:
    listed = room.findall("roomDepartments/scheduling") or room.findall("roomDepartments/assigned")
    codes = ((one, first(one, "departmentNumber", "departmentCode")) for one in listed)
    return [found for one, code in codes if (found := references.department(batch, one, code))]


def read_travel(batch: Batch, root: Element) -> None:
    """Walks take as long both ways, so the longer of two directions counts."""
    given: dict[tuple[int, int], int] = {}
    for outer in root.iterfind("from"):
        origin = references.room(batch, outer)
        for element in outer.iterfind("to"):
            minutes, destination = _minutes(element), references.room(batch, element)
            if origin and destination and origin != destination:
                pair = min(origin.pk, destination.pk), max(origin.pk, destination.pk)
                given[pair] = max(minutes, given.get(pair, 0))
    for row in TravelTime.objects.filter(origin__term=batch.term):
        pair = row.origin_id, row.destination_id
        if pair in given:
            store(row, minutes=given.pop(pair))
        elif pair[::-1] in given:
            row.delete()
    TravelTime.objects.bulk_create(
        TravelTime(origin_id=a, destination_id=b, minutes=n) for (a, b), n in given.items()
    )


def _minutes(element: Element) -> int:
    written = "".join(element.xpath("text()")).strip()
    try:
        minutes = float(written)
    except ValueError:
        minutes = math.nan
    if not 0 <= minutes <= DAY_MINUTES:
        cause = _("The travel time is %r") % written[:40]
        raise xml.fail(element, cause, _("Give a number of minutes."))
    return math.ceil(minutes)
