"""What a solve searches. The first worker reads the term, and the others get a copy of that."""

from dataclasses import dataclass, fields
from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext as _

import solver
from timetabling.domain.dated.solving import problem_to_solve
from timetabling.domain.problems import KeyedProblem, TermProblem, seats_groups
from timetabling.domain.solves.packing import pack, unpack
from timetabling.models import SolveJob, Timetable


@dataclass(frozen=True)
class Assignment:
    built: TermProblem
    start: solver.Timetable | None
    read_at: datetime
    is_whole: bool  # the term as it stands, so that its scores hold for the version


_Frozen = tuple[KeyedProblem, solver.Timetable | None, str, bool]


def plan_of(job: SolveJob) -> Timetable | None:
    return job.start if job.start and seats_groups(job.start) else None


def read_assignment(job: SolveJob) -> Assignment:
    if job.department_name and not job.department:
        raise solver.InputError(
            _("The department %s has been deleted") % job.department_name,
            _("Solve another department, or the whole term."),
        )
    read_at = timezone.now()
    built = problem_to_solve(job.term, job.department, job.start, plan_of(job))
    start = built.load(job.start) if job.start else None
    return Assignment(built, start, read_at, not (job.department or built.is_adapted))


def freeze(assignment: Assignment) -> bytes:
    names = (field.name for field in fields(KeyedProblem))
    copy = KeyedProblem(**{name: getattr(assignment.built, name) for name in names})
    return pack((copy, assignment.start, assignment.read_at.isoformat(), assignment.is_whole))


def thaw(job: SolveJob, data: bytes | memoryview) -> Assignment:
    copy, start, read_at, is_whole = unpack(_Frozen, data)
    built = TermProblem(term=job.term, **vars(copy))
    return Assignment(built, start, datetime.fromisoformat(read_at), is_whole)
