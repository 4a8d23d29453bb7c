"""Publishing, restoring and withdrawing. Each shows what it would do first."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from frontend.release_forms import ReleaseForm
from frontend.views.common import Request, admins_only
from frontend.views.releases import render_changes
from solver import InputError
from timetabling.domain.publishing import publish_timetable, restore_release, withdraw_timetable
from timetabling.domain.releases.mail import missing_mail_settings
from timetabling.domain.releases.proposals import Proposal, propose_restoring, propose_version
from timetabling.domain.releases.staleness import staleness_of
from timetabling.domain.reports import report_of
from timetabling.models import Release, Term, Timetable


def _issue(request: Request, form: ReleaseForm, verb: Callable[..., Release]) -> Release | None:
    if form.is_valid():
        try:
            return verb(request.user, **form.cleaned_data)
        except InputError as error:
            form.add_error(None, str(error))
    return None


def _form(request: Request) -> ReleaseForm:
    return ReleaseForm(request.POST if request.method == "POST" else None)


def _preview(request: Request, template: str, proposal: Proposal, **context: Any) -> HttpResponse:
    context |= {"proposal": proposal, "missing": missing_mail_settings()}
    return render_changes(request, template, proposal.changes, proposal.edition.subjects, **context)


@admins_only
@never_cache
def publish(request: Request, pk: int) -> HttpResponse:
    version, form = get_object_or_404(Timetable, pk=pk), _form(request)
    verb = partial(publish_timetable, version, accept_faults="accept_faults" in request.POST)
    if release := _issue(request, form, verb):
        messages.success(request, _("%s is published.") % version)
        # The first release has no changes and no mail to show.
        return (
            redirect("release", release.pk)
            if release.number > 1
            else redirect("term", version.term_id)
        )
    report = report_of(version)
    context = {"version": version, "term": version.term, "report": report, "form": form}
    context["stale"] = staleness_of(report)
    return _preview(request, "releases/publish.html", propose_version(version), **context)


@admins_only
@never_cache
def restore(request: Request, pk: int) -> HttpResponse:
    earlier, form = get_object_or_404(Release, pk=pk), _form(request)
    if release := _issue(request, form, partial(restore_release, earlier)):
        messages.success(request, _("Release %d is restored.") % earlier.number)
        return redirect("release", release.pk)
    context = {"release": earlier, "term": earlier.term, "form": form}
    return _preview(request, "releases/restore.html", propose_restoring(earlier), **context)


@admins_only
def withdraw(request: Request, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    if request.method == "POST":
        withdraw_timetable(term, request.user)
        messages.success(request, _("The timetable is no longer public."))
        return redirect("term", pk)
    return render(request, "releases/withdraw.html", {"term": term})
