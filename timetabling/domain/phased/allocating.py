"""Step 3: places for the real students, in a timetable that does not move."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from django.utils.translation import gettext as _

from solver.model import Timetable as Solution
from solver.phased.allocation import allocate
from solver.phased.results import Allocation, Refusal
from timetabling.domain import history
from timetabling.domain.dated.storing import copy_dated
from timetabling.domain.editing.scope import batches
from timetabling.domain.moves.copying import name_after
from timetabling.domain.moves.overrides import copy_overrides
from timetabling.domain.phased.groups import plans_of, seated_groups
from timetabling.domain.phased.naming import Names, Stored
from timetabling.domain.subjects.dataset import TermDataset
from timetabling.domain.versions.storing import Contents, read_version, write_version
from timetabling.models import Demand, PhasedJob, Timetable
from timetabling.storage.bulk import insert_rows

MOST_FULL_COURSES = 10


def allocate_students(job: PhasedJob, data: TermDataset, plan: Timetable) -> Allocation:
    quanta, sections = seated_groups(data, read_version(plan))
    planned = Solution(data.built.load(plan).placements, tuple(sections))
    return allocate(data.programme, quanta, planned, data.students, data.passes, seed=job.seed)


def supersede_versions(job: PhasedJob) -> Stored:
    """For the job's details: the demands that it replaces, by which earlier versions are judged."""
    term = job.term
    earlier = term.timetables.filter(superseded_by=None).exclude(pk__in=plans_of(term))
    if not earlier.update(superseded_by=job):
        return {}
    demands = Demand.objects.filter(
        student__term=term, student__generated=False, offering__subject_courses__isnull=False
    )
    columns = "student_id", "offering_id", "weight", "importance"
    return {"former_demands": list(demands.order_by("pk").values_list(*columns))}


def save_allocation(
    job: PhasedJob, data: TermDataset, plan: Timetable, found: Allocation
) -> Timetable:
    """A student's courses in the programme become their demands, as an ordinary version needs."""
    term, built, course_of = job.term, data.built, data.programme.problem.course_of
    present = set(term.students.values_list("pk", flat=True))
    given = zip(data.student_ids, found.timetable.enrollments, strict=True)
    seats = [(pk, c) for pk, classes in given if pk in present for c in classes]
    earlier = term.phased_jobs.filter(step=job.step, result__isnull=False).first()
    former = [one["id"] for one in earlier.details["students"]] if earlier else []
    for some in batches(sorted({*former, *data.student_ids})):
        Demand.objects.filter(student__in=some, offering__subject_courses__isnull=False).delete()
    insert_rows(
        Demand,
        ("student_id", "offering_id", "weight", "importance"),
        [(pk, built.offering_ids[course_of[c]], 1.0, 1.0) for pk, c in seats],
    )
    label = _("The courses of %d students, by allocation") % len(data.students)
    history.record(term, job.created_by, "changed", label=label)
    version = Timetable(term=term, name=name_after(plan, _("students allocated")))
    version.settled_before = plan.settled_before
    enrollments = [(pk, built.class_ids[c]) for pk, c in seats]
    write_version(version, Contents(read_version(plan).placements, enrollments))
    copy_dated(plan, version)
    copy_overrides(plan, version)
    return version


def describe_allocation(
    data: TermDataset, plan: Timetable, found: Allocation
) -> tuple[Stored, Stored]:
    """The job's result and its details. Those who miss the most come first."""
    names, problem = Names(data), data.programme.problem
    called = dict(data.built.term.students.values_list("pk", "name"))
    short = {one.student: one for one in found.shortfalls}
    students: list[Stored] = [
        {
            "id": pk,
            "code": learner.key,
            "name": called.get(pk, ""),
            "subjects": names.pair(learner.subjects),
            "credits": found.credits[s],
            "sections": [problem.classes[c].name for c in found.timetable.enrollments[s]],
            "short": s in short,
            "missing": max(0, short[s].due - short[s].credits) if s in short else 0,
            "reasons": _reasons(names, short[s].refusals) if s in short else [],
        }
        for s, (pk, learner) in enumerate(zip(data.student_ids, data.students, strict=True))
    ]
    students.sort(key=lambda one: (not one["short"], -one["missing"]))
    full = Counter(r.course for one in short.values() for r in one.refusals if r.reason == "full")
    result = {
        "plan": plan.name,
        "students": len(students),
        "served": len(students) - len(short),
        "fell_short": len(short),
        "places": sum(map(len, found.timetable.enrollments)),
        "unplaced": len(found.timetable.unplaced),
        "mean_credits": round(sum(found.credits) / len(students), 1),
        "full_courses": [
            {"course": names.course(course), "students": count}
            for course, count in full.most_common(MOST_FULL_COURSES)
        ],
    }
    return result, {"students": students}


def _reasons(names: Names, refusals: Sequence[Refusal]) -> list[Stored]:
    """Courses that were refused for the same reason share a sentence."""
    sentences = {
        "full": _("Full: %(courses)s."),
        "clash": _("Free places only at the times of %(others)s: %(courses)s."),
        "prerequisite": _("Needs a pass in %(others)s: %(courses)s."),
        "unscheduled": _("No section in the timetable: %(courses)s."),
    }
    alike = defaultdict(list)
    for one in sorted(refusals, key=lambda one: list(sentences).index(one.reason)):
        alike[one.reason, one.others].append(one.course)
    return [
        {
            "reason": reason,
            "courses": [names.course(course)["code"] for course in courses],
            "words": sentences[reason]
            % {"courses": names.codes(courses), "others": names.codes(others)},
        }
        for (reason, others), courses in alike.items()
    ]
