"""Rooms, and what describes them."""

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from timetabling.domain.editing.entity import Column, Entity, Filter, count_of
from timetabling.models import Building, Department, Feature, Room, RoomGroup, TravelTime

NAME, CODE = Column("name", _("Name")), Column("code", _("Code"))
COORDINATES = {"x": _("Metres east"), "y": _("Metres north")}


def _check_coordinates(place: Building | Room) -> None:
    if (place.x is None) != (place.y is None):
        missing = "x" if place.x is None else "y"
        raise ValidationError({missing: _("Give both coordinates, or neither.")})


def _rooms_column(lookup: str, key: str) -> Column:
    rooms = count_of(Room, lookup)
    return Column("room_count", _("Rooms"), annotation=rooms, figure=True, link=("rooms", key))


ROOMS = Entity(
    Room,
    "room",
    "rooms",
    _("room"),
    _("rooms"),
    purpose=_("Classes are placed in rooms that have enough seats. A name and seats will do."),
    columns=(
        NAME,
        CODE,
        Column("building", _("Building")),
        Column("capacity", _("Seats"), figure=True),
        Column("features", _("Features")),
        Column("groups", _("Groups")),
        Column("departments", _("Only for")),
    ),
    fields=(
        *("name", "capacity", "building", "features", "groups", "departments"),
        *("code", "x", "y", "exclusive", "ignores_distance"),
    ),
    search=("code", "name", "building__name", "building__code"),
    filters=(
        Filter("building", _("Building"), Building),
        Filter("seats", _("Seats, at least"), int, "capacity__gte"),
        Filter("feature", _("Feature"), Feature, "features"),
        Filter("group", _("Group"), RoomGroup, "groups"),
        Filter("department", _("Only for"), Department, "departments"),
    ),
    bulk=(
        *("capacity", "building", "features", "groups", "departments"),
        *("exclusive", "ignores_distance"),
    ),
    labels={**COORDINATES, "departments": _("Only for these departments")},
    help={
        "departments": _("With none chosen, every department may use it."),
        "y": _("Without coordinates it lies at its building's."),
        "exclusive": _("Clear it for a place that classes can share, such as a sports field."),
        "ignores_distance": _("Nobody needs time to get there, as with an online room."),
    },
    check=_check_coordinates,
)
BUILDINGS = Entity(
    Building,
    "building",
    "buildings",
    _("building"),
    _("buildings"),
    purpose=_(
        "Buildings are optional. A class can prefer one, and their coordinates tell Termplan "
        "how long the walk between two rooms takes."
    ),
    columns=(
        NAME,
        CODE,
        _rooms_column("building", "building"),
        *(Column(key, label, figure=True) for key, label in COORDINATES.items()),
    ),
    fields=("name", "x", "y", "code"),
    filters=(Filter("unlocated", _("Without coordinates"), bool, "x__isnull"),),
    bulk=("x", "y"),
    labels=COORDINATES,
    help={"y": _("From any one point of the campus. Without coordinates, walks take no time.")},
    check=_check_coordinates,
)
FEATURES = Entity(
    Feature,
    "feature",
    "features",
    _("feature"),
    _("features"),
    purpose=_(
        "A feature is equipment, such as a projector or computers. Say which rooms have it, "
        "and a class can require or prefer it."
    ),
    columns=(NAME, CODE, _rooms_column("features", "feature")),
    fields=("name", "rooms", "code"),
    filters=(Filter("room", _("In room"), Room, "rooms"),),
    bulk=("rooms",),
    labels={"rooms": _("Rooms that have it")},
)
ROOM_GROUPS = Entity(
    RoomGroup,
    "room-group",
    "room-groups",
    _("room group"),
    _("room groups"),
    purpose=_(
        "A group gathers rooms of one kind, such as the chemistry labs, so that a class can "
        "require or prefer any one of them."
    ),
    columns=(NAME, CODE, _rooms_column("groups", "group")),
    fields=("name", "rooms", "code"),
    filters=(Filter("room", _("With room"), Room, "rooms"),),
    bulk=("rooms",),
    labels={"rooms": _("Rooms")},
)


def _check_travel(travel: TravelTime) -> None:
    ends = [travel.origin_id, travel.destination_id]
    if ends[0] == ends[1]:
        raise ValidationError({"destination": _("Choose two different rooms.")})
    same = TravelTime.objects.filter(origin__in=ends, destination__in=ends)
    if same.exclude(pk=travel.pk).exists():
        message = _("These rooms have a travel time already. It holds both ways: change that one.")
        raise ValidationError({"destination": message})


TRAVEL_TIMES = Entity(
    TravelTime,
    "travel-time",
    "travel-times",
    _("travel time"),
    _("travel times"),
    purpose=_(
        "Walks are worked out from coordinates. Add a travel time where that is wrong, as "
        "between two campuses. It holds in both directions."
    ),
    columns=(
        Column("origin", _("From")),
        Column("destination", _("To")),
        Column("minutes", _("Minutes"), figure=True),
    ),
    fields=("origin", "destination", "minutes"),
    search=("origin__code", "origin__name", "destination__code", "destination__name"),
    filters=(
        Filter("room", _("Room"), Room, lambda pk: Q(origin=pk) | Q(destination=pk)),
        Filter("minutes", _("Minutes, at least"), int, "minutes__gte"),
    ),
    bulk=("minutes",),
    labels={"origin": _("From room"), "destination": _("To room")},
    check=_check_travel,
)
