"""Showing a version to the public, going back to an earlier release, and withdrawing."""

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain import audit, history
from timetabling.domain.releases.mail import missing_mail_settings, queue_notices
from timetabling.domain.releases.proposals import Proposal, propose_restoring, propose_version
from timetabling.domain.sheets.layout import BATCH
from timetabling.models import Change, Notice, Release, Term, Timetable


def published() -> QuerySet[Release]:
    """For planning pages. What a visitor may see is in `visibility`."""
    return Release.objects.filter(current=True).order_by("-first_monday", "title")


@transaction.atomic
def publish_timetable(
    version: Timetable,
    by: User | None = None,
    *,
    accept_faults: bool = False,
    note: str = "",
    follows: int | None = None,
    revision: str = "",
    keep_past: bool = True,
) -> Release:
    """Freeze the version as its term's public timetable, in place of the one before.

    With `follows`, refuse unless that is the number of the term's latest release.
    With `revision`, refuse unless it would publish just what that preview showed.
    With `keep_past`, meetings before today stay as they were published.
    """
    term = _lock(version.term_id)
    if not (locked := Timetable.objects.select_for_update().filter(pk=version.pk).first()):
        raise InputError(_("%s was deleted in the meantime") % version, _("Choose another."))
    version = locked
    proposal = propose_version(version, keep_past=keep_past)
    if revision and revision != proposal.revision:
        raise InputError(
            _("%s or its term was changed in the meantime") % version,
            _("Check what would change now, and publish again."),
        )
    if proposal.faults and not accept_faults:
        raise InputError(
            _("This version has unplaced classes or broken hard rules (%d in all)")
            % proposal.faults,
            _("Solve again, or accept the faults to publish it as it is."),
        )
    return _issue(term, proposal, by, note, follows)


@transaction.atomic
def restore_release(
    release: Release,
    by: User | None = None,
    *,
    note: str = "",
    follows: int | None = None,
    keep_past: bool = True,
) -> Release:
    """Publish a copy of an earlier release, whatever has become of its version and its rooms."""
    term = _lock(release.term_id)
    if published().filter(pk=release.pk).exists():
        raise InputError(_("This release is the published one"), _("Choose an earlier one."))
    return _issue(term, propose_restoring(release, keep_past=keep_past), by, note, follows)


@transaction.atomic
def withdraw_timetable(term: Term, by: history.Author = None) -> None:
    _lock(term.pk)
    if release := published().filter(term=term).first():
        Release.objects.filter(pk=release.pk).update(current=False)
        label = _("Release %d withdrawn") % release.number
        history.record(term, by, "removed", release, label=label, rescores=False)
        audit.record(by, audit.Action.WITHDRAW, term, label)


def _lock(term_id: int) -> Term:
    """Edits wait, and those who publish at once take turns, each after the release before."""
    if term := Term.objects.select_for_update(no_key=True).filter(pk=term_id).first():
        return term
    raise InputError(_("The term was deleted in the meantime"), _("Nothing was published."))


def _issue(
    term: Term, proposal: Proposal, by: User | None, note: str, follows: int | None
) -> Release:
    if follows not in (None, proposal.follows):
        raise InputError(
            _("Release %d was published in the meantime") % proposal.follows,
            _("Check what would change now, and publish again."),
        )
    Release.objects.filter(term=term, current=True).update(current=False)
    release = proposal.edition.release
    release.number, release.note, release.created_by = proposal.follows + 1, note, by
    if proposal.previous:
        release.series = proposal.previous.series
    proposal.edition.save()
    for change in proposal.changes:
        change.release = release
    Change.objects.bulk_create(proposal.changes, BATCH)
    if (notices := proposal.affected.notices) and not missing_mail_settings():
        for notice in notices:
            notice.release = release
        Notice.objects.bulk_create(notices, BATCH)
        queue_notices(release)
    words = (
        _("Release %(number)d, restoring release %(restores)d")
        if release.restores
        else _("Release %(number)d, publishing %(version_name)s")
    )
    history.record(term, by, "added", release, label=words % vars(release), rescores=False)
    action = audit.Action.RESTORE if release.restores else audit.Action.PUBLISH
    audit.record(by, action, term, words % vars(release))
    return release
