"""A release before it is made: what the preview shows is what publishing saves."""

from dataclasses import dataclass
from datetime import date

from timetabling.domain.dated.storing import read_dated
from timetabling.domain.problems import build_problem
from timetabling.domain.releases.differences import Differences
from timetabling.domain.releases.editions import Edition, copy_of, freeze
from timetabling.domain.releases.notices import Affected, find_affected
from timetabling.domain.releases.past import keep_the_past, past_ends
from timetabling.domain.releases.revisions import revision_of
from timetabling.domain.versions.judging import judge
from timetabling.models import Change, Release, Term, Timetable


@dataclass
class Proposal:
    """`previous` is the term's latest release, even if withdrawn: it is what people last saw."""

    edition: Edition
    previous: Release | None
    changes: list[Change]
    affected: Affected
    faults: int  # unplaced classes and broken hard rules
    today: date | None = None  # if the term has begun, and the two have a past in common
    keeps_past: bool = False

    @property
    def follows(self) -> int:
        return self.previous.number if self.previous else 0

    @property
    def revision(self) -> str:
        return revision_of(self.edition, self.faults)


def _propose(edition: Edition, keep_past: bool, faults: int = 0) -> Proposal:
    previous = Release.objects.filter(term=edition.release.term_id).first()
    if previous is None:
        return Proposal(edition, None, [], Affected([]), faults)
    old, today = copy_of(previous), past_ends(edition.release, previous)
    if today and keep_past:
        keep_the_past(edition, old, today)
    moved = Differences(old, edition)
    changes, affected = list(moved.changes.values()), find_affected(moved)
    return Proposal(edition, previous, changes, affected, faults, today, keep_past and bool(today))


def propose_version(version: Timetable, *, keep_past: bool = True) -> Proposal:
    built = build_problem(Term.objects.get(pk=version.term_id), as_of=version)
    timetable, dated = built.load(version), read_dated(version, built)
    faults = judge(built.problem, timetable, dated).hard
    return _propose(freeze(version, built, timetable, dated), keep_past, faults)


def propose_restoring(release: Release, *, keep_past: bool = True) -> Proposal:
    edition = copy_of(release)
    edition.release.restores = release.number
    return _propose(edition, keep_past)
