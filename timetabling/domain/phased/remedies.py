"""Applying a remedy: its changes to the term, and the plan that showed it to work."""

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.courses.classes import CLASSES
from timetabling.domain.editing.saving import save_row
from timetabling.domain.editing.scope import lock
from timetabling.domain.phased.naming import Stored
from timetabling.domain.phased.outlook import outlook_of
from timetabling.domain.phased.running import finish, require_idle
from timetabling.domain.phased.saving import save_draft
from timetabling.domain.phased.settings import change_settings, settings_of
from timetabling.domain.phased.steps import fingerprint_for
from timetabling.domain.subjects.sections import add_sections
from timetabling.models import PhasedJob, Term


@transaction.atomic
def apply_remedy(user: User, job: PhasedJob, number: int) -> PhasedJob:
    """Returns a finished job, whose version is the remedy's plan."""
    term = job.term
    lock(term)
    offered = job.details.get("remedies", ())
    remedy = next((one for one in offered if one["offer"]["number"] == number), None)
    if remedy is None:
        raise InputError(_("There is no such remedy"), _("Choose one of those offered."))
    require_idle(term)
    if job.fingerprint != _fingerprint(term):
        cause = _("The term has changed since this remedy was shown to work")
        raise InputError(cause, _("Solve again."))
    added = _change_term(user, term, remedy)
    done = PhasedJob.objects.create(
        term=term,
        created_by=user,
        step=job.step,
        state=PhasedJob.State.RUNNING,  # here and now, so that no worker claims it
        seconds=job.seconds,
        seed=job.seed,
        read_at=timezone.now(),
        fingerprint=_fingerprint(term),
    )
    done.version, details = save_draft(done, remedy, added)
    finish(done, remedy["result"] | {"applied": remedy["offer"]["changes"]}, details)
    done.refresh_from_db()
    return done


def _fingerprint(term: Term) -> str:
    return fingerprint_for(term, PhasedJob.Step.PLAN, outlook_of(term).fingerprints)


def _change_term(user: User, term: Term, remedy: Stored) -> dict[int, int]:
    """Returns the ids of the new sections."""
    for pk, seats in remedy["seats"]:
        save_row(CLASSES, term, user, {"limit": seats}, pk=pk)
    dropped = settings_of(term).dropped_pairs + remedy["dropped_pairs"]
    numbers = {name: remedy[name] for name in ("parallel_cap", "target_credits")}
    change_settings(user, term, {"dropped_pairs": dropped, **numbers})
    added = {}
    for ref, course, seats, lecturers in remedy["new_sections"]:
        (section,) = add_sections(user, term.offerings.get(pk=course), 1, seats)
        section.instructors.set(lecturers)
        added[ref] = section.pk
    return added
