"""Reading a school. Statements may come in any order."""

import re
from itertools import repeat

from solver.errors import InputError
from solver.formats.school.lines import Line, read_lines
from solver.model.parts import Named
from solver.model.problem import MOST_PERIODS
from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY
from solver.rules import KINDS
from solver.rules.periods import PERIOD_KINDS
from solver.school.model import (
    Cell,
    Period,
    RoomGroup,
    School,
    SchoolCourse,
    SchoolRoom,
    SchoolRule,
    StudentGroup,
    Week,
)

WORDS = (
    "name",
    "days",
    "period",
    "room",
    "room-group",
    "teacher",
    "group",
    "overlap",
    "course",
    "rule",
)
COURSE_OPTIONS = (
    "name",
    "teacher",
    "group",
    "room",
    "students",
    "lessons",
    "unavailable",
    "unwanted",
)


def read(text: str) -> School:
    return _Reader(read_lines(text, WORDS)).school()


class _Reader:
    def __init__(self, lines: dict[str, list[Line]]):
        self.lines, self.week = lines, _week(lines)
        self.keys = {word: _keys(lines[word]) for word in ("room", "teacher", "group", "course")}
        self.places = _keys(lines["room"] + lines["room-group"])
        self.room_groups = tuple(map(self._room_group, lines["room-group"]))

    def school(self) -> School:
        lines = self.lines
        if not lines["course"]:
            raise InputError("The school has no courses", "Add a course line.")
        for line in lines["teacher"]:
            line.expect("CODE name=NAME", 1, 1, "name")
        for line in lines["name"]:
            line.expect("NAME", 1, None)
        return School(
            name=" ".join(word for line in lines["name"] for word in line.values),
            week=self.week,
            rooms=tuple(map(self._room, lines["room"])),
            room_groups=self.room_groups,
            teachers=tuple(Named(*_names(line)) for line in lines["teacher"]),
            groups=tuple(map(_group, lines["group"])),
            overlaps=tuple(sorted({p for line in lines["overlap"] for p in self._pairs(line)})),
            courses=tuple(map(self._course, lines["course"])),
            rules=tuple(map(self._rule, lines["rule"])),
        )

    def _indexes(self, line: Line, keys: list[str], noun: str) -> tuple[int, ...]:
        return tuple(line.known(key, self.keys[noun], noun) for key in dict.fromkeys(keys))

    def _cell(self, line: Line, word: str) -> Cell:
        period = line.whole(word[3:], f"period in {word}", 1, len(self.week.periods))
        return line.day(word[:3], self.week.days), period - 1

    def _cells(self, line: Line, option: str) -> frozenset[Cell]:
        return frozenset(self._cell(line, word) for word in line.listed(option))

    def _room(self, line: Line) -> SchoolRoom:
        line.expect("CODE seats=30 closed=Mon1,Mon2", 1, 1, "name", "seats", "closed")
        seats = line.whole(line.option("seats"), "number of seats")
        return SchoolRoom(*_names(line), seats=seats, closed=self._cells(line, "closed"))

    def _room_group(self, line: Line) -> RoomGroup:
        line.expect("CODE ROOM ROOM", 2, None)
        return RoomGroup(*_names(line), rooms=self._indexes(line, line.values[1:], "room"))

    def _pairs(self, line: Line) -> list[tuple[int, int]]:
        line.expect("GROUP OTHER OTHER", 2, None)
        first, *others = self._indexes(line, line.values, "group")
        return [(min(first, other), max(first, other)) for other in others]

    def _course(self, line: Line) -> SchoolCourse:
        line.expect("CODE teacher=CODE group=CODE room=CODE lessons=2,1", 1, 1, *COURSE_OPTIONS)
        rooms: tuple[int, ...] = ()
        if "room" in line.options:
            place = line.known(line.option("room"), self.places, "room or room group")
            group = place - len(self.keys["room"])
            rooms = (place,) if group < 0 else self.room_groups[group].rooms
        lengths, longest = line.option("lessons").split(","), len(self.week.periods)
        if len(lengths) > len(self.week.cells):
            raise line.fail("The course has more lessons than the week has periods", "Remove some.")
        unwanted = (word.partition(":") for word in line.listed("unwanted"))
        return SchoolCourse(
            *_names(line),
            teachers=self._indexes(line, line.options["teacher"], "teacher"),
            group=line.known(line.option("group"), self.keys["group"], "group"),
            rooms=rooms,
            students=line.whole(line.option("students", "0"), "number of students"),
            lessons=tuple(line.whole(word, "length of a lesson", 1, longest) for word in lengths),
            unavailable=self._cells(line, "unavailable"),
            unwanted={self._cell(line, at): line.penalty(n or "1", True) for at, _, n in unwanted},
        )

    def _rule(self, line: Line) -> SchoolRule:
        line.expect(
            "KIND NUMBERS penalty=1 group=CODE", 1, None, "penalty", *self.keys.keys() - {"room"}
        )
        name, *numbers = line.values
        if (kind := KINDS.get(name)) is None or "rooms" in kind.units:
            raise line.fail(f"A school has no rule {name}", "Use a kind such as NoIdlePeriods.")
        if len(numbers) != len(kind.units):
            raise line.fail(f"{name} has {len(numbers)} numbers", f"Give {len(kind.units)}.")
        penalty = line.penalty(line.option("penalty")) if "penalty" in line.options else None
        if kind.only == ("soft" if penalty is None else "hard"):
            raise line.fail(f"{name} can only be {kind.only}", "Add or remove its penalty.")
        nouns = [noun for noun in ("group", "course", "teacher") if noun in line.options]
        if len(nouns) != 1:
            remedy = "Give group=, course= or teacher=, and only one of the three."
            raise line.fail("It is not clear whose lessons the rule is on", remedy)
        limits = (MOST_PERIODS, MOST_PERIODS, 7) if name in PERIOD_KINDS else repeat(SLOTS_PER_DAY)
        pairs = zip(numbers, limits, strict=False)
        parameters = tuple(line.whole(word, "number", most=most) for word, most in pairs)
        members = self._indexes(line, line.options[nouns[0]], nouns[0])
        return SchoolRule(name, parameters, penalty, nouns[0], members)


def _keys(lines: list[Line]) -> dict[str, int]:
    keys: dict[str, int] = {}
    for line in lines:
        if not line.values:
            raise line.fail(f"The {line.word} has no code", f"Give one after {line.word}.")
        if line.values[0] in keys:
            raise line.fail(f"The {line.word} {line.values[0]} is listed twice", "Rename one.")
        keys[line.values[0]] = len(keys)
    return keys


def _names(line: Line) -> tuple[str, str]:
    return line.values[0], line.option("name", line.values[0])


def _group(line: Line) -> StudentGroup:
    line.expect("CODE base, or group CODE optional", 2, 2, "name")
    if (kind := line.values[1].lower()) not in ("base", "optional"):
        raise line.fail(f'The group is "{line.values[1]}"', "Write base or optional.")
    return StudentGroup(*_names(line), optional=kind == "optional")


def _week(lines: dict[str, list[Line]]) -> Week:
    if len(lines["days"]) != 1 or not 1 <= len(lines["period"]) <= MOST_PERIODS:
        remedy = f"Give one days line, and 1 to {MOST_PERIODS} period lines."
        raise InputError("The school's week is not clear", remedy)
    periods: list[Period] = []
    for line in lines["period"]:
        line.expect("8:00 9:00 break=15", 2, 2, "break")
        start, end = (_slot(line, word) for word in line.values)
        if end <= start or (periods and start < periods[-1].start + periods[-1].length):
            remedy = "List the periods in order, each from its start to its end."
            raise line.fail("The period is empty, or begins before the last one ends", remedy)
        minutes = line.whole(line.option("break", "0"), "break", 0, SLOT_MINUTES * (end - start))
        periods.append(Period(start, end - start, minutes))
    (days,) = lines["days"]
    days.expect("5", 1, 1)
    return Week(days.whole(days.values[0], "number of days", 1, 7), tuple(periods))


def _slot(line: Line, word: str) -> int:
    parts = re.fullmatch(r"([0-9]{1,2})[:.]([0-5][05])", word)
    slot = (60 * int(parts[1]) + int(parts[2])) // SLOT_MINUTES if parts else None
    if slot is None or slot > SLOTS_PER_DAY:
        raise line.fail(f'The time is "{word}"', "Use a time such as 8:15, in steps of 5 minutes.")
    return slot
