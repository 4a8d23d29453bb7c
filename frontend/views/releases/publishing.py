"""Publishing, restoring and withdrawing. Each shows what it would do first."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.core.cache import cache
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from frontend.forms.releases import PublishForm, ReleaseForm
from frontend.views.common import Request, admins_only, posted, wants_part
from frontend.views.releases.pages import render_changes
from frontend.views.versions.scoring import scored_first
from solver import InputError
from timetabling.domain.releases.changes import affected_subjects
from timetabling.domain.releases.mail import missing_mail_settings
from timetabling.domain.releases.proposals import Proposal, propose_restoring, propose_version
from timetabling.domain.releases.publishing import (
    publish_timetable,
    restore_release,
    withdraw_timetable,
)
from timetabling.domain.releases.staleness import staleness_of
from timetabling.domain.versions.reports import report_of
from timetabling.models import Release, Term, Timetable

KEPT_SECONDS = 1800


def _keeps_past(request: Request) -> bool:
    """It is part of the address, so that the preview and its form agree."""
    return request.GET.get("keep_past") != "false"


def _issue(request: Request, form: ReleaseForm, verb: Callable[..., Release]) -> Release | None:
    if form.is_valid():
        try:
            return verb(request.user, keep_past=_keeps_past(request), **form.cleaned_data)
        except InputError as error:
            form.add_error(None, str(error))
    return None


def _form(request: Request, kind: type[ReleaseForm] = ReleaseForm) -> ReleaseForm:
    return kind(posted(request))


def _preview(request: Request, template: str, proposal: Proposal, **context: Any) -> HttpResponse:
    context |= {
        "proposal": proposal,
        "missing": missing_mail_settings(),
        "before": proposal.follows,
    }
    return render_changes(request, template, proposal.changes, proposal.edition.subjects, **context)


def _preview_version(request: Request, version: Timetable, form: ReleaseForm) -> HttpResponse:
    """Comparing takes seconds, so the list's filters and pages reuse the last comparison."""
    last_edit = version.term.edits.values_list("pk", flat=True).first()
    keep_past = _keeps_past(request)
    key = f"preview:{version.pk}:{version.updated_at.timestamp()}:{last_edit}:{keep_past}"
    if wants_part(request) and (kept := cache.get(key)):
        return render_changes(request, "releases/changes.html", **kept)
    proposal, report = propose_version(version, keep_past=keep_past), report_of(version)
    subjects = [row for row, _n in affected_subjects(proposal.changes, proposal.edition.subjects)]
    cache.set(
        key,
        {"changes": proposal.changes, "subjects": subjects, "before": proposal.follows},
        KEPT_SECONDS,
    )
    context = {"version": version, "term": version.term, "report": report, "form": form}
    return _preview(
        request, "releases/publish.html", proposal, stale=staleness_of(report), **context
    )


@admins_only
@never_cache
@scored_first
def publish(request: Request, pk: int) -> HttpResponse:
    version, form = get_object_or_404(Timetable, pk=pk), _form(request, PublishForm)
    verb = partial(publish_timetable, version, accept_faults="accept_faults" in request.POST)
    if release := _issue(request, form, verb):
        messages.success(request, _("%s is published.") % version)
        # The first release has no changes and no mail to show.
        return (
            redirect("release", release.pk)
            if release.number > 1
            else redirect("term", version.term_id)
        )
    try:
        return _preview_version(request, version, form)
    except InputError as error:  # the term's structure is broken
        messages.error(request, str(error))
        return redirect("term", version.term_id)


@admins_only
@never_cache
def restore(request: Request, pk: int) -> HttpResponse:
    earlier, form = get_object_or_404(Release, pk=pk), _form(request)
    if release := _issue(request, form, partial(restore_release, earlier)):
        messages.success(request, _("Release %d is restored.") % earlier.number)
        return redirect("release", release.pk)
    context = {"release": earlier, "term": earlier.term, "form": form}
    proposal = propose_restoring(earlier, keep_past=_keeps_past(request))
    return _preview(request, "releases/restore.html", proposal, **context)


@admins_only
def withdraw(request: Request, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    if request.method == "POST":
        withdraw_timetable(term, request.user)
        messages.success(request, _("The timetable is no longer public."))
        return redirect("term", pk)
    return render(request, "releases/withdraw.html", {"term": term})
