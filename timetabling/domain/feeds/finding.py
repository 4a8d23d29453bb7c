"""From the address of a calendar to what it holds."""

from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256

from django.contrib.auth.models import AnonymousUser
from django.core.cache import cache
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from timetabling.domain.feeds.calendars import write_calendar
from timetabling.domain.releases.own import own_week
from timetabling.domain.roles import Visitor
from timetabling.domain.visibility import SignInNeededError, visible_release
from timetabling.models import FeedLink, Release, Selection, Subject

KEPT_SECONDS = 24 * 3600


@dataclass
class Feed:
    release: Release
    name: str
    classes: list[int]
    room: int | None = None  # whose calendar it is

    @cached_property
    def tag(self) -> str:
        """A release never changes, so these settle every byte."""
        parts = (self.release.series, self.release.created_at, self.name, sorted(self.classes))
        return sha256(repr((parts, self.room)).encode()).hexdigest()[:32]

    def content(self) -> bytes:
        if (content := cache.get(key := f"feed:{self.tag}")) is None:
            content = write_calendar(self.release, self.name, self.classes, self.room)
            cache.set(key, content, KEPT_SECONDS)
        return content


def _latest(term_id: int, kind: str, ref: int) -> Subject | None:
    """As the term's latest release to hold it has it."""
    subjects = Subject.objects.filter(sheet__release__term=term_id, kind=kind, ref=ref)
    return subjects.order_by("-sheet_id").first()


def _of_subject(release: Release, kind: str, ref: int) -> Feed:
    """One that has left the timetable has an empty calendar: an error would keep old events."""
    if (subject := _latest(release.term_id, kind, ref)) is None:
        raise Http404
    classes = subject.classes if subject.sheet_id == release.pk else []
    return Feed(release, subject.name, classes, ref if kind == Subject.Kind.ROOM else None)


def subject_feed(user: Visitor, term_id: int, kind: str, ref: int) -> Feed:
    return _of_subject(visible_release(user, term_id), kind, ref)


def secret_feed(secret: str) -> Feed:
    """The link's owner is the visitor, since a calendar program cannot sign in."""
    link = get_object_or_404(FeedLink.objects.select_related("user__profile"), secret=secret)
    if link.user and not link.user.is_active:
        raise Http404
    user = link.user or AnonymousUser()
    try:
        release = visible_release(user, link.term_id)
    except SignInNeededError:
        raise Http404 from None
    if link.kind == FeedLink.SELECTION:
        return Feed(release, _("My classes"), get_object_or_404(Selection, pk=link.ref).classes)
    if link.kind == FeedLink.OWN:
        week = own_week(user, release)
        return Feed(release, _("My timetable"), week.classes if week else [])
    return _of_subject(release, link.kind, link.ref)


def link_name(link: FeedLink) -> str:
    if link.kind == FeedLink.OWN:
        return _("My timetable")
    if link.kind == FeedLink.SELECTION:
        return _("My classes")
    subject = _latest(link.term_id, link.kind, link.ref)
    return subject.name if subject else ""
