"""Keeping a term's generated students in step with its curricula."""

import hashlib
from collections import Counter
from collections.abc import Callable
from contextlib import nullcontext
from typing import NamedTuple

from django.core.cache import cache
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from solver import InputError, enrollment
from solver.enrollment.shares import overlaps
from timetabling.models import Classification, Demand, SolveJob, Student, Term
from timetabling.snapshot.curricula import Curricula
from timetabling.snapshot.intakes import ALGORITHM, Plan, plan_of
from timetabling.snapshot.term import Snapshot, targets
from timetabling.storage.reading import read_curricula
from timetabling.storage.students import delete_unseated, replace_students


class Refreshed(NamedTuple):
    """Counts of classifications and combinations, then the whole term's students and F."""

    regenerated: int
    unchanged: int
    students: int
    distance: int


def current_students(term: Term) -> QuerySet[Student]:
    return term.students.filter(retired=False)


def stale_enrollments(term: Term) -> list[str]:
    """The names of what a refresh would regenerate, or else why it would fail."""
    if not _follows_curricula(term):
        return []
    # Many pages ask, and planning takes several times as long as reading what it depends on.
    snapshot = read_curricula(term.pk)
    tables = [list(map(tuple, rows)) for rows in vars(snapshot).values() if isinstance(rows, list)]
    key = f"stale:{get_language()}:{hashlib.sha256(repr(tables).encode()).hexdigest()}"
    return cache.get_or_set(key, lambda: _stale_names(snapshot)) or []


def _stale_names(snapshot: Snapshot) -> list[str]:
    try:
        plan = plan_of(snapshot)
    except InputError as error:
        return [error.cause]
    names = [f"{i.year.curriculum} {i.year.name}" for i in plan.intakes if i.stale]
    return [*names, _("deleted classifications and double majors")] if plan.orphans else names


def _follows_curricula(term: Term) -> bool:
    return term.curricula.exists() or current_students(term).filter(generated=True).exists()


def _plan(term: Term) -> Plan:
    return plan_of(read_curricula(term.pk)) if _follows_curricula(term) else Plan([], [], {})


def refresh_enrollments(
    term: Term,
    *,
    force: bool = False,
    seed: int = 0,
    algorithm: str = "auto",
    on_progress: Callable[[int, int], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
    before_commit: Callable[[Refreshed], None] = lambda _: None,
) -> Refreshed:
    """Regenerate what has changed, or with `force` everything. Cancelling stores nothing."""
    plan = _plan(term)
    chosen = [intake for intake in plan.intakes if force or intake.stale]
    results = enrollment.generate(
        [intake.year for intake in chosen],
        seed=seed,
        algorithm=ALGORITHM if algorithm == "auto" else algorithm,
        on_progress=on_progress,
        cancelled=cancelled,
    )
    made = {(i.classification_ids, i.fingerprint): r for i, r in zip(chosen, results, strict=True)}
    stored = []
    writes = bool(chosen or plan.orphans)
    with transaction.atomic() if writes else nullcontext():
        if writes:
            Term.objects.select_for_update().get(pk=term.pk)
            plan = _plan(term)  # what was edited meanwhile is left stale
            stored = [
                (intake, result)
                for intake in plan.intakes
                if (result := made.get((intake.classification_ids, intake.fingerprint)))
            ]
            replace_students(term, plan, stored)
            if not _is_being_solved(term):
                delete_unseated(term)
        distances = {intake.classification_ids: intake.row.distance or 0 for intake in plan.intakes}
        distances |= {intake.classification_ids: result.distance for intake, result in stored}
        students = current_students(term).filter(generated=True).count()
        unchanged = len(distances) - len(stored)
        refreshed = Refreshed(len(stored), unchanged, students, sum(distances.values()))
        before_commit(refreshed)
    return refreshed


def _is_being_solved(term: Term) -> bool:
    """Whether a solve may yet save a version that seats the students just retired."""
    before_loading = (SolveJob.Phase.COMPILING, SolveJob.Phase.ENROLLING)
    running = term.solves.filter(state=SolveJob.State.RUNNING)
    return running.exclude(phase__in=before_loading).exists()


def compare_overlaps(
    classification: Classification,
) -> tuple[enrollment.Targets, Counter[frozenset[str]]]:
    """The targets for its offered courses, and the overlaps among all its current students."""
    curricula = Curricula(read_curricula(classification.curriculum.term_id))
    heads, pairs = enrollment.targets(curricula.year(classification.pk))
    offered = heads.keys() & curricula.offering_ids.keys()
    wanted = enrollment.Targets(
        {course: count for course, count in heads.items() if course in offered},
        {pair: count for pair, count in pairs.items() if offered.issuperset(pair)},
    )
    demands = Demand.objects.filter(student__classifications=classification, student__retired=False)
    taken = targets(demands.values_list("student_id", "offering_id")).values()
    codes = ({curricula.codes.get(pk, "") for pk in offerings} for offerings in taken)
    return wanted, overlaps(courses & offered for courses in codes)
