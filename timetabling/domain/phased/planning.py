"""Step 2: times for the sections and sections for the groups, and remedies where none fit."""

from dataclasses import replace

from django.utils.translation import ngettext

from solver import Stop
from solver.model import Timetable
from solver.phased.planning import Change, Remedy, Task, find_remedies, plan, task_of
from solver.threads import usual_threads
from timetabling.domain.phased.drafts import class_refs, draft_of
from timetabling.domain.phased.naming import Names, Stored
from timetabling.domain.phased.outlook import demand_of
from timetabling.domain.jobs.pulse import Pulse
from timetabling.domain.subjects.dataset import TermDataset
from timetabling.models import PhasedJob, PhasedSettings


def plan_sections(
    job: PhasedJob, data: TermDataset, settings: PhasedSettings, aligned: Timetable, pulse: Pulse
) -> tuple[Stored, list[Stored]]:
    """The best plan's draft, and each remedy's. Remedies get the time limit once more."""
    demand = demand_of(data, settings)
    task, names = task_of(data.programme, aligned, demand), Names(data).groups(demand.quanta)
    named = (replace(one, name=name) for one, name in zip(task.groups, names, strict=True))
    task = replace(task, groups=tuple(named))
    terms = {name: one.term for name, one in zip(names, demand.quanta, strict=True)}
    stop, threads = Stop(seconds=job.seconds, requested=pulse.must_stop), usual_threads()
    best = plan(task, stop, seed=job.seed, threads=threads, on_progress=pulse.record)
    remedies: tuple[Remedy, ...] = ()
    if not best.conflict_free and not pulse.must_stop():
        pulse.report(phase=job.Phase.REMEDIES)
        remedies = find_remedies(task, best, stop, seed=job.seed, threads=threads)
    if retried := next((one for one in remedies if not one.changes), None):
        best, remedies = retried.plan, ()
    return draft_of(data, task, best, terms), [
        draft_of(data, one.task, one.plan, terms) | _described(data, task, one, number)
        for number, one in enumerate(remedies, 1)
    ]


def _described(data: TermDataset, task: Task, remedy: Remedy, number: int) -> Stored:
    """What the planner is offered, and what applying it changes."""
    before, after = task.problem.classes, remedy.task.problem
    refs, courses = class_refs(data, remedy.task), data.built.offering_ids
    staff = data.built.instructor_ids
    return {
        "offer": {
            "number": number,
            "changes": [_words(Names(data), change) for change in remedy.changes],
            "shown_to_work": remedy.plan.conflict_free,
            "isolated": remedy.plan.isolated,
            "mix": remedy.plan.mix,
        },
        "new_sections": [
            [refs[c], courses[after.course_of[c]], new.limit, [staff[i] for i in new.instructors]]
            for c, new in enumerate(after.classes[len(before) :], len(before))
        ],
        "seats": [
            [ref, new.limit]
            for ref, old, new in zip(refs, before, after.classes, strict=False)
            if new.limit != old.limit
        ],
        "dropped_pairs": [sorted(one.subjects) for one in remedy.changes if one.kind == "pair"],
        "parallel_cap": remedy.task.cap,
    }


def _words(names: Names, change: Change) -> str:
    """The solver knows subjects only by their codes."""
    if change.kind != "pair":
        return change.words
    words = ngettext(
        "Leave the %(count)d student of %(pair)s out of the plan",
        "Leave the %(count)d students of %(pair)s out of the plan",
        change.amount,
    )
    return words % {"count": change.amount, "pair": names.pair(change.subjects)}
