"""Step 2: times for the sections and sections for the groups, and remedies where none fit."""

from dataclasses import replace

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from solver import Stop
from solver.model import Timetable
from solver.phased.advice import lower_target
from solver.phased.planning import Change, Plan, Remedy, Task, find_remedies, plan, task_of
from solver.phased.results import Demand
from solver.threads import usual_threads
from timetabling.domain.jobs.pulse import Pulse
from timetabling.domain.phased.drafts import class_refs, draft_of
from timetabling.domain.phased.naming import Names, Stored
from timetabling.domain.phased.outlook import demand_of
from timetabling.domain.subjects.dataset import TermDataset
from timetabling.models import PhasedJob, PhasedSettings

LOWER_TARGETS = 3  # that are tried, within one more time limit


def plan_sections(
    job: PhasedJob, data: TermDataset, settings: PhasedSettings, aligned: Timetable, pulse: Pulse
) -> tuple[Stored, list[Stored]]:
    """The best plan's draft, and each remedy's. Remedies get the time limit once more."""
    demand = demand_of(data, settings)
    task, terms = _task_and_terms(data, aligned, demand)
    stop, threads = Stop(seconds=job.seconds, requested=pulse.must_stop), usual_threads()
    best = plan(task, stop, seed=job.seed, threads=threads, on_progress=pulse.record)
    remedies: tuple[Remedy, ...] = ()
    if not best.conflict_free and not pulse.must_stop():
        pulse.report(phase=job.Phase.REMEDIES)
        remedies = find_remedies(task, best, stop, seed=job.seed, threads=threads)
    if retried := next((one for one in remedies if not one.changes), None):
        best, remedies = retried.plan, ()
    offers = [
        draft_of(data, one.task, one.plan, terms) | _described(data, task, one, number)
        for number, one in enumerate(remedies, 1)
    ]
    if not offers and not best.conflict_free:
        offers = _with_fewer_credits(job, data, settings, aligned, demand, best, pulse)
    return draft_of(data, task, best, terms), offers


def _task_and_terms(
    data: TermDataset, aligned: Timetable, demand: Demand
) -> tuple[Task, dict[str, int]]:
    """With the groups' names, and each name's term of study."""
    task, names = task_of(data.programme, aligned, demand), Names(data).groups(demand.quanta)
    named = (replace(one, name=name) for one, name in zip(task.groups, names, strict=True))
    terms = {name: one.term for name, one in zip(names, demand.quanta, strict=True)}
    return replace(task, groups=tuple(named)), terms


def _with_fewer_credits(
    job: PhasedJob,
    data: TermDataset,
    settings: PhasedSettings,
    aligned: Timetable,
    demand: Demand,
    best: Plan,
    pulse: Pulse,
) -> list[Stored]:
    """The last resort, if a lower target is shown to work. It gives other course lists."""
    stop = Stop(seconds=job.seconds / LOWER_TARGETS, requested=pulse.must_stop)
    for _try in range(LOWER_TARGETS):
        if pulse.must_stop() or not (target := lower_target(data.programme, demand, best)):
            break
        parameters = replace(data.programme.parameters, target_credits=target)
        data = replace(data, programme=replace(data.programme, parameters=parameters))
        demand = demand_of(data, settings)
        task, terms = _task_and_terms(data, aligned, demand)
        best = plan(task, stop, seed=job.seed, threads=usual_threads())
        if best.conflict_free:
            described = _described(data, task, Remedy((), task, best), 1)
            described["offer"]["changes"] = [_("Give each student only %d ECTS") % target]
            return [draft_of(data, task, best, terms) | described]
    return []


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
        "target_credits": data.programme.parameters.target_credits,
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
