"""Carrying out a solve, in a worker."""

import logging
import threading
import time
from dataclasses import replace

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

import solver
from timetabling.domain.problems import TermProblem, build_problem
from timetabling.domain.pulse import Pulse
from timetabling.domain.reports import Blockers, write_report
from timetabling.models import SolveJob

State, Phase = SolveJob.State, SolveJob.Phase

logger = logging.getLogger(__name__)
shutting_down = threading.Event()
_compiling = threading.Lock()
_under_way: list[int] = []


def prepare_solver() -> None:
    with _compiling:
        solver.compile_kernels()


def finish_solves() -> None:
    """Take no more solves, and wait for those in this process to save their best."""
    shutting_down.set()
    while _under_way:
        time.sleep(0.05)


def run_solve(job_id: int) -> None:
    """Run a queued solve. Only the first call for a job does anything."""
    _under_way.append(job_id)
    try:
        _claim_and_run(job_id)
    finally:
        _under_way.remove(job_id)


def _claim_and_run(job_id: int) -> None:
    row = SolveJob.objects.filter(pk=job_id)
    phase = Phase.LOADING if solver.kernels_are_cached() else Phase.COMPILING
    if shutting_down.is_set() or not row.filter(state=State.QUEUED).update(
        state=State.RUNNING, phase=phase, heartbeat_at=timezone.now()
    ):
        return
    try:
        job = row.get()
        with Pulse(job) as pulse:
            _solve(job, pulse)
        return
    except solver.InputError as problem:
        error = str(problem)
    except Exception:
        if not row.exists():  # its term was deleted
            return
        logger.exception("Solve %d failed", job_id)
        error = _("The solver failed unexpectedly. The server's log has the details.")
    _end(job_id, State.FAILED, error)


def _end(job_id: int, state: SolveJob.State, error: str = "", **outcome: object) -> None:
    row = SolveJob.objects.filter(pk=job_id)
    row.update(state=state, phase="", error=error, finished_at=timezone.now(), **outcome)


def _solve(job: SolveJob, pulse: Pulse) -> None:
    def stop_requested() -> bool:
        return pulse.stop_requested or shutting_down.is_set()

    prepare_solver()
    pulse.phase = Phase.LOADING
    built = build_problem(job.term, department=job.department, base=job.start)
    start = built.load(job.start) if job.start else None
    if stop_requested():
        _end(job.pk, State.STOPPED)
        return
    pulse.phase = Phase.SEARCHING
    result = solver.solve(
        built.problem,
        solver.Stop(seconds=job.seconds, requested=stop_requested),
        seed=job.seed,
        threads=job.threads,
        algorithm=job.algorithm,
        start=start,
        on_progress=pulse.record,
    )
    state = State.STOPPED if stop_requested() else State.DONE
    pulse.phase = Phase.SAVING
    pulse.add_point(result.seconds, len(result.timetable.unplaced), result.score.total)
    whole = build_problem(job.term) if job.department else built
    with transaction.atomic():
        version = built.save(result.timetable, name=job.name)
        timetable = whole.load(version) if job.department else result.timetable
        write_report(version, whole, timetable, _reindexed(result.blockers, built, whole))
        _end(job.pk, state, version=version, progress=pulse.points)


def _reindexed(blockers: Blockers, part: TermProblem, whole: TermProblem) -> Blockers:
    """Refer to a department's classes by their indexes in the whole term."""
    position = {ref: index for index, ref in enumerate(whole.class_ids)}
    index = [position[ref] for ref in part.class_ids]
    return {
        index[c]: [replace(b, classes=tuple(index[o] for o in b.classes)) for b in reasons]
        for c, reasons in blockers.items()
    }
