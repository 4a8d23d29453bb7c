"""Stored scores that edits of the term have overtaken."""

from collections.abc import Sequence

from solver import Blocker
from timetabling.models import Edit, Finding, Report


def predates_edits(report: Report) -> bool:
    """Whether the term has been edited since the rows that were scored were read."""
    read_at = report.created_at
    solve = getattr(report.version, "solve", None)
    if solve and solve.finished_at and read_at <= solve.finished_at:
        read_at = solve.created_at  # a solve scores what it read at its start
    return Edit.objects.filter(term=report.version.term_id, rescores=True, at__gt=read_at).exists()


def blockers_of(report: Report, class_ids: Sequence[int]) -> dict[int, list[Blocker]]:
    """Why the solve left classes unplaced, which scoring again cannot find out."""
    index = {pk: position for position, pk in enumerate(class_ids)}
    findings = report.findings.filter(kind=Finding.Kind.BLOCKER)
    found: dict[int, list[Blocker]] = {}
    for finding in findings.select_related("blocks").prefetch_related("entries"):
        if finding.blocks and finding.blocks.ref in index:
            others = tuple(index[e.ref] for e in finding.entries.all() if e.ref in index)
            blocker = Blocker(message=finding.message, classes=others, share=finding.amount or 0)
            found.setdefault(index[finding.blocks.ref], []).append(blocker)
    return found
