"""What is wrong with a term's data, each with its classes and its remedy."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from solver import InputError
from solver.checks import Check, Fault, check_problem
from solver.scoring.wording import counted
from timetabling.domain.checks.inspection import Inspection, Reference
from timetabling.domain.checks.room_causes import why_no_room
from timetabling.domain.checks.time_causes import why_no_time
from timetabling.models import Term
from timetabling.storage.reading import read_snapshot


@dataclass(frozen=True)
class TermFault:
    """An `error` means that no timetable can keep every hard rule. Otherwise it is a warning."""

    check: Check
    error: bool
    message: str
    remedy: str
    classes: list[Reference]


def check_term(term: Term, class_id: int | None = None) -> list[TermFault]:
    """Check the data as it is now, errors first. With `class_id`, only what names that class."""
    try:
        inspection = Inspection(read_snapshot(term.pk))
        faults = [_traced(inspection, fault) for fault in check_problem(inspection.problem)]
    except InputError as error:
        return [TermFault(Check.DATA, True, error.cause, error.remedy, [])]
    return [
        TermFault(f.check, f.error, f.message, f.remedy, list(map(inspection.reference, f.classes)))
        for f in (*faults, *_left_out(inspection))
        if class_id is None or any(inspection.term.classes[c].id == class_id for c in f.classes)
    ]


def _traced(term: Inspection, fault: Fault) -> Fault:
    """The problem knows only that a class has no option. The rows know why."""
    if fault.check not in (Check.ROOMS, Check.TIMES):
        return fault
    (c,) = fault.classes
    item = term.problem.classes[c]
    if fault.check is Check.ROOMS and len(item.rooms) < item.room_count:
        cause, remedy = why_no_room(term, c)
    elif fault.check is Check.TIMES and not item.times:
        cause, remedy = why_no_time(term, c)
    else:
        return fault
    return replace(fault, message=f"{fault.message}: {cause}", remedy=remedy)


def _left_out(inspection: Inspection) -> Iterator[Fault]:
    """Data that the solver would pass over in silence."""
    term, problem = inspection.term, inspection.problem
    students = {row.id for row in term.students}
    demand = Counter(row.offering_id for row in term.demands if row.student_id in students)
    for offering, course in zip(term.offerings, problem.courses, strict=True):
        if not course.configs:
            message = f"{course.name} has no classes, so it is not timetabled"
            if wanted := demand[offering.id]:
                message += f", though {counted(wanted, 'student')} asked for it"
            yield Fault(Check.DATA, message, "Add its classes, or remove it.", (), error=False)
    courses = dict(zip((row.id for row in term.offerings), problem.courses, strict=True))
    course_of = {row.id: courses[row.offering_id] for row in term.configurations}
    filled = {row.subpart_id for row in term.classes}
    for part in term.subparts:
        if part.id not in filled and (course := course_of[part.configuration_id]).configs:
            message = f"The subpart {part.name or part.code} of {course.name} has no classes"
            yield Fault(Check.DATA, message, "Add its classes, or remove it.", (), error=False)
    for c, (row, item) in enumerate(zip(term.classes, problem.classes, strict=True)):
        if row.committed and not item.pinned:
            message = (
                f"{item.name} is timetabled elsewhere but has no pin, so a solve will place it"
            )
            yield Fault(Check.DATA, message, "Pin it where it meets.", (c,), error=False)
