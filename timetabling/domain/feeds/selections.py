"""Keeping a personal timetable."""

from collections.abc import Iterable

from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.roles import Visitor
from timetabling.models import FeedLink, Release, Selection, Subject

# In each term. Anyone can save one, so without these anyone could fill the database.
# A selection has at most one link without an account, so those are bounded too.
MOST_ANONYMOUS = 100_000
MOST_PER_ACCOUNT = 50


def may_change(user: Visitor, selection: Selection) -> bool:
    """A selection made without an account belongs to whoever has its key."""
    return selection.user_id in (None, user.pk)


def _require_own(user: Visitor, selection: Selection) -> None:
    if not may_change(user, selection):
        raise PermissionDenied(_("This timetable is someone else's. Save a copy of your own."))


def _origin(network: str) -> str:
    today = f"{timezone.localdate()} {network}"
    return salted_hmac("selection origin", today, algorithm="sha256").hexdigest()[:16]


def _require_room(term_id: int, owner: User | None, origin: str) -> None:
    instead = _("Sign in, or bookmark this page: its address holds your picks.")
    if origin and Selection.objects.filter(origin=origin).count() >= settings.ANONYMOUS_SAVES:
        raise InputError(_("Too many timetables were saved from your network today"), instead)
    kept = Selection.objects.filter(term=term_id, user=owner).count()
    if owner and kept >= MOST_PER_ACCOUNT:
        raise InputError(
            _("You have saved %d timetables for this term") % kept, _("Change or delete one.")
        )
    if not owner and kept >= MOST_ANONYMOUS:
        raise InputError(
            _("No more timetables can be saved for this term without an account"),
            instead,
        )


def save_selection(
    release: Release,
    user: Visitor,
    *,
    courses: Iterable[int],
    classes: Iterable[int],
    year: Subject | None = None,
    selection: Selection | None = None,
    network: str = "",
) -> Selection:
    """Make one, or overwrite `selection`. What the release does not hold is left out."""
    owner = user if isinstance(user, User) else None
    if selection is None:
        origin = "" if owner else _origin(network)
        _require_room(release.term_id, owner, origin)
        selection = Selection(term_id=release.term_id, user=owner, origin=origin)
    _require_own(user, selection)
    offered = release.subjects.filter(kind=Subject.Kind.COURSE)
    selection.courses = sorted(set(courses) & set(offered.values_list("ref", flat=True)))
    selection.classes = sorted(set(classes) & set(release.entries.values_list("ref", flat=True)))
    selection.year_kind, selection.year_ref = (year.kind, year.ref) if year else ("", None)
    selection.save()
    return selection


@transaction.atomic
def delete_selection(user: Visitor, selection: Selection) -> None:
    _require_own(user, selection)
    FeedLink.objects.filter(kind=FeedLink.SELECTION, ref=selection.pk).delete()
    selection.delete()
