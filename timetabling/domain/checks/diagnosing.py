"""Searching a term for hard rules that contradict one another, as a job."""

from dataclasses import replace
from time import monotonic
from typing import TYPE_CHECKING, Any

from django.contrib.auth.models import User

import solver
from solver.scoring.wording import join, room_names
from timetabling.domain.checks.fixes import Fix, fix_of_pin, fixes_of
from timetabling.domain.checks.inspection import Inspection
from timetabling.domain.jobs.lifecycle import end_job, queue_job, run_job
from timetabling.domain.jobs.pulse import Pulse
from timetabling.domain.solves.running import prepare_solver
from timetabling.models import Diagnosis, Term
from timetabling.storage.reading import read_without_students

if TYPE_CHECKING:
    from solver.exact import Contradiction
    from solver.exact.requirements import Requirement

SHARE_FOR_PLACING = 0.25
PATIENCE = 0.25  # of that share, without placing one more class
Phase, Verdict = Diagnosis.Phase, Diagnosis.Verdict


def start_diagnosis(term: Term, by: User | None = None, **options: Any) -> Diagnosis:
    """`options` are fields of `Diagnosis`."""
    return queue_job(Diagnosis(term=term, created_by=by, **options))


def run_diagnosis(job_id: int) -> None:
    run_job(Diagnosis, job_id, _diagnose, Phase.LOADING)


def _diagnose(job: Diagnosis) -> None:
    with Pulse(job) as pulse:
        from solver.exact import diagnose  # only a worker needs OR-Tools

        prepare_solver()
        term = Inspection(read_without_students(job.term_id))
        deadline = monotonic() + job.seconds
        pulse.report(phase=Phase.PLACING)
        start = _place_most(term.problem, SHARE_FOR_PLACING * job.seconds, pulse)
        pulse.report(phase=Phase.PROVING)
        left = deadline - monotonic()
        found = diagnose(term.problem, left, start=start, cancelled=pulse.must_stop)
        outcome: dict[str, Any] = {
            "verdict": Verdict.POSSIBLE if found.timetable else Verdict.UNDECIDED
        }
        if found.contradiction:
            outcome = _in_words(term, found.contradiction)
        end_job(job, job.State.STOPPED if pulse.must_stop() else job.State.DONE, **outcome)


def _place_most(problem: solver.Problem, seconds: float, pulse: Pulse) -> solver.Timetable:
    """The search places a large term far sooner than CP-SAT, and shows where the trouble is."""
    fewest, improved_at, enough = len(problem.classes) + 1, 0.0, False

    def note(progress: solver.Progress) -> None:
        nonlocal fewest, improved_at, enough
        if progress.unplaced < fewest:
            fewest, improved_at = progress.unplaced, progress.seconds
        enough = not fewest or progress.seconds - improved_at > PATIENCE * seconds

    hard = replace(problem, rules=tuple(rule for rule in problem.rules if rule.hard))
    stop = solver.Stop(seconds=seconds, requested=lambda: enough or pulse.must_stop())
    return solver.solve(hard, stop, threads=1, on_progress=note).timetable


def _in_words(term: Inspection, found: "Contradiction") -> dict[str, Any]:
    from solver.exact.wording import REMEDIES, describe

    problem = term.problem

    def fixes(requirement: "Requirement") -> list[Fix]:
        kind, index, _classes = requirement
        if kind == "room":
            return []  # its classes need other rooms
        if kind == "pin":
            return [fix_of_pin(term, index)]
        return list(fixes_of(term, [(kind, index)]))

    def options(c: int) -> str:
        item = problem.classes[c]
        if item.committed:
            return "Timetabled elsewhere"
        times = join(list(dict.fromkeys(str(time) for time, _ in item.times))) or "No allowed time"
        if not item.room_count:
            return times
        return f"{times}; {room_names(problem, [r for r, _ in item.rooms]) or 'no suitable room'}"

    return {
        "verdict": Verdict.CONTRADICTION,
        "minimal": found.minimal,
        "classes": [{**term.reference(c), "options": options(c)} for c in found.classes],
        "rules": [
            {
                "message": describe(problem, requirement),
                "remedy": REMEDIES[requirement.kind],
                "classes": list(map(term.reference, requirement.classes)),
                "fixes": fixes(requirement),
            }
            for requirement in found.requirements
        ],
    }
