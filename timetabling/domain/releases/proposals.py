"""A release before it is made: what the preview shows is what publishing saves."""

from dataclasses import dataclass

from timetabling.domain.dated.storing import read_dated
from timetabling.domain.judging import judge
from timetabling.domain.problems import build_problem
from timetabling.domain.releases.differences import Differences
from timetabling.domain.releases.editions import Edition, copy_of, freeze
from timetabling.domain.releases.notices import Affected, find_affected
from timetabling.domain.releases.revisions import revision_of
from timetabling.models import Change, Release, Term, Timetable


@dataclass
class Proposal:
    """`previous` is the term's latest release, even if withdrawn: it is what people last saw."""

    edition: Edition
    previous: Release | None
    changes: list[Change]
    affected: Affected
    faults: int  # unplaced classes and broken hard rules

    @property
    def follows(self) -> int:
        return self.previous.number if self.previous else 0

    @property
    def revision(self) -> str:
        return revision_of(self.edition, self.faults)


def _propose(edition: Edition, faults: int = 0) -> Proposal:
    previous = Release.objects.filter(term=edition.release.term_id).first()
    if previous is None:
        return Proposal(edition, None, [], Affected([]), faults)
    moved = Differences(copy_of(previous), edition)
    return Proposal(edition, previous, list(moved.changes.values()), find_affected(moved), faults)


def propose_version(version: Timetable) -> Proposal:
    built = build_problem(Term.objects.get(pk=version.term_id), as_of=version)
    timetable, dated = built.load(version), read_dated(version, built)
    faults = judge(built.problem, timetable, dated).hard
    return _propose(freeze(version, built, timetable, dated), faults)


def propose_restoring(release: Release) -> Proposal:
    edition = copy_of(release)
    edition.release.restores = release.number
    return _propose(edition)
