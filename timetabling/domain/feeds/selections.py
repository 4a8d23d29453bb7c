"""Keeping a personal timetable."""

from collections.abc import Iterable

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.roles import Visitor
from timetabling.models import FeedLink, Release, Selection, Subject

# In each term. Anyone can save one, so without these anyone could fill the database.
MOST_ANONYMOUS = 100_000
MOST_PER_ACCOUNT = 50


def may_change(user: Visitor, selection: Selection) -> bool:
    """A selection made without an account belongs to whoever has its key."""
    return selection.user_id in (None, user.pk)


def _require_own(user: Visitor, selection: Selection) -> None:
    if not may_change(user, selection):
        raise PermissionDenied(_("This timetable is someone else's. Save a copy of your own."))


def _require_room(term_id: int, owner: User | None) -> None:
    kept = Selection.objects.filter(term=term_id, user=owner).count()
    if owner and kept >= MOST_PER_ACCOUNT:
        raise InputError(
            _("You have saved %d timetables for this term") % kept, _("Change or delete one.")
        )
    if not owner and kept >= MOST_ANONYMOUS:
        raise InputError(
            _("No more timetables can be saved for this term without an account"),
            _("Sign in, or bookmark this page: its address holds your picks."),
        )


def save_selection(
    release: Release,
    user: Visitor,
    *,
    courses: Iterable[int],
    classes: Iterable[int],
    year: Subject | None = None,
    selection: Selection | None = None,
) -> Selection:
    """Make one, or overwrite `selection`. What the release does not hold is left out."""
    owner = user if isinstance(user, User) else None
    if selection is None:
        _require_room(release.term_id, owner)
    selection = selection or Selection(term_id=release.term_id, user=owner)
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
