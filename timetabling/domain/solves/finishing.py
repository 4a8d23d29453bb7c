"""The end of a worker's search. Of all a solve's workers, one saves the version."""

import time
from dataclasses import replace

from django.db import transaction

import solver
from timetabling.domain.editing.scope import lock
from timetabling.domain.jobs.charts import chart_point
from timetabling.domain.jobs.lifecycle import HandBack, end_job, held, shutting_down
from timetabling.domain.problems import TermProblem, build_problem
from timetabling.domain.solves import crew
from timetabling.domain.solves.assignment import Assignment, plan_of
from timetabling.domain.solves.checkpoints import Kind, contents_in, rank_of
from timetabling.domain.solves.keeping import clear_up, store_version
from timetabling.domain.solves.link import Link
from timetabling.domain.versions.findings import Blockers
from timetabling.domain.versions.reports import write_report
from timetabling.models import SolveJob

State, Phase = SolveJob.State, SolveJob.Phase
WORTH_RESUMING_SECONDS = 2
WAIT_SECONDS = 2  # for the others' last timetables, and more on a term that is slow to score


def finish(link: Link, assignment: Assignment, result: solver.Result) -> None:
    job = link.job
    link.save_best(assignment.built, _rank(result), lambda: result.timetable)
    link.leave()  # before looking for the others, so that the last two cannot count on each other
    is_stopped = held(job).filter(stop_requested=True).exists()
    if not (is_stopped or result.proven_optimal):
        is_early = job.seconds - link.seconds() > WORTH_RESUMING_SECONDS
        if is_early and shutting_down.is_set():
            return step_aside(job)
    if not result.proven_optimal:
        deadline = time.monotonic() + WAIT_SECONDS + 2 * result.setup_seconds
        while crew.searching(job).exists() and time.monotonic() < deadline:
            time.sleep(0.1)
    if held(job).filter(phase=Phase.SEARCHING).update(phase=Phase.SAVING):
        best = _best_of_all(link, assignment.built, result)
        _save(link, assignment, best, State.STOPPED if is_stopped else State.DONE)


def step_aside(job: SolveJob) -> None:
    """Leave the solve to its other workers or, if it has none, to the next that is free."""
    if held(job).filter(phase=Phase.SEARCHING).exists() and not crew.searching(job).exists():
        raise HandBack


def _rank(result: solver.Result) -> tuple[int, float]:
    return len(result.timetable.unplaced), result.score.total


def _best_of_all(link: Link, built: TermProblem, own: solver.Result) -> solver.Result:
    saved = link.stored(Kind.BEST)
    if not saved or rank_of(saved) >= _rank(own):
        return own
    timetable = built.timetable_of(contents_in(saved))
    score = solver.score(built.problem, timetable)
    bound = None if score.hard else own.lower_bound
    other = replace(own, timetable=timetable, score=score, blockers={}, lower_bound=bound)
    return min(own, other, key=_rank)


def _save(link: Link, assignment: Assignment, result: solver.Result, state: SolveJob.State) -> None:
    job, built = link.job, assignment.built
    whole = built if assignment.is_whole else build_problem(job.term, as_of=plan_of(job))
    last = chart_point(link.seconds(), *_rank(result))
    with transaction.atomic():
        lock(job.term)
        earlier = held(job).values_list("progress", flat=True).first() or []
        version = store_version(job, built.contents_of(result.timetable))
        end_job(
            job,
            state,
            version=version,
            progress=[*(point for point in earlier if point["seconds"] < last["seconds"]), last],
            lower_bound=result.lower_bound,
            proven_optimal=result.proven_optimal,
            school=result.conversion and result.conversion.summary(),
        )
        clear_up(job)
        timetable = result.timetable if assignment.is_whole else whole.load(version)
        blockers = _reindexed(result.blockers, built, whole)
        # A department's bound holds only around the other departments' classes.
        bound = result.lower_bound if assignment.is_whole else None
        write_report(version, whole, timetable, assignment.read_at, blockers, bound)


def _reindexed(blockers: Blockers, part: TermProblem, whole: TermProblem) -> Blockers:
    """By the classes' indexes in the whole term. What names a deleted class is explained afresh."""
    position = {ref: index for index, ref in enumerate(whole.class_ids)}
    index = {c: position[ref] for c, ref in enumerate(part.class_ids) if ref in position}
    return {
        index[c]: [replace(b, classes=tuple(index[o] for o in b.classes)) for b in reasons]
        for c, reasons in blockers.items()
        if c in index and all(o in index for b in reasons for o in b.classes)
    }
