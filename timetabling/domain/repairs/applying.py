"""From a point of the curve to a new draft."""

from typing import Any

from django.db import transaction
from django.utils.timezone import now
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from solver import InputError
from timetabling.domain import history
from timetabling.domain.dated.storing import copy_dated
from timetabling.domain.dated.today import date_in
from timetabling.domain.moves.copying import name_after
from timetabling.domain.moves.register import time_of
from timetabling.domain.repairs.happenings import Happening
from timetabling.domain.repairs.recording import Record, record_of
from timetabling.domain.versions.storing import Contents, lock_version, read_version, write_version
from timetabling.models import DatedWeek, Edit, Pin, RepairJob, Term, Timetable


def records_of(job: RepairJob) -> list[tuple[Happening, Record]]:
    happenings = map(Happening.read, job.happenings)
    return [(one, record_of(one, job.term, job.since)) for one in happenings]


def why_outdated(job: RepairJob, point: dict[str, Any] | None = None) -> str:
    """Why the point, or else the first, can no longer be applied, if so."""
    if job.version is None:
        return _("The version that was repaired has been deleted")
    if job.read_at and job.version.updated_at > job.read_at:
        return _("The version, or the term's dates, changed after this repair began")
    point = point or next(iter(job.points), None)
    if point and _rewrites_the_past(job, point):
        return _("This repair moves meetings on days that have passed since it began")
    return ""


def _rewrites_the_past(job: RepairJob, point: dict[str, Any]) -> bool:
    """Days that were past already when it began may change: the user chose an earlier date."""
    if not job.since or not job.read_at:
        return False
    began, today = (date_in(job.term, moment).isoformat() for moment in (job.read_at, now()))
    places = (move[side] for move in point["moves"] for side in ("before", "after"))
    passed = any(began <= day < today for place in places if place for day in place["dates"])
    return passed and not job.drafts.filter(key=point["key"]).exists()


def edits_since(job: RepairJob) -> int:
    """Those of the term that the repair has not seen, other than its own."""
    if job.read_at is None:
        return 0
    edits = Edit.objects.filter(term=job.term_id, rescores=True, at__gt=job.read_at)
    return edits.exclude(pk__in=job.own_edits).count()


@transaction.atomic
def apply_point(user: history.Author, job: RepairJob, key: str) -> Timetable:
    """Record the disruption, and save the point as a draft. Twice gives the same draft."""
    Term.objects.select_for_update(no_key=True).get(pk=job.term_id)
    job = RepairJob.objects.select_for_update().get(pk=job.pk)
    if made := job.drafts.filter(key=key).first():
        return made.version
    job.version = version = job.version and lock_version(job.version)
    point = next((point for point in job.points if point["key"] == key), None)
    if (cause := why_outdated(job, point)) or version is None:
        raise InputError(cause, _("Run the repair again."))
    if point is None:
        cause = _("That repair is no longer on the curve")
        raise InputError(cause, _("A better one has been found: look again."))
    _record(user, job, [one["id"] for one in point["unpins"]])
    count = point["changes"]
    name = name_after(
        version, ngettext("repaired, %d change", "repaired, %d changes", count) % count
    )
    draft = Timetable(term=job.term, name=name, settled_before=job.since)
    draft.superseded_by_id = version.superseded_by_id
    _write(draft, version, point["patch"])
    job.drafts.create(key=key, version=draft)
    changes = [(_("Repaired from"), "", version.name), (_("Because"), "", str(job))]
    history.record(job.term, user, "added", draft, changes=changes, rescores=False)
    return draft


def _record(user: history.Author, job: RepairJob, unpinned: list[int]) -> None:
    for one, (words, write, row) in records_of(job):
        if write and write():
            changes = [(_("Recorded by a repair"), "", f"{one.words}. {words}")]
            label = "" if row else one.words
            edit = history.record(job.term, user, "changed", row, label=label, changes=changes)
            job.own_edits.append(edit.pk)
    job.save(update_fields=["own_edits"])
    for pin in Pin.objects.filter(klass__in=unpinned, klass__committed=False):
        changes = [(_("Pin"), str(pin.time), "")]
        history.record(job.term, user, "changed", pin.klass, changes=changes, rescores=False)
        pin.delete()


def _write(draft: Timetable, version: Timetable, patch: dict[str, Any]) -> None:
    old, seats = read_version(version), dict(patch["seats"])
    places = {pk: (time_of(place["time"]), place["rooms"]) for pk, place in patch["places"]}
    enrollments = [
        *(pair for pair in old.enrollments if pair[0] not in seats),
        *((student, c) for student, classes in seats.items() for c in classes),
    ]
    write_version(draft, Contents(old.placements | places, enrollments))
    copy_dated(version, draft)
    draft.dated_weeks.filter(klass__in=places).delete()
    present = set(draft.term.classes.filter(pk__in=places).values_list("pk", flat=True))
    DatedWeek.objects.bulk_create(
        DatedWeek(timetable=draft, **row) for row in patch["weeks"] if row["klass_id"] in present
    )
