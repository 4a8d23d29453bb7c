"""CPSolver's rooms: locations, sharing matrices and travel times."""

import math
from collections import defaultdict
from itertools import groupby

from solver.formats import xml
from solver.formats.xml import Element
from solver.model import Closure, Room, Time
from solver.model.time import SLOTS_PER_DAY

METRES_PER_UNIT = 10
METRES_PER_DEGREE = 111_195


def read_rooms(root: Element, all_dates: int) -> tuple[Room, ...]:
    ellipsoid = root.findtext("configuration/property[@name='Distances.Ellipsoid']")
    elements = root.findall("rooms/room")
    locations = [_coordinates(element) for element in elements]
    scale = metres_per_unit(locations, ellipsoid)
    return tuple(
        Room(
            xml.text(element, "id"),
            element.get("name") or xml.text(element, "id"),
            capacity=xml.whole(element, "capacity", 0),
            building=element.get("building", ""),
            location=at and (at[0] * scale[0], at[1] * scale[1]),
            closures=_closures(element, all_dates),
            exclusive=xml.flag(element, "constraint", True) and not xml.flag(element, "fake"),
        )
        for element, at in zip(elements, locations, strict=True)
    )


def read_travel(root: Element, room_index: dict[str, int]) -> dict[tuple[int, int], int]:
    minutes = {}
    for a, room in enumerate(root.iterfind("rooms/room")):
        for element in room.iterfind("travel-time"):
            b = xml.lookup(element, "id", room_index, "room")
            minutes[min(a, b), max(a, b)] = xml.whole(element, "minutes")
    return minutes


def metres_per_unit(
    locations: list[tuple[float, float] | None], ellipsoid: str | None = None
) -> tuple[float, float]:
    """Along each axis, for UniTime's map units or for degrees."""
    if ellipsoid.strip() != "LEGACY" if ellipsoid else _look_like_degrees(locations):
        latitude = math.radians(next(filter(None, locations), (0, 0))[0])
        return METRES_PER_DEGREE, METRES_PER_DEGREE * math.cos(latitude)
    return METRES_PER_UNIT, METRES_PER_UNIT


def _look_like_degrees(locations: list[tuple[float, float] | None]) -> bool:
    """Map units are whole numbers; latitudes and longitudes of buildings never are."""
    known = [at for at in locations if at]
    return bool(known) and all(abs(x) <= 90 and abs(y) <= 180 and x % 1 for x, y in known)


def _coordinates(element: Element) -> tuple[float, float] | None:
    written = element.get("location", "null")
    if "null" in written or xml.flag(element, "ignoreTooFar"):
        return None
    try:
        x, y = map(float, written.split(","))
    except ValueError:
        x = y = math.nan
    if not abs(x) + abs(y) < xml.LARGEST_NUMBER:
        raise xml.fail(element, f'<room> has location="{written}"', 'Use two numbers: "x,y".')
    return x, y


def _closures(room: Element, all_dates: int) -> tuple[Closure, ...]:
    sharing, pattern = room.find("sharing"), room.find("sharing/pattern")
    if sharing is None or pattern is None:
        return ()
    unit = xml.whole(pattern, "unit", 6, within=(1, SLOTS_PER_DAY))
    marks = {e.tag: e.get("value") for e in sharing}
    owners: dict[str | None, str | None] = {marks.get("notAvailable", "X"): None}
    owners |= {e.get("value"): xml.text(e, "id") for e in sharing.iterfind("department")}
    per_day, text = SLOTS_PER_DAY // unit, "".join((pattern.text or "").split())
    days: dict[tuple[int, int, str], int] = defaultdict(int)
    for day in range(7):
        start = 0
        for mark, run in groupby(text[day * per_day : (day + 1) * per_day]):
            length = unit * len(list(run))
            if mark in owners:
                days[start, length, mark] |= 1 << day
            elif mark != marks.get("freeForAll", "F"):
                cause = f'The sharing pattern uses "{mark}", which stands for nothing'
                raise xml.fail(pattern, cause, "Add a <department> with that value.")
            start += length
    return tuple(
        Closure(Time(mask, start, length, all_dates), owners[mark])
        for (start, length, mark), mask in days.items()
    )
