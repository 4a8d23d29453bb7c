"""When a plan is not conflict-free: sets of changes, each with a plan that shows that it works."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from solver.model import Timetable
from solver.phased.planning.changes import Change, Kind, changed
from solver.phased.planning.cost import loads
from solver.phased.planning.frame import Frame
from solver.phased.planning.proposals import Proposals, cap_change, is_rare, merged, seats_change
from solver.phased.planning.results import Plan
from solver.phased.planning.run import begin, conclude, narrowed
from solver.phased.planning.searching import Effort, search
from solver.phased.planning.task import Task
from solver.search.control import Stop

# A remedy prefers the first kind, and turns to the next where that cannot help or has not helped.
APPROACHES: tuple[tuple[Kind, ...], ...] = (
    ("section", "seats", "pair"),
    ("seats", "section", "pair"),
    ("pair",),
    ("cap",),
)
MOST_ROUNDS = 8
PATIENCE = 2  # rounds without progress before an approach gives up its first kind
ROUND_SHARE, TRIM_SHARE = 0.15, 0.1  # of an approach's remaining time
ROUNDS_OF_STEPS = 1500  # a new attempt's steps, for each class and demand


@dataclass(frozen=True)
class Remedy:
    """All of the changes together give `task`, for which `plan` is conflict-free."""

    changes: tuple[Change, ...]
    task: Task
    plan: Plan


def find_remedies(
    task: Task,
    plan: Plan,
    stop: Stop,
    *,
    seed: int = 0,
    threads: int = 1,
    on_remedy: Callable[[Remedy], None] | None = None,
) -> tuple[Remedy, ...]:
    """Up to four, the fewest changes first. One without changes means that a retry succeeded."""
    if plan.conflict_free:
        return ()
    effort = begin(stop, seed, threads)
    found: dict[frozenset[tuple[Change, int]], Remedy] = {}
    first = Proposals(task, Frame(task), plan)
    approaches = [
        kinds
        for kinds in APPROACHES
        if first.of_kinds(kinds[:1]) or (kinds == ("cap",) and _cap_is_tight(task, plan))
    ]
    for k, kinds in enumerate(approaches):
        share = replace(effort, deadline=effort.until(1 / (len(approaches) - k)))
        if remedy := _grow(task, plan, kinds, share):
            remedy = _trim(task, remedy, share)
            if not remedy.changes:
                return (remedy,)
            if not is_rare(task, sum(c.amount for c in remedy.changes if c.kind == "pair")):
                continue
            if (key := frozenset(Counter(remedy.changes).items())) not in found:
                found[key] = remedy
                if on_remedy:
                    on_remedy(remedy)
    return tuple(sorted(found.values(), key=lambda remedy: len(remedy.changes)))


def _cap_is_tight(task: Task, plan: Plan) -> bool:
    """Whether the cap may be what leaves classes unplaced."""
    most = max((len(course.classes) for course in task.problem.courses), default=0)
    return bool(plan.broken) and task.cap is not None and task.cap < most


def _is_over(effort: Effort) -> bool:
    return effort.stopped() or not effort.seconds(1, 1)


def _attempt(
    task: Task, changes: list[Change], start: Plan, effort: Effort, share: float
) -> Remedy:
    frame = Frame(changed(task, changes))
    steps = ROUNDS_OF_STEPS * (len(frame.demands) + len(frame.penalties))
    effort = replace(effort, iterations=min(steps, effort.iterations or steps))
    layout = frame.layout(start.timetable, start.sections)
    best, _ = search(frame, narrowed(frame, effort, share), layout, mend=True)
    found = conclude(frame, best.layout, replace(effort, deadline=effort.until(share)))
    return Remedy(tuple(changes), frame.task, found)


def _grow(task: Task, plan: Plan, kinds: tuple[Kind, ...], effort: Effort) -> Remedy | None:
    """Add changes for whoever is still left out, until nobody is."""
    trial, stuck = Remedy((), task, plan), 0
    for _ in range(MOST_ROUNDS):
        more = Proposals(task, Frame(trial.task), trial.plan).of_kinds(kinds[stuck // PATIENCE :])
        if kinds == ("cap",) and not more and _cap_is_tight(trial.task, trial.plan):
            more = [cap_change(task, 1)]
        if not more or _is_over(effort):
            return None
        before = len(trial.plan.missed)
        trial = _attempt(
            task, merged(task, [*trial.changes, *more]), trial.plan, effort, ROUND_SHARE
        )
        if trial.plan.conflict_free:
            return trial
        stuck += len(trial.plan.missed) >= before
    return None


def _trim(task: Task, remedy: Remedy, effort: Effort) -> Remedy:
    """Take back each change that a plan can be found without, as time allows."""
    for change in sorted(remedy.changes, key=lambda change: -change.amount):
        if _is_over(effort) or len(remedy.changes) == 1:
            break
        k = remedy.changes.index(change)
        fewer = [*remedy.changes[:k], *remedy.changes[k + 1 :]]
        trial = _attempt(task, fewer, _without(task, remedy, k), effort, TRIM_SHARE)
        if trial.plan.conflict_free:
            remedy = trial
    used = tuple(_seats_used(task, remedy))
    return replace(remedy, changes=used, task=changed(task, used))


def _without(task: Task, remedy: Remedy, k: int) -> Plan:
    """The remedy's plan, less the section that its change k added."""
    plan = remedy.plan
    if remedy.changes[k].kind != "section":
        return plan
    gone = len(task.problem.classes) + sum(c.kind == "section" for c in remedy.changes[:k])
    placements = plan.timetable.placements
    return replace(
        plan,
        timetable=Timetable(placements[:gone] + placements[gone + 1 :]),
        sections=tuple(tuple(c - (c > gone) for c in own if c != gone) for own in plan.sections),
    )


def _seats_used(task: Task, remedy: Remedy) -> Iterator[Change]:
    load = loads(remedy.task, remedy.plan.sections)
    for change in remedy.changes:
        if change.kind != "seats" or change.klass is None or task.problem.students:
            yield change
        elif (needed := load[change.klass] - task.problem.classes[change.klass].limit) > 0:
            yield seats_change(task, change.klass, needed)
