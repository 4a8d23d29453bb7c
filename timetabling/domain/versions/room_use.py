"""How much of each hour rooms are in use, and how full they are then."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from solver import InputError
from solver.model.time import SLOTS_PER_HOUR, bits, dates_of_weeks
from timetabling.domain.sheets.week_names import DASH
from timetabling.domain.text import natural_order
from timetabling.models import Entry, Report, Subject

GROUPINGS = ("room", "building", "size")
SIZES = (0, 25, 50, 100, 200)  # the fewest seats in each band
HOUR = (1 << SLOTS_PER_HOUR) - 1
Hour = tuple[int, int]  # the day of the week, and the hour of the day


@dataclass
class Use:
    """Slots, summed over dates and rooms. Of the `busy` ones, `seats` and `filled` count seats."""

    slots: int = 0
    busy: int = 0
    seats: int = 0
    filled: float = 0

    @property
    def in_use(self) -> float | None:
        return 100 * self.busy / self.slots if self.slots else None

    @property
    def seats_filled(self) -> float | None:
        return 100 * self.filled / self.seats if self.seats else None


@dataclass
class Row:
    """A room, a building or a band of sizes. `key` is an id, or a band's fewest seats."""

    key: int | None
    name: str
    rooms: int
    seats: int
    cells: list[Use]  # for each day, for each hour

    @property
    def total(self) -> Use:
        return _summed(self.cells)


@dataclass
class RoomUse:
    """`by_limits` says that no student is enrolled, so that classes count as full."""

    days: list[int]
    hours: list[int]
    rows: list[Row]
    whole: Row
    by_limits: bool


@dataclass
class _Room:
    ref: int
    name: str
    seats: int
    building: tuple[int | None, str]
    busy: dict[int, int] = field(default_factory=lambda: defaultdict(int))  # by date: slots
    filled: dict[Hour, float] = field(default_factory=lambda: defaultdict(float))

    @property
    def size(self) -> int:
        return max(least for least in SIZES if least <= self.seats)

    def row(self, hours: Sequence[Hour], dates: Mapping[int, Sequence[int]]) -> Row:
        alike = {day: Counter(self.busy[date] for date in dates[day]) for day in dates}
        cells = []
        for day, hour in hours:
            busy = sum(count * _within(slots, hour) for slots, count in alike[day].items())
            slots = len(dates[day]) * SLOTS_PER_HOUR
            cells.append(Use(slots, busy, busy * self.seats, self.filled[day, hour]))
        return Row(self.ref, self.name, 1, self.seats, cells)


def room_use(
    report: Report,
    week: int | None = None,
    by: str = "room",
    building: int | None = None,
    size: int | None = None,
) -> RoomUse:
    """The days and hours are those in which any room is ever used, whatever is filtered out."""
    if week is not None and not 1 <= week <= report.weeks:
        raise InputError(_("There is no week %d") % week, _("The term has %d.") % report.weeks)
    placed = report.entries.filter(placed=True)
    entries = [one for entry in placed for one in entry.sittings if one.rooms]
    by_limits = not any(entry.students for entry in entries)
    span = dates_of_weeks(range(report.weeks) if week is None else [week - 1])
    rooms, taught = _rooms_of(report), report.teaching_dates
    for entry in entries:
        taught |= entry.time.meetings
        uncounted = by_limits or entry.cohorts  # a cohort has no students of its own
        _occupy(rooms, entry, span, entry.students or (entry.limit if uncounted else 0))
    days = sorted({day for entry in entries for day in bits(entry.days)})
    used = {hour for entry in entries for hour in _hours_of(entry)}
    hours = list(range(min(used, default=0), max(used, default=-1) + 1))
    dates = {day: [date for date in bits(taught & span) if date % 7 == day] for day in days}
    grid = [(day, hour) for day in days for hour in hours]
    groups = defaultdict(list)
    for room in rooms.values():
        if building in (None, room.building[0]) and size in (None, room.size):
            groups[_group_of(room, by)].append(room.row(grid, dates))
    rows = [_merged(*group, rows) for group, rows in groups.items()]
    rows.sort(key=lambda row: (row.key or 0) if by == "size" else natural_order(row.name))
    return RoomUse(days, hours, rows, _merged(None, _("All"), rows), by_limits)


def size_words(least: int) -> str:
    if least == SIZES[-1]:
        return _("%d seats or more") % least
    return _("%s seats") % f"{least}{DASH}{SIZES[SIZES.index(least) + 1] - 1}"


def _rooms_of(report: Report) -> dict[int, _Room]:
    housed = report.version.term.rooms.filter(building__isnull=False).select_related("building")
    buildings = {room.pk: (room.building_id, str(room.building)) for room in housed}
    nowhere = None, _("In no building")
    return {
        room.ref: _Room(room.ref, room.name, room.seats or 0, buildings.get(room.ref, nowhere))
        for room in report.subjects.filter(kind=Subject.Kind.ROOM)
    }


def _occupy(rooms: Mapping[int, _Room], entry: Entry, span: int, students: int) -> None:
    """A class in several rooms fills them in proportion to their seats."""
    own = [rooms[room["id"]] for room in entry.rooms]
    dates, slots = list(bits(entry.time.meetings & span)), (1 << entry.length) - 1 << entry.start
    meetings = Counter(date % 7 for date in dates)
    for room in own:
        seated = students * room.seats / (sum(other.seats for other in own) or 1)
        for date in dates:
            room.busy[date] |= slots
        for day, count in meetings.items():
            for hour in _hours_of(entry):
                room.filled[day, hour] += seated * count * _within(slots, hour)


def _hours_of(entry: Entry) -> range:
    last = min(23, (entry.start + entry.length - 1) // SLOTS_PER_HOUR)
    return range(entry.start // SLOTS_PER_HOUR, last + 1)


def _within(slots: int, hour: int) -> int:
    return (slots >> hour * SLOTS_PER_HOUR & HOUR).bit_count()


def _group_of(room: _Room, by: str) -> tuple[int | None, str]:
    if by == "size":
        return room.size, size_words(room.size)
    return room.building if by == "building" else (room.ref, room.name)


def _merged(key: int | None, name: str, rows: Sequence[Row]) -> Row:
    cells = [_summed(column) for column in zip(*(row.cells for row in rows), strict=True)]
    return Row(key, name, sum(row.rooms for row in rows), sum(row.seats for row in rows), cells)


def _summed(uses: Iterable[Use]) -> Use:
    return Use(*map(sum, zip(*((u.slots, u.busy, u.seats, u.filled) for u in uses), strict=True)))
