"""The pages on which a fault is mended."""

from collections.abc import Iterable, Iterator
from typing import TypedDict

from solver.checks.fault import Subject
from solver.scoring.wording import class_names
from timetabling.domain.checks.inspection import Inspection
from timetabling.snapshot import records as r

MOST_FIXES = 6
WEEKS = {"absence": "instructor", "closure": "room"}  # whose week each is painted on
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
BELLS = Fix(page="school-bells", id=None, name="The bell times")
COURSES = Fix(page="courses", id=None, name="All courses")
ROOMS = Fix(page="rooms", id=None, name="All rooms")


def fix_of(term: Inspection, page: str, pk: int) -> Fix:
    noun = page.replace("-", " ").capitalize()
    return Fix(page=page, id=pk, name=f"{noun} {term.name_of(TABLES[page], pk)}")


def fix_of_pin(term: Inspection, c: int) -> Fix:
    klass = term.reference(c)
    return Fix(page="class-pin", id=klass["id"], name=f"The pin of {klass['name']}")


def fix_of_preference(term: Inspection, row: r.TimePreference | r.RoomPreference) -> Fix:
    page, what = (
        ("times", "Times")
        if isinstance(row, r.TimePreference)
        else ("room-preferences", "Room preferences")
    )
    owners = {"instructor": row.instructor_id, "subpart": row.subpart_id, "class": row.klass_id}
    if isinstance(row, r.TimePreference):
        owners["cohort"] = row.cohort_id
    owner, pk = next(pair for pair in owners.items() if pair[1] is not None)
    return Fix(page=f"{owner}-{page}", id=pk, name=f"{what} of {term.owner_of(row)}")


def fixes_of(term: Inspection, subjects: Iterable[Subject]) -> Iterator[Fix]:
    for kind, index in subjects:
        if kind == "rule":
            yield from _of_rule(term, index)
        elif kind == "cohort" and (pair := term.problem.cohorts[index].joins):
            yield from fixes_of(term, [("cohort", group) for group in pair])
        elif kind in WEEKS:
            row = getattr(term.term, TABLES[WEEKS[kind]])[index]
            yield Fix(
                page=f"{WEEKS[kind]}-times", id=row.id, name=f"Times of {row.name or row.code}"
            )
        else:
            yield fix_of(term, kind, getattr(term.term, TABLES[kind])[index].id)


def _of_rule(term: Inspection, index: int) -> list[Fix]:
    """A rule that nobody stated comes from a course's limit, or from the settings."""
    problem, rule = term.problem, term.problem.rules[index]
    for claim in term.stated_rules:
        stated = claim.rule
        alike = (stated.kind, stated.parameters, stated.hard) == (rule.kind, rule.parameters, True)
        # One that was partly overridden is left with some of its classes, in their order.
        if alike and tuple(c for c in stated.classes if c in rule.classes) == rule.classes:
            names = class_names(problem, stated.classes)
            return [Fix(page="term-rule", id=claim.row_id, name=f"The rule on {names}")]
    if rule.kind == "MinSeats":
        return list(fixes_of(term, [("course", problem.course_of[rule.classes[0]])]))
    members = set(rule.classes)
    whose: list[Subject] = []
    whose += (("cohort", i) for i, one in enumerate(problem.cohorts) if set(one.classes) == members)
    whose += (("instructor", i) for i, own in enumerate(problem.taught_by) if set(own) == members)
    return [SETTINGS, *fixes_of(term, whose)]


def distinct(fixes: Iterable[Fix]) -> list[Fix]:
    return list({(fix["page"], fix["id"]): fix for fix in fixes}.values())[:MOST_FIXES]
