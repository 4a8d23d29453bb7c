"""Departments, rooms and instructors."""

from dataclasses import replace

from timetabling.exchange.spreadsheets.kinds import FLAG, LARGEST, Decimal, Many, Text, Whole
from timetabling.exchange.spreadsheets.layout import CODE, NAME, Column, Sheet
from timetabling.exchange.spreadsheets.references import Ref
from timetabling.exchange.spreadsheets.sheets.calendar import BLOCK, DATES, WEEKLY_ALIASES, Weekly
from timetabling.snapshot import records as r

DEPARTMENT = Column("Department", "department_id", Ref("departments", adds=True, detaches=True))
ROOM = Column("Room", "room_id", Ref("rooms"), required=True)
REASON = Column("Reason", "reason", Text())
PLACE = (
    Column("X", "x", Decimal(-LARGEST), "Metres on a flat map, for walking times."),
    Column("Y", "y", Decimal(-LARGEST)),
)


def _plain(title: str, table: str, noun: str, about: str, by_name: bool = True) -> Sheet:
    return Sheet(title, table, r.Item, about, (CODE, NAME), ("code",), noun, by_name=by_name)


def _links(header: str, table: str, links: str, help: str = "") -> Column:
    return Column(header, table, Many(Ref(table, adds=True)), help, links=links)


SHEETS = (
    _plain("Departments", "departments", "department", "Who owns courses and rooms.", False),
    Sheet(
        "Buildings",
        "buildings",
        r.Building,
        "Where rooms are.",
        (CODE, NAME, *PLACE),
        key=("code",),
        noun="building",
    ),
    _plain("Features", "features", "feature", "Equipment, such as a projector."),
    _plain("Room groups", "room_groups", "group", "Kinds of room, such as lecture halls."),
    Sheet(
        "Rooms",
        "rooms",
        r.Room,
        "Where classes meet.",
        (
            CODE,
            NAME,
            Column("Seats", "capacity", Whole(), required=True),
            Column("Building", "building_id", Ref("buildings", adds=True, detaches=True)),
            _links("Features", "features", "room_features"),
            _links("Groups", "room_groups", "room_memberships"),
            _links("Departments", "departments", "room_departments", "Empty: open to all."),
            replace(PLACE[0], help="Empty: where its building is."),
            PLACE[1],
            Column("One class at a time", "exclusive", FLAG, default=True),
            Column("Never too far", "ignores_distance", FLAG, default=False),
        ),
        key=("code",),
        noun="room",
        essential=True,
        aliases={"capacity": "seats", "size": "seats"},
    ),
    Weekly(
        "Room closures",
        "closures",
        r.RoomClosure,
        "When a room is closed, or kept for one department.",
        (
            ROOM,
            *BLOCK,
            DATES,
            Column("Open to", "open_to_id", Ref("departments"), "Empty: closed to all."),
            REASON,
        ),
        aliases=WEEKLY_ALIASES,
    ),
    Sheet(
        "Travel times",
        "travel_times",
        r.TravelTime,
        "Minutes between two rooms, either way. They override coordinates.",
        (
            Column("From room", "origin_id", Ref("rooms"), required=True),
            Column("To room", "destination_id", Ref("rooms"), required=True),
            Column("Minutes", "minutes", Whole(), required=True),
        ),
        key=("origin_id", "destination_id"),
        aliases={"from": "from_room", "to": "to_room"},
    ),
    Sheet(
        "Instructors",
        "instructors",
        r.Instructor,
        "Who teaches.",
        (
            CODE,
            NAME,
            DEPARTMENT,
            Column("Walks any distance", "ignores_distance", FLAG, default=False),
        ),
        key=("code",),
        noun="instructor",
        by_name=True,
    ),
    Weekly(
        "Absences",
        "absences",
        r.Absence,
        "When an instructor cannot teach.",
        (
            Column("Instructor", "instructor_id", Ref("instructors"), required=True),
            *BLOCK,
            DATES,
            REASON,
        ),
        aliases=WEEKLY_ALIASES,
    ),
)
