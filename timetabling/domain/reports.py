"""Scoring a version once, and storing what was found."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict

from django.db import transaction

import solver
from solver import Breach, InputError
from solver.rules import KINDS
from timetabling.domain.figures import clashes_in, figures_of
from timetabling.domain.judging import judge
from timetabling.domain.problems import TermProblem, build_problem
from timetabling.domain.rescoring import blockers_of, predates_edits
from timetabling.domain.sheets import BATCH, Layout
from timetabling.models import CurriculumConflict, Entry, Finding, Report, Subject, Timetable

STUDENTS_NAMED = 20
Blockers = Mapping[int, Sequence[solver.Blocker]]
Found = tuple[Finding, Sequence[int]]


def report_of(version: Timetable, *, rescore: bool = True) -> Report:
    """Return the stored report, writing it first if the version is new or has changed.

    Edits of the term count as a change, unless a list of versions has no time to `rescore`.
    """
    report = getattr(version, "report", None)
    if report is None or report.created_at < version.updated_at:
        built = build_problem(version.term, as_of=version)
        report = write_report(version, built, built.load(version))
    elif rescore and predates_edits(report):
        # A term whose structure is broken cannot be scored, and its checks say why.
        with suppress(InputError):
            built = build_problem(version.term, as_of=version)
            blockers = blockers_of(report, built.class_ids)
            report = write_report(version, built, built.load(version), blockers)
    return report


def write_report(
    version: Timetable,
    built: TermProblem,
    timetable: solver.Timetable,
    blockers: Blockers | None = None,
) -> Report:
    score, layout = judge(built.problem, timetable), Layout(built, timetable)
    troubled = [v.classes for v in score.broken] + [c.classes for c in score.conflicts]
    figures = figures_of(built.problem, timetable, score)
    by_curriculum = layout.audiences.take_conflicts(score)
    with transaction.atomic():
        Timetable.objects.select_for_update().get(pk=version.pk)
        written = Report.objects.filter(version=version).first()
        if written and written.created_at >= version.updated_at and not predates_edits(written):
            return written  # by another request, while this one was scoring
        if written:
            written.delete()
        report = Report.objects.create(
            version=version,
            **layout.calendar(),
            total=score.total,
            hard=score.hard,
            classes=len(timetable.placements),
            unplaced=len(timetable.unplaced),
            criteria=[
                {"name": name, "cost": cost, "weight": getattr(built.problem.weights, name)}
                for name, cost in score.costs.items()
            ],
            conflicts=_count_conflicts(built.problem, score),
            figures=asdict(figures),
        )
        for conflict in by_curriculum:
            conflict.report = report
        CurriculumConflict.objects.bulk_create(by_curriculum, BATCH)
        entries = layout.save_entries(report)
        layout.save_subjects(
            report,
            Subject.Kind,
            troubled_classes=frozenset(c for classes in troubled for c in classes),
            troubled_students=frozenset(s for found in score.conflicts for s in found.students),
        )
        found = [
            *_violations(built.problem, score),
            *_conflicts(built, score),
            *_blockers(blockers or {}, entries),
        ]
        _save_findings(report, found, entries)
    return report


def _students_in(problem: solver.Problem, conflict: solver.StudentConflict) -> float:
    """A student counts in full, even where an optional course lessens the cost."""
    return sum(clash.seats for clash in clashes_in(problem, conflict))


def _count_conflicts(problem: solver.Problem, score: solver.Score) -> dict[str, float]:
    counts = dict.fromkeys(("all", "overlap", "distance", "hard", "avoidable"), 0.0)
    for conflict in score.conflicts:
        students = _students_in(problem, conflict)
        counts["all"] += students
        counts["distance" if conflict.by_distance else "overlap"] += students
        counts["avoidable" if conflict.avoidable else "hard"] += students
    return {name: round(count, 6) for name, count in counts.items()}


def _violations(problem: solver.Problem, score: solver.Score) -> Iterator[Found]:
    for item in score.broken:
        if item.breach != Breach.UNPLACED:
            yield Finding(kind=Finding.Kind.BROKEN, message=item.message), item.classes
    for item in sorted(score.penalised, key=lambda v: -(v.penalty or 0)):
        criterion = "instructor"
        if item.breach == Breach.RULE and item.subject is not None:
            criterion = KINDS[problem.rules[item.subject].kind].criterion
        kind = Finding.Kind.PENALISED
        finding = Finding(kind=kind, criterion=criterion, message=item.message, amount=item.penalty)
        yield finding, item.classes


def _conflicts(built: TermProblem, score: solver.Score) -> Iterator[Found]:
    for conflict in sorted(score.conflicts, key=lambda c: -c.weight):
        finding = Finding(
            kind=Finding.Kind.CONFLICT,
            criterion="student",
            amount=_students_in(built.problem, conflict),
            by_distance=conflict.by_distance,
            avoidable=conflict.avoidable,
            students=[
                {"id": built.student_ids[s], "name": built.problem.students[s].name}
                for s in conflict.students[:STUDENTS_NAMED]
            ],
        )
        yield finding, conflict.classes


def _blockers(blockers: Blockers, entries: Mapping[int, Entry]) -> Iterator[Found]:
    for index, reasons in blockers.items():
        for reason in reasons:
            finding = Finding(
                kind=Finding.Kind.BLOCKER,
                blocks=entries[index],
                message=reason.message,
                amount=reason.share,
            )
            yield finding, [c for c in reason.classes if c != index]


def _save_findings(report: Report, found: Sequence[Found], entries: Mapping[int, Entry]) -> None:
    for finding, _ in found:
        finding.report = report
    Finding.objects.bulk_create((finding for finding, _ in found), BATCH)
    link = Finding.entries.through
    links = (
        link(finding_id=finding.pk, entry_id=entries[c].pk)
        for finding, classes in found
        for c in set(classes)
    )
    link.objects.bulk_create(links, BATCH)
