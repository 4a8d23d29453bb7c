"""Versions that edits of the term have overtaken, and what those edits broke."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from django.db.models import Count, Q, QuerySet

from timetabling.domain.sheets.layout import BATCH
from timetabling.domain.versions.findings import Found
from timetabling.models import Edit, Entry, Finding, Report, Timetable


def predates_edits(report: Report) -> bool:
    """Whether the term has been edited since the rows that were scored were read."""
    return _edits(report.version, report.read_at).exists()


def predates_moves(report: Report) -> bool:
    return report.version_at is None or report.version_at < report.version.updated_at


def is_current(report: Report) -> bool:
    return not predates_moves(report) and not predates_edits(report)


def edits_since_made(report: Report) -> QuerySet[Edit]:
    """The edits that can bear on the version, made since its solve or import read the term."""
    return _edits(report.version, report.made_at)


def count_damage(report: Report) -> dict[str, int]:
    """What edits have caused: broken and penalised rules, conflicts and unplaced classes."""
    return report.findings.filter(by_edit=True).aggregate(
        broken=Count("pk", filter=Q(kind=Finding.Kind.BROKEN)),
        penalised=Count("pk", filter=Q(kind=Finding.Kind.PENALISED)),
        conflicts=Count("pk", filter=Q(kind=Finding.Kind.CONFLICT)),
        unplaced=Count("blocks", distinct=True),
    )


def score_before_edits(earlier: Report | None) -> dict[str, Any] | None:
    """The last score that no edit had touched, which each report hands to the next."""
    if earlier is None:
        return None
    if edits_since_made(earlier).filter(at__lte=earlier.read_at).exists():
        return earlier.before_edits
    return summary_of(earlier)


def summary_of(report: Report) -> dict[str, Any]:
    names = "total", "hard", "unplaced", "criteria", "conflicts", "figures"
    return {name: getattr(report, name) for name in names}


def hand_down(version: Timetable, copy: Timetable) -> None:
    """Give a copy an outdated report, from which its first real one learns the version's past."""
    report = Report.objects.filter(version=version).first()
    if report is None:
        return
    known = list(report.findings.values("kind", "key", "by_edit"))
    report.pk = report.id = None
    report._state.adding = True
    report.version, report.version_at, report.lower_bound = copy, None, None
    report.save()
    Finding.objects.bulk_create((Finding(report=report, **row) for row in known), BATCH)


class Blame:
    """Tells what edits broke from what was broken already, or was broken by hand."""

    def __init__(self, overriders: Mapping[str, str], earlier: Report | None) -> None:
        self.overriders = overriders  # by a fault's message
        self.edited = earlier is not None and predates_edits(earlier)
        self.known = dict(earlier.findings.values_list("key", "by_edit") if earlier else ())
        self.stood: dict[int, Entry] = {}
        if earlier and self.edited and predates_moves(earlier):
            self.stood = {entry.ref: entry for entry in earlier.entries.all()}

    def mark(self, found: Iterable[Found], entries: Mapping[int, Entry]) -> None:
        for finding, classes in found:
            if finding.kind == Finding.Kind.BROKEN:  # no move breaks one without an override
                author = self.overriders.get(finding.message, "")
                by_hand = bool(author)
            else:
                concerned = [finding.blocks] if finding.blocks else [entries[c] for c in classes]
                author, by_hand = "", any(map(self._was_moved, concerned))
            finding.by_edit = self.known.get(finding.key, self.edited and not by_hand)
            finding.overridden_by = author

    def _was_moved(self, entry: Entry) -> bool:
        """Edits take rooms and dates from a class, but never give it others."""
        if entry.ref not in self.stood:
            return bool(self.stood) and entry.placed
        old = self.stood[entry.ref]
        return (
            (old.days, old.start, old.length) != (entry.days, entry.start, entry.length)
            or bool(entry.dates & ~old.dates)
            or not {room["id"] for room in entry.rooms} <= {room["id"] for room in old.rooms}
        )


def _edits(version: Timetable, since: datetime) -> QuerySet[Edit]:
    return Edit.objects.filter(term=version.term_id, rescores=True, at__gt=since)
