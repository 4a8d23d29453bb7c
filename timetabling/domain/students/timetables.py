"""Whose classes are shown: a subject's, a kept selection's or an account's own."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.http import Http404
from django.utils.translation import gettext as _

from timetabling.domain.releases.own import own_week
from timetabling.domain.roles import Visitor
from timetabling.domain.sheets.weeks import Meeting
from timetabling.domain.students.clashes import Clash, clashes_among, shared_dates
from timetabling.domain.students.handbook import Handbook, Kind
from timetabling.domain.students.programmes import COMPULSORY, notes_on, roles_of, section_counts
from timetabling.models import Change, Entry, Schedule, Selection, Subject
from timetabling.storage.rows import rows_of

GLANCE = 12  # a programme of no more classes is shown whole


@dataclass
class Shown:
    """`refs` are the classes whose changes matter, those that were cancelled included."""

    handbook: Handbook
    name: str
    entries: list[Entry]
    subject: Subject | None = None
    refs: list[int] = field(default_factory=list)
    notes: dict[int, list[str]] = field(default_factory=dict)
    sections: dict[int, int] = field(default_factory=dict)
    # Of a student, since the release before: the classes that they have joined and left.
    joined: list[Entry] = field(default_factory=list)
    left: list[Entry] = field(default_factory=list)
    can_narrow: bool = False
    narrowed: bool = False

    @property
    def is_one_persons(self) -> bool:
        return self.subject is None or self.subject.kind == Kind.INSTRUCTOR

    def clashes(self) -> list[Clash]:
        return clashes_among(self.handbook.release, self.entries) if self.is_one_persons else []

    def changes(self) -> list[Change]:
        """Those of all the releases so far, the latest first."""
        subject = self.subject
        return self.handbook.changes_to([f"{subject.kind}:{subject.ref}"] if subject else self.refs)

    def annotate(self, meetings: Iterable[Meeting]) -> None:
        clashing = defaultdict(list)
        for first, second, _dates in self.clashes():
            clashing[first.ref].append(second)
            clashing[second.ref].append(first)
        for meeting in meetings:
            entry = meeting.entry
            meeting.notes = self.notes.get(entry.ref, [])
            meeting.parallel = entry.ref in self.sections
            others = clashing[entry.ref]
            meeting.clashes = [e for e in others if shared_dates(entry, e) & meeting.dates]


def of_subject(handbook: Handbook, kind: str, ref: int, *, whole: bool = True) -> Shown:
    """Unless `whole`, a large programme shows only its compulsory courses."""
    subject = handbook.subjects.get((kind, ref))
    if subject is None:
        raise Http404(_("The published timetable does not have this."))
    entries, roles = subject.share_of(handbook.classes(subject.classes)), roles_of(subject)
    shown = Shown(handbook, subject.name, entries, subject)
    if roles:
        core = [e for e in entries if any(roles.get(c["id"]) == COMPULSORY for c in e.courses)]
        shown.sections = section_counts(handbook, roles)
        shown.notes = notes_on(entries, roles, shown.sections)
        is_long = len(entries) > GLANCE and kind != Kind.COHORT  # a school week is never cut
        shown.can_narrow = is_long and 0 < len(core) < len(entries)
        if shown.can_narrow and not whole:
            shown.entries, shown.narrowed = core, True
    return shown


def of_selection(handbook: Handbook, selection: Selection) -> Shown:
    entries = handbook.classes(selection.classes)
    return Shown(handbook, _("Personal timetable"), entries, refs=selection.classes)


def of_account(handbook: Handbook, user: Visitor) -> Shown:
    own = own_week(user, handbook.release)
    if own is None:
        raise Http404(_("This timetable has no classes of yours."))
    shown = Shown(handbook, _("My timetable"), handbook.classes(own.classes))
    if isinstance(own, Subject):
        shown.subject = own
        return shown
    release, present = handbook.release, set(own.classes)
    earlier = rows_of(
        Schedule, release__term=release.term_id, release__lt=release.pk, code=own.code
    )
    past = [one.classes for one in sorted(earlier, key=lambda one: -one.release_id)]
    shown.refs = [*present, *{ref for refs in past for ref in refs if ref not in handbook.entries}]
    if past:
        shown.joined = handbook.classes(present.difference(past[0]))
        shown.left = handbook.classes(set(past[0]) - present)
    return shown
