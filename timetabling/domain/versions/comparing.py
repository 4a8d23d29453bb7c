"""Two versions side by side: the classes that moved, and whom that affects."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.dated.differences import changed_meetings, rooms_differ
from timetabling.domain.sheets.browsing import matching
from timetabling.domain.text import has_words
from timetabling.domain.versions.differences import Change, count_changes, differences, places_on
from timetabling.models import Entry, Report, Subject, Timetable

MOVE_FILTERS = {
    "time": (Change.TIME, Change.BOTH),
    "room": (Change.ROOM, Change.BOTH),
    "placed": (Change.PLACED,),
    "unplaced": (Change.UNPLACED,),
}


@dataclass(frozen=True)
class Moved:
    """An entry is None where a version's score is older than the class, or outlives it."""

    change: Change
    entry: Entry
    before: Entry | None
    after: Entry | None
    meetings: tuple[str, ...] = ()  # before and after, if some dates differ from the rest


@dataclass(frozen=True)
class Affected:
    """`classes` are the subject's own that moved. `swapped` it has in one version only."""

    kind: str
    ref: int
    name: str
    classes: frozenset[int] = frozenset()
    swapped: int = 0
    before: bool = False  # whether it has a week in that version
    after: bool = False


def usual_rival(version: Timetable) -> Timetable | None:
    """The version that it started from, or else the one before it, or else any other."""
    others = version.term.timetables.exclude(pk=version.pk)
    return started_from(version) or others.filter(pk__lt=version.pk).first() or others.last()


def started_from(version: Timetable) -> Timetable | None:
    if repair := getattr(version, "repair", None):
        return repair.job.version
    solve = getattr(version, "solve", None)
    return solve.start if solve else None


class Comparison:
    def __init__(self, before: Report, after: Report) -> None:
        if before.version.term_id != after.version.term_id:
            raise InputError(
                _("%s belongs to another term") % before, _("Compare versions of one term.")
            )
        self.before, self.after = before, after
        self.changed = differences(places_on(before), places_on(after))
        self.dated = _dated_changes(before, after)
        for ref, (kind, _was, _now) in self.dated.items():
            self.changed.setdefault(ref, kind)
        self.counts = count_changes(self.changed.values())

    def moves(self, only: str = "", query: str = "", of: Affected | None = None) -> list[Moved]:
        """In order of name. `only` is a key of MOVE_FILTERS, and `query` searches both versions."""
        wanted = MOVE_FILTERS.get(only, tuple(Change))
        refs = {ref for ref, change in self.changed.items() if change in wanted}
        refs &= of.classes if of else refs
        sheets = self.before, self.after
        if query:
            found = (matching(s.entries.all(), query).values_list("ref", flat=True) for s in sheets)
            refs &= {ref for some in found for ref in some}
        before, after = ({e.ref: e for e in s.entries.all() if e.ref in refs} for s in sheets)
        return [
            Moved(
                self.changed[ref],
                entry,
                before.get(ref),
                after.get(ref),
                self.dated.get(ref, ())[1:],
            )
            for ref, entry in (before | after).items()
        ]

    def affected(self, kind: str = "", query: str = "") -> list[Affected]:
        """Those with the most changes first."""
        return [a for a in self._affected if kind in ("", a.kind) and has_words(a.name, query)]

    def affected_counts(self) -> dict[str, int]:
        return {kind: len(self.affected(kind)) for kind in Subject.Kind.values}

    def one_affected(self, kind: str, ref: int) -> Affected:
        nobody = Affected(kind, ref, "")
        return next((a for a in self.affected(kind) if a.ref == ref), nobody)

    @cached_property
    def _affected(self) -> list[Affected]:
        before, after = _classes_by_subject(self.before), _classes_by_subject(self.after)
        moved, found = frozenset(self.changed), []
        for (kind, ref), (name, _classes) in (before | after).items():
            had, has = (side.get((kind, ref), ("", frozenset()))[1] for side in (before, after))
            # Only students change sections. A room's classes differ because they moved.
            swapped = max(len(had - has), len(has - had)) if kind == Subject.Kind.STUDENT else 0
            if (classes := moved & (had | has)) or swapped:
                sides = (kind, ref) in before, (kind, ref) in after
                found.append(Affected(kind, ref, name, classes, swapped, *sides))
        return sorted(found, key=lambda one: -len(one.classes) - one.swapped)


def _dated_changes(before: Report, after: Report) -> dict[int, tuple[Change, str, str]]:
    sheets = before, after
    listed = (s.entries.filter(parts__isnull=False).values_list("ref", flat=True) for s in sheets)
    refs = {ref for some in listed for ref in some}
    old, new = ({e.ref: e for e in s.entries.filter(ref__in=refs, placed=True)} for s in sheets)
    found = {}
    for ref in old.keys() & new.keys():
        sides = old[ref], before, new[ref], after
        for kind, was, now in changed_meetings(*sides):
            in_time = Change.BOTH if rooms_differ(*sides) else Change.TIME
            found[ref] = Change.ROOM if kind == kind.ROOM else in_time, was, now
    return found


def _classes_by_subject(report: Report) -> dict[tuple[str, int], tuple[str, frozenset[int]]]:
    rows = report.subjects.values_list("kind", "ref", "name", "classes")
    return {(kind, ref): (name, frozenset(classes)) for kind, ref, name, classes in rows}
