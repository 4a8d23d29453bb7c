"""A version whose term has been edited: the edits, and what no longer holds."""

from django.db.models import Q
from django.http import HttpRequest, HttpResponse

from frontend.score_rows import side_by_side
from frontend.views.common import get_report, page_of, render_version
from frontend.views.history import lines_of
from frontend.views.versions.scoring import scored_first
from timetabling.domain.curricula.outcomes import predates_students
from timetabling.domain.sheets.browsing import find_classes, find_findings
from timetabling.domain.versions.rescoring import count_damage, edits_since_made, summary_of

LISTED = 20


@scored_first
def index(request: HttpRequest, pk: int) -> HttpResponse:
    report = get_report(pk)
    page, caused, before = page_of(request, edits_since_made(report)), Q(by_edit=True), None
    if page and report.before_edits:
        before = side_by_side(report.before_edits, summary_of(report), None, pk)
    damage = count_damage(report)
    unplaced = find_classes(report, "unplaced").filter(blockers__by_edit=True).distinct()
    return render_version(
        request,
        "versions/edits_since.html",
        report,
        page=page,
        lines=lines_of(list(page)),
        rows=before,
        damage=damage,
        already=report.broken - damage["broken"],
        other_students=predates_students(report),
        unplaced=unplaced[:LISTED],
        **{
            only: find_findings(report, only).filter(caused)[:LISTED]
            for only in ("broken", "penalised", "conflicts")
        },
    )
