"""The pages on which a fault is mended."""

from collections.abc import Iterable, Iterator
from typing import TypedDict

from solver.checks.fault import Subject
from solver.scoring.wording import class_names
from timetabling.domain.checks.inspection import Inspection
from timetabling.snapshot import records as r

MOST_FIXES = 6
TABLES = {
    "room": "rooms",
    "instructor": "instructors",
    "cohort": "cohorts",
    "course": "offerings",
    "subpart": "subparts",
    "time-pattern": "time_patterns",
    "date-pattern": "date_patterns",
}


class Fix(TypedDict):
    """`page` names an address. `id` is its row's, or None for a page of the whole term."""

    page: str
    id: int | None
    name: str


SETTINGS = Fix(page="term-settings", id=None, name="The term's settings")
COURSES = Fix(page="courses", id=None, name="All courses")
ROOMS = Fix(page="rooms", id=None, name="All rooms")


def fix_of(term: Inspection, page: str, pk: int) -> Fix:
    noun = page.replace("-", " ").capitalize()
    return Fix(page=page, id=pk, name=f"{noun} {term.name_of(TABLES[page], pk)}")


def fixes_of_owner(term: Inspection, row: r.TimePreference | r.RoomPreference) -> Iterator[Fix]:
    """Where a preference was set. A finding links to its own classes anyway."""
    for page, pk in (("instructor", row.instructor_id), ("subpart", row.subpart_id)):
        if pk is not None:
            yield fix_of(term, page, pk)


def fixes_of(term: Inspection, subjects: Iterable[Subject]) -> Iterator[Fix]:
    for kind, index in subjects:
        if kind == "rule":
            yield _of_rule(term, index)
        else:
            yield fix_of(term, kind, getattr(term.term, TABLES[kind])[index].id)


def _of_rule(term: Inspection, index: int) -> Fix:
    """A rule that nobody stated comes from a course's limit, or from the settings."""
    rule = term.problem.rules[index]
    for claim in term.stated_rules:
        stated = claim.rule
        alike = (stated.kind, stated.parameters, stated.hard) == (rule.kind, rule.parameters, True)
        # One that was partly overridden is left with some of its classes, in their order.
        if alike and tuple(c for c in stated.classes if c in rule.classes) == rule.classes:
            names = class_names(term.problem, stated.classes)
            return Fix(page="term-rule", id=claim.row_id, name=f"The rule on {names}")
    if rule.kind == "MinSeats":
        return fix_of(
            term, "course", term.term.offerings[term.problem.course_of[rule.classes[0]]].id
        )
    return SETTINGS


def distinct(fixes: Iterable[Fix]) -> list[Fix]:
    return list({(fix["page"], fix["id"]): fix for fix in fixes}.values())[:MOST_FIXES]
