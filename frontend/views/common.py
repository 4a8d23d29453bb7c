"""What the views share."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django_htmx.middleware import HtmxDetails

from timetabling.domain.accounts import is_admin
from timetabling.domain.reports import report_of
from timetabling.models import Report, Timetable

ROWS_PER_PAGE = 50
View = Callable[..., HttpResponse]


class Request(HttpRequest):
    """A request that has passed the sign-in check."""

    user: User


def admins_only(view: View) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponse:
        if not is_admin(request.user):
            raise PermissionDenied
        return view(request, **arguments)

    return guarded


def wants_part(request: HttpRequest) -> bool:
    """Whether htmx asks for a part of the page."""
    return bool(HtmxDetails(request))


def page_of(request: HttpRequest, rows: QuerySet[Any] | list[Any]) -> Page[Any]:
    return Paginator(rows, ROWS_PER_PAGE).get_page(request.GET.get("page"))


def get_report(version_id: int) -> Report:
    versions = Timetable.objects.select_related("term", "report")
    return report_of(get_object_or_404(versions, pk=version_id))


def render_version(
    request: HttpRequest, template: str, report: Report, **context: Any
) -> HttpResponse:
    """Render one of the tabs of a version."""
    version = report.version
    release = version.releases.filter(current=True).first()
    shared = {"report": report, "version": version, "term": version.term, "release": release}
    return render(request, template, shared | context)
