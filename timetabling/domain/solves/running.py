"""Carrying out a solve, in one worker or several."""

import threading
from contextlib import suppress
from datetime import timedelta

from django.db import transaction
from django.db.models.functions import Now

import solver
from solver.compiling import are_compiled, compile_engines
from solver.enrollment import Cancelled
from solver.search.team import Team
from timetabling.domain.curricula.enrollments import refresh_enrollments
from timetabling.domain.jobs.lifecycle import (
    HandBack,
    Superseded,
    end_job,
    held,
    hold,
    queue_again,
    run_job,
    shutting_down,
    under_way,
)
from timetabling.domain.solves import crew
from timetabling.domain.solves.assignment import Assignment, freeze, read_assignment, thaw
from timetabling.domain.solves.checkpoints import Kind, contents_in, saved, standing_in
from timetabling.domain.solves.finishing import finish, step_aside
from timetabling.domain.solves.keeping import keep_saved_bests
from timetabling.domain.solves.link import Link
from timetabling.models import SolveJob

State, Phase, Algorithm = SolveJob.State, SolveJob.Phase, SolveJob.Algorithm
WORTH_JOINING_SECONDS = 2
LEAST_SECONDS = 0.5  # to fit a saved timetable to the term, if no time is left

_compiling = threading.Lock()


def prepare_solver() -> None:
    with _compiling:
        compile_engines()


def run_solve(job_id: int) -> None:
    """Run a queued solve, from its saved best if it has one. Only the first call does anything."""
    phase = Phase.ENROLLING if are_compiled() else Phase.COMPILING
    run_job(SolveJob, job_id, _begin, phase)
    keep_saved_bests()


def join_solve(job_id: int) -> None:
    """Search beside a solve's other workers, if it still has a place and the time for that."""
    prepare_solver()
    open_to_all = SolveJob.objects.filter(
        state=State.RUNNING, phase=Phase.SEARCHING, stop_requested=False, workers__gt=1
    )
    with under_way(), suppress(Superseded):
        if not shutting_down.is_set() and (job := open_to_all.filter(pk=job_id).first()):
            try:
                _join(job)
            except HandBack:
                queue_again(job)
            except Exception:
                if held(job).exists():  # or else its term was deleted
                    raise


def _begin(job: SolveJob) -> None:
    with Link(job) as link:
        assignment = _prepare(job, link)
        if assignment is None:
            if shutting_down.is_set() and held(job).filter(stop_requested=False).exists():
                raise HandBack
            end_job(job, State.STOPPED)
            return
        resumes = saved(job, Kind.BEST) is not None
        _open(job, link, assignment, resumes)
        crew.invite(job, job.workers - 1)
        _search(link, assignment, from_saved=resumes)


def _prepare(job: SolveJob, link: Link) -> Assignment | None:
    """None if it has to stop."""
    if job.stop_requested:
        return None
    prepare_solver()
    held(job).update(phase=Phase.ENROLLING)
    try:
        refresh_enrollments(job.term, cancelled=link.must_stop, before_commit=lambda _: hold(job))
    except Cancelled:
        return None
    # From here on, a generation must keep the students that this solve may seat.
    held(job).update(phase=Phase.LOADING)
    assignment = read_assignment(job)
    return None if link.must_stop() else assignment


def _open(job: SolveJob, link: Link, assignment: Assignment, resumes: bool) -> None:
    """Start the clock, or start it again where it stood."""
    frozen = freeze(assignment) if job.workers > 1 else None
    if resumes:
        job.resumed_at_seconds = [*job.resumed_at_seconds, job.seconds_searched]
    else:
        job.progress, job.read_at = [], assignment.read_at
    job.settled_before = getattr(assignment.built, "settled_before", None)
    with transaction.atomic():
        hold(job)
        job.searchers.all().delete()
        job.checkpoints.filter(kind=Kind.PROBLEM).delete()
        if frozen:
            job.checkpoints.create(kind=Kind.PROBLEM, attempt=job.attempt, data=frozen)
        names = "resumed_at_seconds", "progress", "read_at", "settled_before"
        held(job).update(
            phase=Phase.SEARCHING,
            clock_started_at=Now() - timedelta(seconds=job.seconds_searched),
            **{name: getattr(job, name) for name in names},
        )
        searcher = crew.take_place(job)
    link.searcher = searcher
    link.read_clock()


def _join(job: SolveJob) -> None:
    link = Link(job)
    link.read_clock()
    if job.seconds - link.seconds() < WORTH_JOINING_SECONDS:
        return
    link.searcher = crew.take_place(job)
    if not link.searcher:
        return
    with link:
        try:
            if not (frozen := link.stored(Kind.PROBLEM)):
                return
            assignment = thaw(job, frozen.data)
            if shutting_down.is_set():
                link.leave()
                return step_aside(job)
            _search(link, assignment, from_saved=bool(job.resumed_at_seconds))
        finally:
            link.leave()


def _search(link: Link, assignment: Assignment, *, from_saved: bool) -> None:
    """A worker that comes after a round has ended takes up the cooling where that left it."""
    job, built = link.job, assignment.built
    last_round, best = saved(job, Kind.ROUND), saved(job, Kind.BEST)
    start, algorithm, entry = assignment.start, job.algorithm, None
    if best and (from_saved or last_round):
        start = built.timetable_of(contents_in(best))
        entry = standing_in(last_round, built) if last_round else None
        if algorithm == Algorithm.VIA_SCHOOL:  # which cannot start from a timetable
            algorithm = Algorithm.AUTO
    assert link.searcher
    team = Team(link.searcher.number, lambda: link.seconds() / job.seconds, entry)
    link.follow(built, team)
    left = max(job.seconds - link.seconds(), LEAST_SECONDS)
    result = solver.solve(
        built.problem,
        solver.Stop(seconds=left, requested=link.must_stop),
        seed=job.seed,
        threads=job.threads,
        algorithm=algorithm,
        start=start,
        on_progress=link.record,
        _team=team,
    )
    finish(link, assignment, result)
