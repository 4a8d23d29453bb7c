"""A plan by value. A remedy's plan waits as a draft until it is applied."""

from collections import defaultdict
from collections.abc import Mapping

from solver.phased.planning import Plan, Task
from solver.phased.planning.cost import isolated_lectures, loads
from timetabling.domain.phased.naming import Names, Stored, moment, start_of
from timetabling.domain.subjects.dataset import TermDataset
from timetabling.domain.versions.storing import time_columns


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
            "isolated": isolated_lectures(
                [p.time for c in classes if (p := placements[c])], task.starts
            ),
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
