"""A version's figures, and its conflicts by curriculum."""

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from frontend.views.common import get_report, page_of, render_version
from timetabling.domain import outcomes
from timetabling.models import Subject

FILTERS = {
    "": _("All"),
    "core": _("Compulsory and elective"),
    "optional": _("With an optional course"),
}
WORST = 5


def report(request: HttpRequest, pk: int) -> HttpResponse:
    report = get_report(pk)
    version, query, only = report.version, request.GET.get("q", ""), request.GET.get("only", "")
    others = {str(other.pk): other for other in version.term.timetables.exclude(pk=pk)}
    against = others.get(request.GET.get("against", "")) or outcomes.started_from(version)
    page = page_of(request, outcomes.find_conflicts(report, only, query))
    return render_version(
        request,
        "versions/report.html",
        report,
        figures=report.figures,
        others=others.values(),
        against=against,
        changes=outcomes.changes_since(against, version) if against else None,
        has_curricula=report.subjects.filter(kind=Subject.Kind.CLASSIFICATION).exists(),
        worst=outcomes.by_curriculum(outcomes.find_conflicts(report))[:WORST],
        page=page,
        rows=outcomes.with_entries(report, page),
        filters=FILTERS,
        only=only if only in FILTERS else "",
        query=query,
    )
