"""Starting solves. A worker does the rest: see `running`."""

from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.jobs.lifecycle import queue_job
from timetabling.models import SolveJob, Term

State = SolveJob.State


def start_solve(term: Term, by: User | None = None, **options: Any) -> SolveJob:
    """Queue a solve. `options` are fields of `SolveJob`."""
    for field, noun in (("start", _("version")), ("department", _("department"))):
        if options.get(field) and options[field].term_id != term.pk:
            raise InputError(
                _("That %s belongs to another term") % noun, _("Choose one of this term's.")
            )
    job = SolveJob(term=term, created_by=by, **options)
    job.department_name = str(job.department or "")
    job.name = job.name or _unused_name(term)
    return queue_job(job)


def _unused_name(term: Term) -> str:
    taken = {
        *term.timetables.values_list("name", flat=True),
        *term.solves.exclude(state=State.FAILED).values_list("name", flat=True),
    }
    number = len(taken) + 1
    while (name := _("Version %d") % number) in taken:
        number += 1
    return name
