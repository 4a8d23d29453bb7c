"""From the address of a calendar to what it holds."""

from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256

from django.contrib.auth.models import AnonymousUser, User
from django.http import Http404
from django.utils.translation import gettext as _

from timetabling.domain.feeds.calendars import write_calendar
from timetabling.domain.releases.own import own_week
from timetabling.domain.roles import Visitor
from timetabling.domain.students.handbook import Handbook, handbook_at, visible_handbook
from timetabling.domain.visibility import SignInNeededError, visible_stamp
from timetabling.models import FeedLink, Profile, Selection, Subject
from timetabling.storage.rows import row_of


@dataclass
class Feed:
    handbook: Handbook
    name: str
    classes: list[int]
    room: int | None = None  # whose calendar it is
    private: bool = True

    @cached_property
    def tag(self) -> str:
        """A release never changes, so these settle every byte."""
        release = self.handbook.release
        parts = (release.series, release.created_at, self.name, sorted(self.classes), self.room)
        return sha256(repr(parts).encode()).hexdigest()[:32]

    def content(self) -> bytes:
        entries = self.handbook.classes(self.classes)
        if self.room is not None:
            entries = [entry.in_room(self.room) for entry in entries]
        return write_calendar(self.handbook.release, self.name, entries)


def _latest(term_id: int, kind: str, ref: int) -> Subject | None:
    """As the term's latest release to hold it has it."""
    subjects = Subject.objects.filter(sheet__release__term=term_id, kind=kind, ref=ref)
    return subjects.order_by("-sheet_id").first()


def _of_subject(handbook: Handbook, kind: str, ref: int, *, private: bool = True) -> Feed:
    """One that has left the timetable has an empty calendar: an error would keep old events."""
    present = handbook.subjects.get((kind, ref))
    if (subject := present or _latest(handbook.release.term_id, kind, ref)) is None:
        raise Http404
    room = ref if kind == Subject.Kind.ROOM else None
    return Feed(handbook, subject.name, subject.classes if present else [], room, private)


def subject_feed(user: Visitor, term_id: int, kind: str, ref: int) -> Feed:
    stamp = visible_stamp(user, term_id)
    return _of_subject(handbook_at(stamp), kind, ref, private=stamp.requires_sign_in)


def secret_feed(secret: str) -> Feed:
    """The link's owner is the visitor, since a calendar program cannot sign in."""
    if (link := row_of(FeedLink, secret=secret)) is None:
        raise Http404
    user = _owner(link)
    try:
        handbook = visible_handbook(user, link.term_id)
    except SignInNeededError:
        raise Http404 from None
    if link.kind == FeedLink.SELECTION:
        if (selection := row_of(Selection, id=link.ref)) is None:
            raise Http404
        return Feed(handbook, _("My classes"), selection.classes)
    if link.kind == FeedLink.OWN:
        week = own_week(user, handbook.release)
        return Feed(handbook, _("My timetable"), week.classes if week else [])
    return _of_subject(handbook, link.kind, link.ref)


def _owner(link: FeedLink) -> Visitor:
    if link.user_id is None:
        return AnonymousUser()
    user = row_of(User, id=link.user_id)
    if not (user and user.is_active):
        raise Http404
    if profile := row_of(Profile, user_id=user.pk):
        user.profile = profile
    return user


def link_name(link: FeedLink) -> str:
    if link.kind == FeedLink.OWN:
        return _("My timetable")
    if link.kind == FeedLink.SELECTION:
        return _("My classes")
    subject = _latest(link.term_id, link.kind, link.ref)
    return subject.name if subject else ""
