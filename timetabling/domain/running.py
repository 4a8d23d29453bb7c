"""Carrying out a solve, in a worker."""

import threading
from dataclasses import replace

from django.db import transaction
from django.utils import timezone

import solver
from solver.enrollment import Cancelled
from timetabling.domain.enrollments import refresh_enrollments
from timetabling.domain.findings import Blockers
from timetabling.domain.jobs import end_job, run_job
from timetabling.domain.problems import TermProblem, build_problem, seats_groups
from timetabling.domain.pulse import Pulse
from timetabling.domain.reports import write_report
from timetabling.models import SolveJob

State, Phase = SolveJob.State, SolveJob.Phase

_compiling = threading.Lock()


def prepare_solver() -> None:
    with _compiling:
        solver.compile_kernels()


def run_solve(job_id: int) -> None:
    """Run a queued solve. Only the first call for a job does anything."""

    def work(job: SolveJob) -> None:
        with Pulse(job) as pulse:
            _solve(job, pulse)

    phase = Phase.ENROLLING if solver.kernels_are_cached() else Phase.COMPILING
    run_job(SolveJob, job_id, work, phase)


def _solve(job: SolveJob, pulse: Pulse) -> None:
    prepare_solver()
    pulse.report(phase=Phase.ENROLLING)
    try:
        refresh_enrollments(job.term, cancelled=pulse.must_stop)
    except Cancelled:
        end_job(job, State.STOPPED)
        return
    pulse.report(phase=Phase.LOADING)
    pulse.beat()  # from here on, a generation must keep the students that this solve may seat
    read_at = timezone.now()
    plan = job.start if job.start and seats_groups(job.start) else None
    built = build_problem(job.term, department=job.department, base=job.start, as_of=plan)
    start = built.load(job.start) if job.start else None
    if pulse.must_stop():
        end_job(job, State.STOPPED)
        return
    pulse.report(phase=Phase.SEARCHING)
    result = solver.solve(
        built.problem,
        solver.Stop(seconds=job.seconds, requested=pulse.must_stop),
        seed=job.seed,
        threads=job.threads,
        algorithm=job.algorithm,
        start=start,
        on_progress=pulse.record,
    )
    state = State.STOPPED if pulse.must_stop() else State.DONE
    pulse.report(phase=Phase.SAVING)
    pulse.add_point(result.seconds, len(result.timetable.unplaced), result.score.total)
    whole = build_problem(job.term, as_of=plan) if job.department else built
    with transaction.atomic():
        version = built.save(result.timetable, name=job.name)
        timetable = whole.load(version) if job.department else result.timetable
        blockers = _reindexed(result.blockers, built, whole)
        # A department's bound holds only around the other departments' classes.
        bound = None if job.department else result.lower_bound
        write_report(version, whole, timetable, read_at, blockers, bound)
        end_job(
            job,
            state,
            version=version,
            progress=pulse.points,
            lower_bound=result.lower_bound,
            proven_optimal=result.proven_optimal,
            school=result.conversion and result.conversion.summary(),
        )


def _reindexed(blockers: Blockers, part: TermProblem, whole: TermProblem) -> Blockers:
    """Refer to a department's classes by their indexes in the whole term."""
    position = {ref: index for index, ref in enumerate(whole.class_ids)}
    index = [position[ref] for ref in part.class_ids]
    return {
        index[c]: [replace(b, classes=tuple(index[o] for o in b.classes)) for b in reasons]
        for c, reasons in blockers.items()
    }
