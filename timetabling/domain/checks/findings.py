"""What is wrong with a term's data, each with its classes and its remedy."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from django.core.cache import cache

from solver import InputError
from solver.checks import Check, Fault, check_problem
from solver.scoring.wording import counted
from timetabling.domain.checks.fixes import COURSES, Fix, distinct, fix_of, fix_of_pin, fixes_of
from timetabling.domain.checks.inspection import Inspection, Reference
from timetabling.domain.checks.room_causes import why_no_room
from timetabling.domain.checks.time_causes import why_no_time
from timetabling.models import Term
from timetabling.snapshot.term import Snapshot
from timetabling.storage.reading import read_if_changed


@dataclass(frozen=True)
class TermFault:
    """An `error` means that no timetable can keep every hard rule. Otherwise it is a warning."""

    check: Check
    error: bool
    message: str
    remedy: str
    classes: list[Reference]
    fixes: list[Fix]


def check_term(term: Term, class_id: int | None = None) -> list[TermFault]:
    """Check the data as it is now, errors first. With `class_id`, only what names that class.

    The last result is kept with a digest of the rows that gave it, so no edit can outdate it.
    """
    key = f"checks-{term.pk}"
    known, faults = cache.get(key, (None, []))
    digest, snapshot = read_if_changed(term.pk, known)
    if snapshot:
        faults = _faults(snapshot)
        cache.set(key, (digest, faults), timeout=None)
    return [
        fault
        for fault in faults
        if class_id is None or any(one["id"] == class_id for one in fault.classes)
    ]


def _faults(snapshot: Snapshot) -> list[TermFault]:
    try:
        term = Inspection(snapshot)
        faults = [_traced(term, fault) for fault in check_problem(term.problem)]
    except InputError as error:
        return [TermFault(Check.DATA, True, error.cause, error.remedy, [], [COURSES])]
    return [*faults, *_left_out(term)]


def _traced(term: Inspection, fault: Fault) -> TermFault:
    """The problem knows only that a class has no option. The rows know why."""
    message, remedy, fixes = fault.message, fault.remedy, list(fixes_of(term, fault.subjects))
    if fault.check is Check.PINS:
        fixes += (fix_of_pin(term, c) for c in fault.classes)
    if fault.check in (Check.ROOMS, Check.TIMES):
        (c,) = fault.classes
        item, cause = term.problem.classes[c], ""
        if fault.check is Check.ROOMS and len(item.rooms) < item.room_count:
            cause, remedy, fixes = why_no_room(term, c)
        elif fault.check is Check.TIMES and not item.times:
            cause, remedy, fixes = why_no_time(term, c)
        message += f": {cause}" if cause else ""
    classes = list(map(term.reference, fault.classes))
    return TermFault(fault.check, fault.error, message, remedy, classes, distinct(fixes))


def _without_classes(message: str, fix: Fix) -> TermFault:
    return TermFault(Check.DATA, False, message, "Add its classes, or remove it.", [], [fix])


def _left_out(inspection: Inspection) -> Iterator[TermFault]:
    """Data that the solver would pass over in silence."""
    term, problem = inspection.term, inspection.problem
    students = {row.id for row in term.students}
    demand = Counter(row.offering_id for row in term.demands if row.student_id in students)
    for offering, course in zip(term.offerings, problem.courses, strict=True):
        if not course.configs:
            message = f"{course.name} has no classes, so it is not timetabled"
            if wanted := demand[offering.id]:
                message += f", though {counted(wanted, 'student')} asked for it"
            yield _without_classes(message, fix_of(inspection, "course", offering.id))
    courses = dict(zip((row.id for row in term.offerings), problem.courses, strict=True))
    course_of = {row.id: courses[row.offering_id] for row in term.configurations}
    filled = {row.subpart_id for row in term.classes}
    for part in term.subparts:
        if part.id not in filled and (course := course_of[part.configuration_id]).configs:
            message = f"The subpart {part.name or part.code} of {course.name} has no classes"
            yield _without_classes(message, fix_of(inspection, "subpart", part.id))
    for group, cohort in zip(term.cohorts, problem.cohorts, strict=False):
        if not cohort.classes:
            message = f"The cohort {cohort.name} attends no classes, so it keeps none apart"
            yield _without_classes(message, fix_of(inspection, "cohort", group.id))
    for c, (row, item) in enumerate(zip(term.classes, problem.classes, strict=True)):
        if row.committed and not item.pinned:
            message = (
                f"{item.name} is timetabled elsewhere but has no pin, so a solve will place it"
            )
            classes = [inspection.reference(c)]
            yield TermFault(
                Check.DATA,
                False,
                message,
                "Pin it where it meets.",
                classes,
                [fix_of_pin(inspection, c)],
            )
