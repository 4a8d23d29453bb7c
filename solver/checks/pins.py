"""Pinned classes that break a hard rule where they are, alone or together."""

from collections.abc import Iterator
from dataclasses import replace

from solver.checks.fault import Check, Fault, Subject
from solver.model import Problem, Rule
from solver.rules import KINDS
from solver.scoring.distribution import excess
from solver.scoring.people import check_cohorts, check_instructors
from solver.scoring.placements import Placed, check_placement, check_rooms
from solver.scoring.report import Breach, Violation
from solver.scoring.wording import class_names, join, placement_words, rule_sentence

# Once broken, these stay broken wherever the other classes go. So do rules on one class or two.
BEYOND_MENDING = (
    *("MaxDayLoad", "MaxBlock", "LunchBreak", "StayInBuilding"),
    *("MaxDays", "MaxRooms", "MinSeats"),
)
OTHER_REMEDY = {
    Breach.TIME_NOT_ALLOWED: "allow it that time",
    Breach.ROOM_NOT_ALLOWED: "allow it that room",
    Breach.ROOM_CLOSED: "open the room then",
    Breach.INSTRUCTOR_AWAY: "change the instructor or the absence",
    Breach.ROOM_CLASH: "pin it in another room",
    Breach.INSTRUCTOR_CLASH: "give it to another instructor",
    Breach.INSTRUCTOR_WALK: "pin it in a nearer room",
    Breach.COHORT_CLASH: "take it out of the cohort",
}


def pin_faults(problem: Problem) -> Iterator[Fault]:
    pins = {c: item.pinned for c, item in enumerate(problem.classes) if item.pinned}
    violations = (
        *(found for c, pin in pins.items() for found in check_placement(problem, c, pin)),
        *check_rooms(problem, pins),
        *check_instructors(problem, pins),
        *check_cohorts(problem, pins),
    )
    for found in violations:
        if found.penalty is None:
            fault = _fault(problem, pins, found.message, found.classes, OTHER_REMEDY[found.breach])
            yield replace(fault, subjects=_subjects(found))
    for index, rule in enumerate(problem.rules):
        pinned = tuple(c for c in rule.classes if c in pins)
        if pinned and rule.hard and _is_decided(rule, pins) and excess(problem, rule, pins):
            fault = _fault(problem, pins, rule_sentence(problem, rule), pinned, "relax the rule")
            yield replace(fault, subjects=(("rule", index),))


def _subjects(found: Violation) -> tuple[Subject, ...]:
    """The other remedies are all on the pages of the classes."""
    if found.subject is None:
        return ()
    match found.breach:
        case Breach.ROOM_CLOSED:
            return (("closure", found.subject),)
        case Breach.INSTRUCTOR_AWAY:
            return (("absence", found.subject),)
        case Breach.COHORT_CLASH:
            return (("cohort", found.subject),)
    return ()


def _is_decided(rule: Rule, pins: Placed) -> bool:
    kind = KINDS[rule.kind]
    if kind.single or kind.pair or rule.kind in BEYOND_MENDING:
        return True
    return all(c in pins for c in rule.classes)


def _fault(
    problem: Problem, pins: Placed, broken: str, classes: tuple[int, ...], remedy: str
) -> Fault:
    places = [f"{problem.classes[c].name} to {placement_words(problem, pins[c])}" for c in classes]
    own = [c for c in classes if not problem.classes[c].committed]
    which = "one of them" if len(own) > 1 else class_names(problem, own) or "a class"
    message = f"{broken}. Pinned: {join(places)}"
    return Fault(Check.PINS, message, f"Unpin {which}, or {remedy}.", classes)
