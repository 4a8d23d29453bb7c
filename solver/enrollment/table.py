"""Curricula and enrollments as CSV."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from unicodedata import normalize

from solver.enrollment.generation import Generated
from solver.enrollment.model import MAX_STUDENTS, Classification, CourseDemand
from solver.errors import InputError
from solver.tables import number, read_rows, whole_number, write_rows

REQUIRED = ("curriculum", "classification", "students", "course", "demand")
GROUPS = ("together", "one_of")


@dataclass
class _Year:
    students: int
    line: int
    courses: dict[str, tuple[int, CourseDemand]] = field(default_factory=dict)


def read_curricula(data: bytes, name: str = "") -> list[Classification]:
    """`name` is for error messages only."""
    years: dict[tuple[str, str], _Year] = {}
    spellings: dict[tuple[str, ...], str] = {}
    line = None
    try:
        for line, row in read_rows(data, REQUIRED, GROUPS):
            _add(years, _respelled(row, spellings), line)
        line = None
        if not years:
            raise InputError("The table has no rows", "Add a row for each course of each year.")
        return [
            Classification(*key, year.students, tuple(row for _, row in year.courses.values()))
            for key, year in years.items()
        ]
    except InputError as error:
        error.file, error.line = name, error.line or line
        raise


def _respelled(row: dict[str, str], spellings: dict[tuple[str, ...], str]) -> dict[str, str]:
    """A name in another case or spacing is the same name, and keeps its first spelling."""

    def first(name: str, *scope: str) -> str:
        plain = " ".join(normalize("NFKC", name).casefold().split())
        return spellings.setdefault((*scope, plain), name)

    curriculum = first(row["curriculum"])
    year = first(row["classification"], curriculum)
    groups = {
        column: "|".join(first(name, curriculum, year, column) for name in row[column].split("|"))
        for column in GROUPS
    }
    return row | groups | {"curriculum": curriculum, "classification": year}


def _add(years: dict[tuple[str, str], _Year], row: dict[str, str], line: int) -> None:
    if empty := [name for name in REQUIRED if not row[name]]:
        raise InputError(f"The {empty[0]} cell is empty", "Fill it in, or delete the row.")
    students, course = whole_number(row["students"]), row["course"]
    if students is None or students > MAX_STUDENTS:
        remedy = f"Write a whole number from 0 to {MAX_STUDENTS}, in digits only."
        raise InputError(f"{row['students'][:40]!r} is not a number of students", remedy)
    key = row["curriculum"], row["classification"]
    year, label = years.setdefault(key, _Year(students, line)), "/".join(key)
    if students != year.students:
        cause = f"{label} has {students} students here and {year.students} on line {year.line}"
        raise InputError(cause, "Give the same number on all its rows.")
    demand = _demand(row, students)
    first_line, first = year.courses.setdefault(course, (line, demand))
    if first != demand:
        cause = f"{label} already lists {course} on line {first_line}"
        raise InputError(cause, "Keep one row, and separate its groups with |.")


def _demand(row: dict[str, str], students: int) -> CourseDemand:
    text, course = row["demand"], row["course"]
    if text.isdigit() and re.fullmatch(r"\d+\s*%", row["together"]):
        cause = f"The decimal comma in {text},{row['together']} splits it into two cells"
        raise InputError(cause, "Write it with a point, or put quotes around it.")
    percent = number(text[:-1]) if text.endswith("%") else None
    heads = whole_number(text)
    if percent is None and heads is None:
        remedy = "Write a percentage such as 40%, or a whole head count such as 19."
        raise InputError(f"The demand {text[:40]!r} for {course} is not understood", remedy)
    if (percent or 0) > 100 or (heads or 0) > students:
        cause = f"The demand {text} for {course} is more than all {students} students"
        raise InputError(cause, "Lower it." if percent else "Lower it, or add % to a percentage.")
    together, one_of = (
        tuple(filter(None, map(str.strip, row[column].split("|")))) for column in GROUPS
    )
    return CourseDemand(course, percent, heads, together, one_of)


def write_curricula(years: Iterable[Classification]) -> bytes:
    """The table has no place for last year, real students or the groups of double majors."""

    def rows() -> Iterator[Sequence[str]]:
        yield (*REQUIRED, *GROUPS)
        for year in years:
            for row in year.courses:
                percent = f"{float(row.percent or 0):.10f}".rstrip("0").rstrip(".")
                demand = f"{percent}%" if row.heads is None else str(row.heads)
                groups = "|".join(row.together), "|".join(row.one_of)
                yield year.curriculum, year.name, str(year.students), row.course, demand, *groups

    return write_rows(rows())


def write_enrollments(years: Sequence[Classification], results: Sequence[Generated]) -> bytes:
    def rows() -> Iterator[Sequence[str]]:
        yield "student", "curriculum", "classification", "course"
        everyone = (
            (year, taken)
            for year, result in zip(years, results, strict=True)
            for taken in result.students
        )
        for n, (year, taken) in enumerate(everyone, 1):
            courses = (row.course for row in year.courses if row.course in taken)
            yield from ((f"S{n:05d}", year.curriculum, year.name, course) for course in courses)

    return write_rows(rows())
