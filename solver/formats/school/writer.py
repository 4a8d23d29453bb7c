"""Writing a school."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from solver.formats.school.lines import SCHOOL, VERSION, quoted
from solver.model.parts import Named
from solver.model.time import DAY_NAMES, clock
from solver.school.model import Cell, School


def write(school: School, comments: Iterable[str] = ()) -> bytes:
    heading = [f"{SCHOOL} {VERSION}", *(f"# {' '.join(text.split())}" for text in comments)]
    sections = [heading, *map(list, _sections(school)), ["end"]]
    return ("\n\n".join("\n".join(lines) for lines in sections if lines) + "\n").encode()


def _sections(school: School) -> Iterator[Iterable[str]]:
    yield [f"name {quoted(school.name)}"] * bool(school.name) + [f"days {school.week.days}"]
    yield (
        f"period {clock(start)} {clock(start + length)}" + f" break={minutes}" * bool(minutes)
        for start, length, minutes in school.week.periods
    )
    yield (
        _line("room", room, f"seats={room.seats}", _cells("closed", room.closed))
        for room in school.rooms
    )
    yield (
        _line("room-group", group, *(quoted(school.rooms[r].key) for r in group.rooms))
        for group in school.room_groups
    )
    yield (_line("teacher", teacher) for teacher in school.teachers)
    yield (_line("group", g, "optional" if g.optional else "base") for g in school.groups)
    groups = [quoted(group.key) for group in school.groups]
    yield (
        " ".join(["overlap", groups[first], *(groups[other] for _, other in pairs)])
        for first, pairs in groupby(school.overlaps, key=lambda pair: pair[0])
    )
    yield _courses(school)
    yield _rules(school)


def _courses(school: School) -> Iterator[str]:
    places: dict[tuple[int, ...], str] = {(r,): room.key for r, room in enumerate(school.rooms)}
    places |= {group.rooms: group.key for group in school.room_groups}
    for course in school.courses:
        unwanted = (f"{_cell(at)}:{_number(cost)}" for at, cost in sorted(course.unwanted.items()))
        yield _line(
            "course",
            course,
            *(f"teacher={quoted(school.teachers[t].key)}" for t in course.teachers),
            f"group={quoted(school.groups[course.group].key)}",
            f"room={quoted(places[course.rooms])}" if course.rooms else "",
            f"students={course.students}",
            f"lessons={','.join(map(str, course.lessons))}",
            _cells("unavailable", course.unavailable),
            f"unwanted={','.join(unwanted)}" if course.unwanted else "",
        )


def _rules(school: School) -> Iterator[str]:
    parts = {"group": school.groups, "course": school.courses, "teacher": school.teachers}
    for kind, parameters, penalty, on, members in school.rules:
        words = ["rule", kind, *map(str, parameters)]
        words += [] if penalty is None else [f"penalty={_number(penalty)}"]
        yield " ".join(words + [f"{on}={quoted(parts[on][m].key)}" for m in members])


def _line(word: str, part: Named, *rest: str) -> str:
    name = f"name={quoted(part.name)}" if part.name not in ("", part.key) else ""
    return " ".join(filter(None, [word, quoted(part.key), *rest, name]))


def _cell(cell: Cell) -> str:
    return f"{DAY_NAMES[cell[0]]}{cell[1] + 1}"


def _cells(option: str, cells: frozenset[Cell]) -> str:
    return f"{option}={','.join(map(_cell, sorted(cells)))}" if cells else ""


def _number(value: float) -> str:
    return f"{value:.6f}".rstrip("0").rstrip(".")
