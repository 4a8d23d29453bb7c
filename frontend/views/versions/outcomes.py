"""What a version means for the curricula and the instructors."""

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from frontend.views.common import get_report, page_of, render_version
from frontend.views.versions.scoring import scored_first
from frontend.wording import WALK_FILTERS
from timetabling.domain.curricula import outcomes
from timetabling.domain.versions.walks import count_walks, find_walks

CURRICULUM_FILTERS = {
    "": _("All"),
    "core": _("Compulsory and elective"),
    "optional": _("With an optional course"),
}
WORST = 5


@scored_first
def curricula(request: HttpRequest, pk: int) -> HttpResponse:
    report, query, only = get_report(pk), request.GET.get("q", ""), request.GET.get("only", "")
    page = page_of(request, outcomes.find_conflicts(report, only, query))
    return render_version(
        request,
        "versions/curricula.html",
        report,
        worst=outcomes.by_curriculum(outcomes.find_conflicts(report))[:WORST],
        page=page,
        rows=outcomes.with_entries(report, page),
        filters=CURRICULUM_FILTERS,
        only=only if only in CURRICULUM_FILTERS else "",
        query=query,
    )


@scored_first
def walks(request: HttpRequest, pk: int) -> HttpResponse:
    report, query, only = get_report(pk), request.GET.get("q", ""), request.GET.get("only", "")
    counts = count_walks(report)
    return render_version(
        request,
        "versions/walks.html",
        report,
        page=page_of(request, find_walks(report, only, query)),
        filters={name: f"{label} ({counts[name]})" for name, label in WALK_FILTERS.items()},
        only=only if only in WALK_FILTERS else "all",
        query=query,
    )
