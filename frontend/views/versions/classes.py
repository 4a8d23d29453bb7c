from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from frontend.views.common import (
    get_report,
    page_of,
    planners_write,
    refusal_shown,
    render_version,
    wants_part,
)
from frontend.views.versions.scoring import scored_first
from frontend.wording import CLASS_FILTERS
from solver.model.time import bits
from timetabling.domain.sheets.browsing import LOSSES, find_classes, find_findings, students_of
from timetabling.domain.versions.pins import pin_states, set_pin


@scored_first
def index(request: HttpRequest, pk: int) -> HttpResponse:
    report, only, query = get_report(pk), request.GET.get("only", ""), request.GET.get("q", "")
    page = page_of(request, find_classes(report, only, query))
    return render_version(
        request,
        "versions/class_table.html" if wants_part(request) else "versions/classes.html",
        report,
        page=page,
        pins=pin_states(report, page),
        filters=CLASS_FILTERS,
        losses=LOSSES,
        only=only,
        query=query,
    )


@scored_first
def detail(request: HttpRequest, pk: int, ref: int) -> HttpResponse:
    report = get_report(pk)
    entry = get_object_or_404(report.entries.prefetch_related("blockers__entries"), ref=ref)
    return render_version(
        request,
        "versions/class.html",
        report,
        entry=entry,
        in_term=report.version.term.classes.filter(pk=ref).first(),
        dates=[report.date_of(day) for day in bits(entry.real_dates)],
        students=students_of(report, entry),
        pin=pin_states(report, [entry]).get(ref),
        rules=find_findings(report, "rules").filter(entries=entry),
        conflicts=find_findings(report, "conflicts").filter(entries=entry),
    )


@planners_write
@require_POST
def pin(request: HttpRequest, pk: int, ref: int) -> HttpResponse:
    report, pinned = get_report(pk), "unpin" not in request.POST
    entry = get_object_or_404(report.entries, ref=ref)
    with refusal_shown(request):
        set_pin(request.user, report, entry, pinned=pinned)
        done = _("Later solves will keep %s here.") if pinned else _("Later solves may move %s.")
        messages.success(request, done % entry)
    return redirect("class", pk, ref)
