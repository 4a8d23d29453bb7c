"""Carrying out a step, in a worker."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from solver import InputError
from solver.phased.alignment import align
from timetabling.domain.editing.scope import lock
from timetabling.domain.jobs.lifecycle import end_job
from timetabling.domain.jobs.pulse import Pulse
from timetabling.domain.phased import allocating, planning
from timetabling.domain.phased.aligning import aligned_timetable, describe_alignment
from timetabling.domain.phased.fingerprints import fingerprints_of
from timetabling.domain.phased.running import finish
from timetabling.domain.phased.saving import save_draft
from timetabling.domain.phased.settings import dataset_of, settings_of
from timetabling.domain.phased.steps import (
    aligned_places,
    fingerprint_for,
    latest_result,
)
from timetabling.domain.subjects.dataset import TermDataset
from timetabling.domain.versions.reports import report_of
from timetabling.domain.versions.storing import lock_version
from timetabling.models import PhasedJob, PhasedSettings

Step, Phase, State = PhasedJob.Step, PhasedJob.Phase, PhasedJob.State


def carry_out(job: PhasedJob) -> None:
    term, job.read_at = job.term, timezone.now()
    with Pulse(job) as pulse:
        pulse.report(read_at=job.read_at)
        settings = settings_of(term)
        data = dataset_of(term, settings)
        fingerprints = fingerprints_of(data, settings)
        if not _is_still_ready(job, data, fingerprints):
            raise InputError(_("The term changed while this step waited"), _("Start it again."))
        job.fingerprint = fingerprint_for(term, job.step, fingerprints)
        pulse.report(phase=Phase.SEARCHING)
        work = {Step.ALIGN: _align, Step.PLAN: _plan, Step.ALLOCATE: _allocate}[Step(job.step)]
        work(job, data, settings, pulse)


def _is_still_ready(job: PhasedJob, data: TermDataset, fingerprints: dict[str, str]) -> bool:
    if job.step == Step.PLAN and any(one.main for one in data.programme.listings.values()):
        aligned = latest_result(job.term, Step.ALIGN)
        wanted = fingerprint_for(job.term, Step.ALIGN, fingerprints)
        return aligned is not None and aligned.fingerprint == wanted
    return job.step != Step.ALLOCATE or bool(data.students)


def _align(job: PhasedJob, data: TermDataset, _settings: PhasedSettings, pulse: Pulse) -> None:
    found = align(data.programme, job.seconds, pulse.must_stop)
    if pulse.must_stop():
        end_job(job, State.STOPPED)
    elif found.obstacle:
        end_job(job, State.FAILED, error=found.obstacle)
    else:
        finish(job, *describe_alignment(data, found))


def _plan(job: PhasedJob, data: TermDataset, settings: PhasedSettings, pulse: Pulse) -> None:
    aligned = aligned_timetable(data, aligned_places(job.term))
    best, remedies = planning.plan_sections(job, data, settings, aligned, pulse)
    state = State.STOPPED if pulse.must_stop() else State.DONE
    if not remedies and not any(group["classes"] for group in best["groups"]):
        _end_without_plan(job, state, best["result"]["reasons"])
        return
    pulse.report(phase=Phase.SAVING)
    with transaction.atomic():
        lock(job.term)
        job.version, details = save_draft(job, best)
        result = best["result"] | {"remedies": [one["offer"] for one in remedies]}
        finish(job, result, details | {"remedies": remedies}, state)
    report_of(job.version)


def _end_without_plan(job: PhasedJob, state: PhasedJob.State, reasons: list[str]) -> None:
    """A version that seats no group could not be allocated, and would hide the last good plan."""
    if state == State.STOPPED:
        end_job(job, state)
        return
    remedy = _("Solve again with a longer time limit, and check the groups' courses under Demand.")
    raise InputError(". ".join([_("No group got a section"), *reasons[:3]]), remedy)


def _allocate(job: PhasedJob, data: TermDataset, _settings: PhasedSettings, pulse: Pulse) -> None:
    if (plan := job.start) is None:
        raise InputError(_("The plan has been deleted"), _("Allocate from another one."))
    found = allocating.allocate_students(job, data, plan)
    if pulse.must_stop():
        end_job(job, State.STOPPED)
        return
    pulse.report(phase=Phase.SAVING)
    result, details = allocating.describe_allocation(data, plan, found)
    with transaction.atomic():
        lock(job.term)
        if lock_version(plan).revision != plan.revision:
            raise InputError(_("%s was changed in the meantime") % plan, _("Allocate again."))
        details |= allocating.supersede_versions(job)
        job.version = allocating.save_allocation(job, data, plan, found)
        finish(job, result, details)
    report_of(job.version)
