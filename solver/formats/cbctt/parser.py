"""The tables of a `.ctt` or `.ectt` file, checked but not yet interpreted."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.errors import InputError
from solver.formats.text import numbered_lines

MAX_PERIODS = 96
MOST_LECTURES, MOST_CHOICES = 100_000, 10_000_000  # a short line can stand for hundreds
_COUNTS = {  # each table, and the header line that says how long it is
    "COURSES": "courses",
    "ROOMS": "rooms",
    "CURRICULA": "curricula",
    "UNAVAILABILITY_CONSTRAINTS": "unavailabilityconstraints",
    "ROOM_CONSTRAINTS": "roomconstraints",
}


class Row(NamedTuple):
    line: int
    words: list[str]

    def fail(self, cause: str, remedy: str) -> InputError:
        return InputError(cause, remedy, line=self.line)

    def expect(self, *columns: str) -> None:
        if len(self.words) != len(columns):
            cause = f"The line has {len(self.words)} values, not {len(columns)}"
            raise self.fail(cause, f"Give {', '.join(columns)}, with no spaces in names.")

    def whole(self, column: int, noun: str, most: int = 10**6, least: int = 0) -> int:
        word = self.words[column] if column < len(self.words) else ""
        if not re.fullmatch(r"[0-9]{1,9}", word) or not least <= int(word) <= most:
            remedy = f"Use a whole number from {least} to {most}."
            raise self.fail(f'The {noun} is "{word}"', remedy)
        return int(word)

    def known(self, column: int, names: Container[str], noun: str) -> str:
        if (name := self.words[column]) not in names:
            raise self.fail(f"There is no {noun} {name}", f"Correct the name, or add that {noun}.")
        return name

    def new(self, names: Container[str], noun: str) -> str:
        if (name := self.words[0]) in names:
            raise self.fail(f"The {noun} {name} is listed twice", "Remove or rename one.")
        return name


class CourseRow(NamedTuple):
    teacher: str
    lectures: int
    min_days: int
    students: int
    double_lectures: bool


@dataclass
class Tables:
    name: str
    days: int
    periods: int
    daily_range: tuple[int, int] | None  # only `.ectt` has one
    courses: dict[str, CourseRow] = field(default_factory=dict)
    rooms: dict[str, tuple[int, str]] = field(default_factory=dict)  # capacity and building
    curricula: dict[str, list[str]] = field(default_factory=dict)
    unavailable: set[tuple[str, int, int]] = field(default_factory=set)
    unsuitable: dict[str, set[str]] = field(default_factory=dict)


def rows(text: str) -> Iterator[Row]:
    for line, content in numbered_lines(text):
        if (words := content.split()) and not words[0].startswith("#"):
            yield Row(line, words)


def looks_like_problem(text: str) -> bool:
    return bool(re.search(r"(?im)^\s*(name|periods_per_day)\s*:", text[:2000])) and bool(
        re.search(r"(?im)^\s*(courses|days)\s*:", text[:2000])
    )


def parse(text: str) -> Tables:
    header, sections = _split(text)
    for needed in ("days", "periods_per_day"):
        if needed not in header:
            raise InputError(f"The header has no {needed.capitalize()}: line", "Add it.", line=1)
    limits = header.get("min_max_daily_lectures")
    tables = Tables(
        name=" ".join(header["name"].words) if "name" in header else "",
        days=header["days"].whole(0, "number of days", 7, 1),
        periods=header["periods_per_day"].whole(0, "number of periods", MAX_PERIODS, 1),
        daily_range=(limits.whole(0, "minimum"), limits.whole(1, "maximum")) if limits else None,
    )
    _fill(tables, sections)
    header.setdefault("unavailabilityconstraints", header.get("constraints", Row(0, [])))
    for section, name in _COUNTS.items():
        count, found = header.get(name), len(sections[section])
        if count and count.words and count.whole(0, "count", 10**8) != found:
            cause = f"The header counts {count.words[0]} lines of {section}, but there are {found}"
            raise count.fail(cause, "Correct the count, or restore the missing lines.")
    _check_size(tables)
    return tables


def _check_size(tables: Tables) -> None:
    if not (lectures := sum(course.lectures for course in tables.courses.values())):
        raise InputError("The problem has no lectures", "Add lines under COURSES:.")
    if lectures > MOST_LECTURES or len(tables.courses) * len(tables.rooms) > MOST_CHOICES:
        cause = f"The problem is too large: {lectures:,} lectures and {len(tables.rooms):,} rooms"
        raise InputError(cause, "Split it into several problems.")


def _split(text: str) -> tuple[dict[str, Row], dict[str, list[Row]]]:
    header: dict[str, Row] = {}
    sections: dict[str, list[Row]] = {name: [] for name in _COUNTS}
    current, line = None, 0
    for line, words in rows(text):
        title = "".join(words).upper() if len(words) < 3 else ""
        if title in ("END.", "END"):
            return header, sections
        if title.endswith(":") and title[:-1] in sections:
            current = sections[title[:-1]]
        elif current is not None:
            current.append(Row(line, words))
        else:
            name, _, value = " ".join(words).partition(":")
            header[name.strip().lower()] = Row(line, value.split())
    raise InputError("The file is cut short: it has no END. line", "Copy it again.", line=line)


def _fill(tables: Tables, sections: dict[str, list[Row]]) -> None:
    extended, week = tables.daily_range is not None, tables.days * tables.periods
    for row in sections["COURSES"]:
        columns = ["course", "teacher", "lectures", "minimum days", "students"]
        row.expect(*columns, *["double lectures"] * extended)
        tables.courses[row.new(tables.courses, "course")] = CourseRow(
            row.words[1],
            row.whole(2, "number of lectures", week),
            row.whole(3, "minimum of days"),
            row.whole(4, "number of students"),
            extended and bool(row.whole(5, "double-lecture flag", 1)),
        )
    for row in sections["ROOMS"]:
        row.expect("room", "capacity", *["building"] * extended)
        building = row.words[2] if extended else ""
        tables.rooms[row.new(tables.rooms, "room")] = row.whole(1, "capacity"), building
    for row in sections["CURRICULA"]:
        if (count := row.whole(1, "number of courses")) != len(row.words) - 2:
            cause = f"The curriculum counts {count} courses, but lists {len(row.words) - 2}"
            raise row.fail(cause, "Correct the count or the list. A name cannot hold a space.")
        members = (row.known(n, tables.courses, "course") for n in range(2, len(row.words)))
        tables.curricula[row.new(tables.curricula, "curriculum")] = list(dict.fromkeys(members))
    for row in sections["UNAVAILABILITY_CONSTRAINTS"]:
        row.expect("course", "day", "period")
        day = row.whole(1, "day", tables.days - 1)
        period = row.whole(2, "period", tables.periods - 1)
        tables.unavailable.add((row.known(0, tables.courses, "course"), day, period))
    for row in sections["ROOM_CONSTRAINTS"]:
        row.expect("course", "room")
        course = row.known(0, tables.courses, "course")
        tables.unsuitable.setdefault(course, set()).add(row.known(1, tables.rooms, "room"))
