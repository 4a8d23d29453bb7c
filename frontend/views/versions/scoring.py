"""Telling a planner that a page has to wait for its version's score."""

from collections.abc import Iterable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from frontend.views.common import View, wants_part
from timetabling.domain.versions.rescoring import is_current
from timetabling.models import Timetable

QUICKLY_SCORED = 300  # classes
WAITED = "waited"


def scored_first(view: View) -> View:
    """For a view whose `pk` is a version's."""

    @wraps(view)
    def checked(request: HttpRequest, pk: int, **arguments: Any) -> HttpResponse:
        versions = Timetable.objects.filter(pk=pk).select_related("term", "report")
        return waiting_page(request, versions) or view(request, pk, **arguments)

    return checked


def waiting_page(request: HttpRequest, versions: Iterable[Timetable]) -> HttpResponse | None:
    """A page that says what is going on, and stays up while the browser asks for the real one."""
    if request.method != "GET" or wants_part(request) or getattr(request, WAITED, False):
        return None
    query = request.GET.copy()
    if query.pop(WAITED, None):
        vars(request).update({"GET": query, WAITED: True})  # keeps it out of the page's links
        return None
    for version in versions:
        if _is_slow(version):
            query[WAITED] = "1"
            address = f"{request.path}?{query.urlencode()}"
            context = {"version": version, "term": version.term, "address": address}
            headers = {"Refresh": f"0; url={address}", "Cache-Control": "no-store"}
            page = render(request, "versions/scoring.html", context)
            return HttpResponse(page.content, headers=headers)
    return None


def _is_slow(version: Timetable) -> bool:
    report = getattr(version, "report", None)
    return not (report and is_current(report)) and version.term.classes.count() > QUICKLY_SCORED
