"""Scoring a version once, and storing what was found."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils import timezone

import solver
from solver import InputError
from timetabling.domain.dated.storing import read_dated
from timetabling.domain.moves.overrides import authors_of
from timetabling.domain.problems import TermProblem, build_problem
from timetabling.domain.sheets.layout import BATCH, Layout
from timetabling.domain.versions import findings
from timetabling.domain.versions.figures import count_conflicts, figures_of, losses_of
from timetabling.domain.versions.judging import judge
from timetabling.domain.versions.rescoring import (
    Blame,
    is_current,
    predates_moves,
    score_before_edits,
)
from timetabling.domain.versions.walks import walks_in
from timetabling.models import (
    CurriculumConflict,
    Entry,
    Finding,
    Loss,
    Report,
    Subject,
    Timetable,
    Walk,
)


def report_of(version: Timetable, *, rescore: bool = True) -> Report:
    """Return the stored report, writing it first if the version is new or has changed.

    Edits of the term count as a change. A list of versions has no time to `rescore`.
    """
    report = getattr(version, "report", None)
    if report and (not rescore or is_current(report)):
        return report
    version.refresh_from_db(fields=["updated_at"])
    read_at = timezone.now()
    try:
        built = build_problem(version.term, as_of=version)
    except InputError as error:
        if report is None or predates_moves(report):
            raise
        report.unscorable = str(error)  # the term's structure is broken
        return report
    return write_report(version, built, built.load(version), read_at)


def write_report(
    version: Timetable,
    built: TermProblem,
    timetable: solver.Timetable,
    read_at: datetime,
    blockers: findings.Blockers | None = None,
    lower_bound: float | None = None,
) -> Report:
    """`built` was read at `read_at`. The last two come from the solve that made the version."""
    dated = read_dated(version, built)
    problem, layout = built.problem, Layout(built, timetable, dated)
    score = judge(problem, timetable, dated)
    troubled = [v.classes for v in score.broken] + [c.classes for c in score.conflicts]
    summary, losses = _summary(problem, timetable, score), losses_of(problem, timetable, score)
    by_curriculum = layout.audiences.take_conflicts(score)
    reasons = findings.explained(built, timetable, blockers or {})
    with transaction.atomic():
        locked = Timetable.objects.select_for_update().get(pk=version.pk)
        earlier = getattr(locked, "report", None)
        if earlier and is_current(earlier):
            return earlier  # written by another request, while this one was scoring
        report = Report(
            **layout.calendar(),
            **summary,
            lower_bound=lower_bound,
            read_at=read_at,
            version_at=version.updated_at,
            made_at=earlier.made_at if earlier else min(read_at, _first_read(locked)),
            evictions=earlier.evictions if earlier else findings.evictions_in(built, reasons),
            before_edits=score_before_edits(earlier),
        )
        unmoved = locked.updated_at == version.updated_at  # or a new override would be lifted
        blame = Blame(authors_of(version, built, score.broken, lift=unmoved), earlier)
        if earlier:
            earlier.delete()
        report.version = version
        report.save()
        entries = layout.save_entries(report)
        layout.save_subjects(
            report,
            Subject.Kind,
            troubled_classes=frozenset(c for classes in troubled for c in classes),
            troubled_students=frozenset(s for found in score.conflicts for s in found.students),
        )
        found = [
            *findings.violations(built, score),
            *findings.conflicts(built, score),
            *findings.obstacles(built, reasons, report.evictions, entries),
        ]
        blame.mark(found, entries)
        _save_findings(report, found, entries)
        _save(report, CurriculumConflict, by_curriculum)
        _save(report, Walk, list(walks_in(built, timetable, entries)))
        Loss.objects.bulk_create((Loss(entry=entries[c], **losses[c]) for c in losses), BATCH)
    return report


def _first_read(version: Timetable) -> datetime:
    """A solve that was resumed has read the term more than once."""
    solve = getattr(version, "solve", None)
    return solve.read_at if solve and solve.read_at else version.created_at


def _summary(
    problem: solver.Problem, timetable: solver.Timetable, score: solver.Score
) -> dict[str, Any]:
    return {
        "total": score.total,
        "hard": score.hard,
        "classes": len(timetable.placements),
        "unplaced": len(timetable.unplaced),
        "criteria": [
            {"name": name, "cost": cost, "weight": getattr(problem.weights, name)}
            for name, cost in score.costs.items()
        ],
        "conflicts": count_conflicts(problem, score),
        "figures": asdict(figures_of(problem, timetable, score)),
    }


def _save(report: Report, model: Any, rows: Sequence[Finding | Walk | CurriculumConflict]) -> None:
    for row in rows:
        row.report = report
    model.objects.bulk_create(rows, BATCH)


def _save_findings(
    report: Report, found: Sequence[findings.Found], entries: Mapping[int, Entry]
) -> None:
    _save(report, Finding, [finding for finding, _ in found])
    link = Finding.entries.through
    links = (
        link(finding_id=finding.pk, entry_id=entries[c].pk)
        for finding, classes in found
        for c in set(classes)
    )
    link.objects.bulk_create(links, BATCH)
