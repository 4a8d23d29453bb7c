"""A plan by value, and its version. A remedy's plan waits as a draft until it is applied."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import count

from django.utils.translation import gettext as _

from solver.model import Time
from solver.phased.planning import Plan, Task
from solver.phased.planning.cost import isolated_lectures, loads
from timetabling.domain.phased.groups import store_groups
from timetabling.domain.phased.naming import Names, Stored, moment, start_of
from timetabling.domain.subjects.dataset import TermDataset
from timetabling.domain.versions import Contents, time_columns, write_version
from timetabling.models import PhasedJob, Term, Timetable


def class_refs(data: TermDataset, task: Task) -> list[int]:
    """Ids, and then -1, -2 and so on for the sections that a remedy adds."""
    known = data.built.class_ids
    return [*known, *range(-1, len(known) - len(task.problem.classes) - 1, -1)]


def draft_of(data: TermDataset, task: Task, plan: Plan, study_terms: Mapping[str, int]) -> Stored:
    """`study_terms` are the groups', by name."""
    names, built, refs = Names(data), data.built, class_refs(data, task)
    placements, missed = plan.timetable.placements, defaultdict(list)
    for g, course in plan.missed:
        missed[g].append(names.course(course))
    groups = [
        {
            "name": group.name,
            "subjects": list(group.subjects),
            "study_term": study_terms[group.name],
            "size": group.size,
            "courses": [built.offering_ids[need.course] for need in group.needs],
            "classes": [refs[c] for c in classes],
            "isolated": isolated_lectures([p.time for c in classes if (p := placements[c])]),
            "missed": missed[g],
        }
        for g, (group, classes) in enumerate(zip(task.groups, plan.sections, strict=True))
        if group.needs
    ]
    return {
        "groups": groups,
        "sections": _sections(names, task, plan, refs),
        "places": [
            [ref, time_columns(here.time), [built.room_ids[room] for room in here.rooms]]
            for ref, here in zip(refs, placements, strict=True)
            if here
        ],
        "result": {
            "verdict": plan.verdict,
            "groups": len(groups),
            "missed": len(plan.missed),
            "students_missing": sum(one["size"] for one in groups if one["missed"]),
            "isolated": plan.isolated,
            "mix": plan.mix,
            "total": plan.total,
            "proven": plan.proven_optimal,
            "reasons": list(plan.reasons),
            "broken": list(plan.broken),
        },
    }


def _sections(names: Names, task: Task, plan: Plan, refs: list[int]) -> list[Stored]:
    problem, seconds = task.problem, defaultdict[int, set[str]](set)
    for group, classes in zip(task.groups, plan.sections, strict=True):
        needs = {need.course: need for need in group.needs}
        for c in classes:
            seconds[c] |= group.second_subjects(needs[problem.course_of[c]])
    students = loads(task, plan.sections)
    return [
        {
            "id": refs[c],
            "course": names.course(problem.course_of[c]),
            "time": moment(*start_of(here.time)),
            "students": students[c],
            "seats": problem.classes[c].limit,
            "second_subjects": sorted(map(names.subject, seconds[c])),
        }
        for c in sorted(seconds, key=lambda c: (-len(seconds[c]), c))
        if (here := plan.timetable.placements[c])
    ]


def save_draft(
    job: PhasedJob, draft: Stored, added: Mapping[int, int] | None = None
) -> tuple[Timetable, Stored]:
    """The version, and the job's details. `added` gives the ids of a remedy's sections."""
    term, ids = job.term, added or {}
    called = {row.pk: str(row) for row in term.classes.only("code", "name")}
    groups = [
        one | {"id": pk, "classes": [ids.get(ref, ref) for ref in one["classes"]]}
        for pk, one in zip(store_groups(job, draft["groups"]), draft["groups"], strict=True)
    ]
    places = {ids.get(ref, ref): (Time(**time), rooms) for ref, time, rooms in draft["places"]}
    seats = [(one["id"], pk) for one in groups for pk in one["classes"]]
    version = Timetable(term=term, name=_unused_name(term))
    write_version(version, Contents(places, seats))
    sections = [
        one | {"id": pk, "name": called[pk]}
        for one in draft["sections"]
        if (pk := ids.get(one["id"], one["id"])) in called
    ]
    groups.sort(key=lambda one: (-len(one["missed"]), -one["isolated"]))
    return version, {"groups": groups, "sections": sections}


def _unused_name(term: Term) -> str:
    taken = set(term.timetables.values_list("name", flat=True))
    return next(name for n in count(1) if (name := _("Plan %d") % n) not in taken)
