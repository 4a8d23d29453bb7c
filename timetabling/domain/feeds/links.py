"""Secret links to calendars. Each account has its own, so one can be stopped without the rest."""

from typing import Any

from django.contrib.auth.models import User
from django.http import Http404
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from timetabling.domain.releases.own import own_week
from timetabling.domain.roles import Visitor
from timetabling.domain.visibility import SignInNeededError
from timetabling.models import FeedLink, Release, Selection, Subject
from timetabling.models.feeds import new_secret

Target = Subject | Selection | None  # None is the user's own timetable


def _identity(release: Release, user: Visitor, target: Target) -> dict[str, Any]:
    if isinstance(target, Subject):
        kind, ref = target.kind, target.ref
    else:
        kind, ref = (FeedLink.SELECTION, target.pk) if target else (FeedLink.OWN, 0)
    owner = user if isinstance(user, User) else None
    return {"term_id": release.term_id, "user": owner, "kind": kind, "ref": ref}


def needs_link(release: Release, target: Target) -> bool:
    return release.term.requires_sign_in or not isinstance(target, Subject)


def link_path(link: FeedLink) -> str:
    return reverse("secret-feed", args=[link.secret])


def feed_path(release: Release, user: Visitor, target: Target = None) -> str | None:
    """The calendar's address, or None if it needs a secret link that has not been made."""
    if isinstance(target, Subject) and not needs_link(release, target):
        return reverse("feed", args=[release.term_id, target.kind, target.ref])
    link = FeedLink.objects.filter(**_identity(release, user, target)).first()
    return link_path(link) if link else None


def make_link(release: Release, user: Visitor, target: Target = None) -> FeedLink:
    """The user's link to this calendar, which is made if there is none."""
    anonymous_will_do = isinstance(target, Selection) and not release.term.requires_sign_in
    if not (user.is_authenticated or anonymous_will_do):
        raise SignInNeededError(_("Sign in to get a link to this calendar."))
    if target is None and own_week(user, release) is None:
        raise Http404(_("This timetable has no classes of yours."))
    return FeedLink.objects.get_or_create(**_identity(release, user, target))[0]


def revoke_link(release: Release, user: Visitor, target: Target = None) -> None:
    FeedLink.objects.filter(**_identity(release, user, target)).delete()


def renew_link(release: Release, user: Visitor, target: Target = None) -> FeedLink:
    return change_secret(make_link(release, user, target))


def change_secret(link: FeedLink) -> FeedLink:
    link.secret, link.created_at = new_secret(), timezone.now()
    link.save(update_fields=["secret", "created_at"])
    return link
