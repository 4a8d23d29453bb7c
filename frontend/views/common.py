"""What the views share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django_htmx.middleware import HtmxDetails

from solver import InputError
from timetabling.domain import access
from timetabling.domain.versions.reports import report_of
from timetabling.models import Report, Timetable

ROWS_PER_PAGE = 50
View = Callable[..., Any]


class Request(HttpRequest):
    """A request that has passed the sign-in check."""

    user: User


def open_to(audience: access.Audience) -> Callable[[View], View]:
    """Declare who may call a view. Without this, admins and planners read, and admins write."""

    def declare(view: View) -> View:
        @wraps(view)
        def declared(request: HttpRequest, *args: Any, **arguments: Any) -> HttpResponse:
            return view(request, *args, **arguments)

        vars(declared)["audience"] = audience  # frontend.middleware enforces it
        return declared

    return declare


admins_only = open_to(access.ADMINS_ONLY)
planners_write = open_to(access.PLANNERS_WRITE)
term_planners_write = open_to(access.TERM_PLANNERS_WRITE)
instructors_write = open_to(access.INSTRUCTORS_WRITE)
signed_in = open_to(access.SIGNED_IN)


def wants_part(request: HttpRequest) -> bool:
    """Whether htmx asks for a part of the page."""
    return bool(HtmxDetails(request))


def posted(request: HttpRequest) -> QueryDict | None:
    """The data for a form, which stays unbound until it is sent."""
    return request.POST if request.method == "POST" else None


def is_id(text: str) -> bool:
    """Whether it is a number that both databases can look up."""
    return text.isdecimal() and len(text) < 19


def asked_id(request: HttpRequest, name: str) -> int | None:
    text = request.GET.get(name, "")
    return int(text) if is_id(text) else None


@contextmanager
def refusal_shown(request: HttpRequest) -> Iterator[None]:
    """Show a verb's refusal as a message on the next page, and carry on after the block."""
    try:
        yield
    except InputError as error:
        messages.error(request, str(error))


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
