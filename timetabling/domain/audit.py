"""The audit log. Record in the transaction that makes the change, so that both or neither stay."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from timetabling.domain.history import Author
from timetabling.models import AuditEvent, Job, PhasedJob, RepairJob, SolveJob, StudyJob, Term

Action = AuditEvent.Action
SEARCHED = ("actor", "subject", "detail")


def record(by: Author, action: str, subject: object, detail: str = "") -> None:
    record_many(by, action, [(subject, detail)])


def record_many(by: Author, action: str, subjects: Iterable[tuple[object, str]]) -> None:
    actor, action = by.get_username() if isinstance(by, User) else "", Action(action)
    AuditEvent.objects.bulk_create(
        AuditEvent(actor=actor, action=action, subject=str(subject), detail=detail)
        for subject, detail in subjects
    )


def record_job(job: Job) -> None:
    """Of the jobs, those that search for a timetable."""
    if isinstance(job, SolveJob):
        detail = _("%(name)s, for up to %(seconds)d s") % {"name": job.name, "seconds": job.seconds}
    elif isinstance(job, RepairJob):
        detail = _("Repair: %s") % job
    elif isinstance(job, StudyJob):
        detail = _("Capacity study: %s") % job
    elif isinstance(job, PhasedJob):
        detail = _("Three phases: %s") % capfirst(str(job))
    else:
        return
    record(job.created_by, Action.SOLVE, job.term, detail)


def record_visibility(by: Author, term: Term) -> None:
    """After a change of `requires_sign_in`."""
    detail = _("Only those who sign in") if term.requires_sign_in else _("Anyone")
    record(by, Action.CHANGE_VISIBILITY, term, detail)


def find_events(query: Mapping[str, Any]) -> QuerySet[AuditEvent]:
    """`query` may hold `q`, `actor`, `action`, and the dates `since` and `until`."""
    columns = {"actor": "actor", "action": "action"}
    columns |= {"since": "at__date__gte", "until": "at__date__lte"}
    given = {column: query[key] for key, column in columns.items() if query.get(key)}
    events = AuditEvent.objects.filter(**given)
    for word in query.get("q", "").split()[:10]:
        events = events.filter(
            Q(*((f"{name}__icontains", word) for name in SEARCHED), _connector=Q.OR)
        )
    return events
