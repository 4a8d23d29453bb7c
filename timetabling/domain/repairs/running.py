"""A repair as a job."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

import solver
from solver import repair as library
from solver.scoring.scorer import tidy
from timetabling.domain.dated.storing import read_dated
from timetabling.domain.jobs.lifecycle import end_job, queue_job, run_job
from timetabling.domain.jobs.pulse import Pulse
from timetabling.domain.problems import TermProblem, build_problem
from timetabling.domain.repairs.happenings import Happening, Kind, outside_words
from timetabling.domain.repairs.points import Describer
from timetabling.domain.repairs.unfolding import Unfolded
from timetabling.models import RepairJob, Term, Timetable

Phase = RepairJob.Phase


def usual_version(term: Term) -> Timetable | None:
    """The published one, or else the latest."""
    return term.timetables.filter(releases__current=True).first() or term.timetables.first()


def start_repair(
    version: Timetable,
    by: User | None,
    happenings: Sequence[Happening],
    since: date | None = None,
    **options: Any,
) -> RepairJob:
    """`happenings` are `checked`, and `options` are fields of `RepairJob`."""
    term = version.term
    if since and not term.starts_on <= since <= term.ends_on:
        raise ValidationError({"since": outside_words(term)})
    stored = [one.stored() for one in happenings]
    return queue_job(
        RepairJob(
            term=term, version=version, created_by=by, happenings=stored, since=since, **options
        )
    )


def run_repair(job_id: int) -> None:
    run_job(RepairJob, job_id, _repair, Phase.LOADING)


def _repair(job: RepairJob) -> None:
    read_at = timezone.now()
    term, version = job.term, job.version
    if version is None:
        raise solver.InputError(_("The version has been deleted"), _("Repair another one."))
    with Pulse(job) as pulse:
        built = build_problem(term, as_of=version)
        since = max(0, (job.since - term.first_monday).days) if job.since else 0
        case = Unfolded(built.problem, built.load(version), read_dated(version, built), since)
        happenings, describe = list(map(Happening.read, job.happenings)), Describer(built, case)
        added = {one.klass for one in happenings if one.kind == Kind.ADDED}
        unplaced = case.timetable.unplaced if happenings else ()

        def outcome(found: library.Repair) -> dict[str, Any]:
            return {
                "read_at": read_at,
                "cost_before": tidy(found.before - case.surplus),
                "points": list(map(describe.point, found.front)),
                "impossible": found.impossible,
                "obstacles": [
                    {"message": message, "classes": describe.classes(classes)}
                    for message, classes in found.obstacles
                ],
            }

        pulse.report(phase=Phase.FEWEST)
        found = library.repair(
            case.problem,
            case.timetable,
            [each for one in happenings for each in _disruptions(one, built, case)],
            solver.Stop(seconds=job.seconds, requested=pulse.must_stop),
            since=since,
            extra_changes=job.extra_changes,
            leave=[c for c in unplaced if built.class_ids[c] not in added],
            on_progress=lambda so_far: pulse.report(phase=Phase.CURVE, **outcome(so_far)),
        )
        end_job(job, job.State.STOPPED if pulse.must_stop() else job.State.DONE, **outcome(found))


def _disruptions(
    one: Happening, built: TermProblem, case: Unfolded
) -> Iterator[library.Disruption]:
    def index(ids: list[int], pk: int | None) -> int:
        if pk is None or pk not in ids:
            cause = _("“%s” names something that has been deleted") % one.words
            raise solver.InputError(cause, _("Describe it again."))
        return ids.index(pk)

    dates = one.dates(built.term)
    when = library.When(days=one.days, start=one.start, end=one.end, dates=dates)
    classes = case.family([index(built.class_ids, one.klass)]) if one.klass else ()
    match one.kind:
        case Kind.ROOM_CLOSED:
            yield library.RoomClosed(index(built.room_ids, one.room), when)
        case Kind.INSTRUCTOR_AWAY:
            yield library.InstructorAway(index(built.instructor_ids, one.instructor), when)
        case Kind.PERIOD_LOST:
            yield library.PeriodLost(when)
        case Kind.FORBIDDEN:
            room = index(built.room_ids, one.room) if one.room else None
            yield library.PlacementForbidden(classes, room, when)
        case Kind.NO_OVERLAP:
            courses = tuple(index(built.offering_ids, pk) for pk in one.courses)
            also = ((k, c) for k in courses for c in case.family(case.term.courses[k].classes))
            yield library.NoOverlap(courses, dates, tuple(also))
        case Kind.GROWN:
            yield from (library.ClassGrown(c, one.size or 0, dates) for c in classes)
