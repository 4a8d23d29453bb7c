"""Turning a solve's best timetable into a version, however the solve ended."""

import logging
from datetime import datetime

from django.db import InterfaceError, OperationalError, transaction

from timetabling.domain.dated.storing import copy_dated
from timetabling.domain.editing.scope import lock
from timetabling.domain.jobs.charts import chart_point
from timetabling.domain.solves.checkpoints import contents_in, rank_of, saved
from timetabling.domain.versions.storing import Contents, write_version
from timetabling.models import Checkpoint, SolveJob, Timetable

logger = logging.getLogger(__name__)
_given_up: set[tuple[int, datetime]] = set()  # until this process starts again


def store_version(job: SolveJob, contents: Contents) -> Timetable:
    """Call it with the term locked, so that no row is deleted while it is being referred to."""
    version = Timetable(term=job.term, name=job.name, settled_before=job.settled_before)
    write_version(version, contents)
    if start := job.term.timetables.filter(pk=job.start_id or 0).first():
        copy_dated(start, version)
    return version


def clear_up(job: SolveJob) -> None:
    job.checkpoints.all().delete()
    job.searchers.all().delete()


def keep_saved_bests() -> None:
    """Make versions of what solves had saved when they failed, or were stopped while queued."""
    ended = SolveJob.objects.exclude(state__in=SolveJob.ACTIVE)
    for found in ended.filter(pk__in=Checkpoint.objects.values("job")).select_related("term"):
        if (key := (found.pk, found.created_at)) in _given_up:
            continue
        try:
            _keep_saved_best(found)
        except (InterfaceError, OperationalError):
            raise
        except Exception:  # what failed the solve may fail this too, and must not fail the callers
            logger.exception("The saved best of solve %d cannot be made a version", found.pk)
            _given_up.add(key)


@transaction.atomic
def _keep_saved_best(found: SolveJob) -> None:
    lock(found.term)
    if not (job := SolveJob.objects.select_for_update().filter(pk=found.pk).first()):
        return
    if not job.version_id and (best := saved(job, Checkpoint.Kind.BEST)):
        job.version = store_version(job, contents_in(best))
        if job.progress:  # the search may have gone further than it had saved
            job.progress[-1] = chart_point(job.seconds_searched, *rank_of(best))
        job.save(update_fields=["version", "progress"])
    clear_up(job)
