"""Two versions side by side."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from frontend.score_rows import side_by_side
from frontend.views.common import get_report, page_of, render_version
from frontend.views.versions.scoring import scored_first, waiting_page
from timetabling.domain.versions.comparing import Comparison, usual_rival
from timetabling.domain.versions.reports import report_of
from timetabling.domain.versions.rescoring import summary_of

FILTERS = {
    "": _("All"),
    "time": _("Time"),
    "room": _("Room"),
    "placed": _("Newly placed"),
    "unplaced": _("No longer placed"),
}


@scored_first
def compare(request: HttpRequest, pk: int) -> HttpResponse:
    report = get_report(pk)
    version = report.version
    others = {str(other.pk): other for other in version.term.timetables.exclude(pk=pk)}
    against = others.get(request.GET.get("against", "")) or usual_rival(version)
    if against is None:
        return render_version(request, "versions/compare.html", report)
    if waiting := waiting_page(request, [against]):
        return waiting
    comparison = Comparison(report_of(against), report)
    return render_version(
        request,
        "versions/compare.html",
        report,
        others=others.values(),
        against=against,
        before=comparison.before,
        changes=comparison.counts,
        rows=side_by_side(summary_of(comparison.before), summary_of(report), against.pk, pk),
        affected=comparison.affected_counts(),
        **_listed(request, comparison),
    )


def _listed(request: HttpRequest, comparison: Comparison) -> dict[str, Any]:
    """`?kind=` lists who is affected, and with `?of=` the moved classes of one of them."""
    only, query, kind = (request.GET.get(name, "") for name in ("only", "q", "kind"))
    of = {str(one.ref): one for one in comparison.affected(kind)}.get(request.GET.get("of", ""))
    if kind in comparison.affected_counts() and not of:
        page = page_of(request, comparison.affected(kind, query))
        return {"kind": kind, "query": query, "page": page}
    return {
        "page": page_of(request, comparison.moves(only, query, of)),
        "of": of,
        "filters": FILTERS,
        "only": only if only in FILTERS else "",
        "query": query,
    }
