"""A term's releases, and what each one changed."""

from collections.abc import Iterable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django.views.decorators.vary import vary_on_headers

from frontend.forms.releases import ChangeFilter
from frontend.views.common import admins_only, page_of, refusal_shown, wants_part
from timetabling.domain.releases.changes import count_kinds, counted_releases
from timetabling.domain.releases.mail import count_notices, retry_notices
from timetabling.models import Change, Notice, Release, Subject, Term


def render_changes(
    request: HttpRequest,
    template: str,
    changes: list[Change],
    subjects: Iterable[Subject],
    **context: Any,
) -> HttpResponse:
    filters = ChangeFilter(request.GET, changes, subjects)
    context |= {"filters": filters, "page": page_of(request, filters.found())}
    context |= {"changed": len(changes), "kinds": count_kinds(changes), "section": "releases"}
    if wants_part(request):
        only_rows = request.headers.get("HX-Target") == "rows"
        template = "releases/rows.html" if only_rows else "releases/changes.html"
    return render(request, template, context)


def index(request: HttpRequest, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    page = page_of(request, counted_releases().filter(term=term))
    context = {"term": term, "page": page, "latest": term.timetables.first()}
    context["current"] = term.releases.filter(current=True).first()
    return render(request, "releases/index.html", context)


def _mail(release: Release) -> dict[str, Any]:
    troubled = release.notices.filter(state=Notice.State.FAILED).select_related("user")
    return {"release": release, "mail": count_notices(release), "failures": troubled[:20]}


@vary_on_headers("HX-Request", "HX-Target")
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    release = get_object_or_404(Release.objects.select_related("term", "created_by"), pk=pk)
    if request.headers.get("HX-Target") == "mail":
        return render(request, "releases/mail.html", _mail(release))
    changes, subjects = (
        list(release.changes.all()),
        release.subjects.only("kind", "ref", "name", "sheet"),
    )
    context = {"term": release.term, "before": release.number - 1, **_mail(release)}
    return render_changes(request, "releases/release.html", changes, subjects, **context)


@admins_only
@require_POST
def resend(request: HttpRequest, pk: int) -> HttpResponse:
    with refusal_shown(request):
        retry_notices(get_object_or_404(Release, pk=pk))
        messages.success(request, _("The messages that failed are queued again."))
    return redirect("release", pk)
