"""The week view and its picker, for versions and for published timetables."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import mark_safe

from frontend.views.common import get_report, render_version, wants_part
from frontend.views.versions.scoring import scored_first
from timetabling.domain.sheets.browsing import classes_of, find_subjects, kinds_on
from timetabling.domain.sheets.weeks import arrange, mark_faults
from timetabling.domain.versions.pins import pin_states
from timetabling.models import Report, Sheet, Subject

LISTED = 250


def chosen_kind(request: HttpRequest, kinds: list[Subject.Kind], otherwise: str = "") -> str:
    wanted = (request.GET.get("kind"), otherwise, *kinds)
    return next((str(kind) for kind in wanted if kind in kinds), "")


def picker(request: HttpRequest, sheet: Sheet, kind: str) -> dict[str, Any]:
    query, troubled = request.GET.get("q", ""), bool(request.GET.get("troubled"))
    found = find_subjects(sheet, kind, query)
    found = found.filter(troubled=True) if troubled else found
    listed = list(found[:LISTED])
    unlisted = found.count() - LISTED if len(listed) == LISTED else 0
    return {
        "kind": kind,
        "query": query,
        "troubled": troubled,
        "subjects": listed,
        "unlisted": unlisted,
    }


def week_of(
    request: HttpRequest, sheet: Sheet, subject: Subject, otherwise: int | None = None
) -> dict[str, Any]:
    """`?week=` is a week's number or "all"."""
    numbers = {str(number): number for number in range(1, sheet.weeks + 1)}
    number = numbers.get(request.GET["week"]) if "week" in request.GET else otherwise
    entries = subject.share_of(classes_of(subject))
    return {
        "sheet": sheet,
        "subject": subject,
        "entries": entries,
        "unplaced": [entry for entry in entries if not entry.placed],
        "week": arrange(sheet, entries, number),
        "number": number,
        "mondays": [(n, sheet.date_of(7 * (n - 1))) for n in numbers.values()],
    }


def _grid(request: HttpRequest, report: Report, context: dict[str, Any]) -> str:
    own = {"report": report, "version": report.version, "keeps_week": request.GET.get("week")}
    return mark_safe(render_to_string("weeks/grid.html", context | own))


@scored_first
def of_version(request: HttpRequest, pk: int, kind: str = "", ref: int = 0) -> HttpResponse:
    report = get_report(pk)
    kinds = kinds_on(report)
    context = picker(request, report, chosen_kind(request, kinds, kind))
    context |= {"kinds": kinds, "base": reverse("week", args=[pk])}
    subject = get_object_or_404(report.subjects, kind=kind, ref=ref) if kind else None
    if wants_part(request):
        return render_version(request, "weeks/found.html", report, subject=subject, **context)
    if subject:
        context |= week_of(request, report, subject)
        mark_faults(context["week"], report, subject)
        context["pins"] = pin_states(report, context["entries"])
        context["grid"] = _grid(request, report, context)
    elif listed := context["subjects"]:
        first = next((one for one in listed if one.classes), listed[0])
        kept = {name: value for name, value in request.GET.items() if name != "kind"}
        return redirect(reverse("week", args=[pk, first.kind, first.ref], query=kept))
    return render_version(request, "versions/week.html", report, **context)
