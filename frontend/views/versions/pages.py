from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from frontend.forms.versions import RenameForm
from frontend.views.common import (
    admins_only,
    get_report,
    page_of,
    posted,
    refusal_shown,
    render_version,
)
from frontend.views.versions.scoring import scored_first
from frontend.wording import (
    CONFLICT_FILTERS,
    RULE_FILTERS,
    SATISFACTIONS,
    WALK_FILTERS,
    criteria_rows,
)
from solver import InputError
from timetabling.domain.sheets.browsing import find_classes, find_findings
from timetabling.domain.terms.managing import delete_version, rename_version
from timetabling.domain.versions.walks import count_walks
from timetabling.exchange.downloads import download_solution
from timetabling.models import Timetable

PREVIEW = 5


@scored_first
def overview(request: HttpRequest, pk: int) -> HttpResponse:
    report = get_report(pk)
    walks = count_walks(report)
    return render_version(
        request,
        "versions/overview.html",
        report,
        criteria=criteria_rows(report),
        satisfactions=[
            (name, label, report.figures[f"{name}_satisfaction"])
            for name, label in SATISFACTIONS.items()
        ],
        walks=[(name, label, walks[name]) for name, label in WALK_FILTERS.items()],
        has_curricula=report.curriculum_conflicts.exists(),
        unplaced=find_classes(report, "unplaced")[:PREVIEW],
        broken=find_findings(report, "broken")[:PREVIEW],
        conflicts=find_findings(report, "conflicts")[:PREVIEW],
        penalised=find_findings(report, "penalised")[:PREVIEW],
    )


def _findings(request: HttpRequest, pk: int, template: str, filters: dict) -> HttpResponse:
    report, only = get_report(pk), request.GET.get("only", "")
    only = only if only in filters else next(iter(filters))
    page = page_of(request, find_findings(report, only))
    return render_version(request, template, report, page=page, filters=filters, only=only)


@scored_first
def conflicts(request: HttpRequest, pk: int) -> HttpResponse:
    return _findings(request, pk, "versions/conflicts.html", CONFLICT_FILTERS)


@scored_first
def rules(request: HttpRequest, pk: int) -> HttpResponse:
    return _findings(request, pk, "versions/rules.html", RULE_FILTERS)


def download(request: HttpRequest, pk: int) -> HttpResponse:
    with refusal_shown(request):
        return download_solution(get_object_or_404(Timetable, pk=pk)).as_response()
    return redirect("version", pk)


@admins_only
@scored_first
def rename(request: HttpRequest, pk: int) -> HttpResponse:
    report = get_report(pk)
    form = RenameForm(posted(request), initial={"name": report.version.name})
    if form.is_valid():
        rename_version(report.version, form.cleaned_data["name"])
        return redirect("version", pk)
    return render_version(request, "versions/rename.html", report, form=form)


@admins_only
@scored_first
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    report = get_report(pk)
    version = report.version
    if request.method == "POST":
        try:
            delete_version(version)
        except InputError as error:
            messages.error(request, str(error))
            return redirect("version", pk)
        messages.success(request, _("%s has been deleted.") % version)
        return redirect("term", version.term_id)
    return render_version(request, "versions/delete.html", report)
