"""Describing a disruption, watching its repair, and applying a point of the curve."""

from typing import Any

from django.contrib import messages
from django.forms import BaseForm
from django.forms.utils import ErrorDict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from frontend.chart import Choice, trade_off
from frontend.editing.forms import reporting
from frontend.forms.repairs import HappeningForm, RepairForm, initial_of, posted_parts
from frontend.views.common import Request, admins_only, asked_id, page_of, wants_part
from frontend.views.watching import stops, watches
from solver import InputError
from timetabling.domain.dated.today import usual_since
from timetabling.domain.jobs.recovery import recover_abandoned
from timetabling.domain.repairs.applying import apply_point, edits_since, records_of, why_outdated
from timetabling.domain.repairs.happenings import Happening, Kind, checked
from timetabling.domain.repairs.running import start_repair, usual_version
from timetabling.models import RepairJob, Term


def index(request: HttpRequest, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    recover_abandoned()
    jobs = term.repairs.select_related("version").prefetch_related("drafts__version")
    context = {"term": term, "page": page_of(request, jobs), "version": usual_version(term)}
    return render(request, "repairs/index.html", context)


def _blank(request: HttpRequest, term: Term) -> tuple[RepairForm, list[HappeningForm]]:
    """`?version=` chooses the version, and `?again=` fills in an earlier repair."""
    earlier = term.repairs.filter(pk=asked_id(request, "again") or 0).first()
    named = term.timetables.filter(pk=asked_id(request, "version") or 0).first()
    version = named or (earlier and earlier.version)
    since = usual_since(term)
    if earlier and earlier.since:
        since = max(earlier.since, since or earlier.since)
    initial = {"version": version or usual_version(term), "since": since}
    happenings = map(Happening.read, earlier.happenings if earlier else ())
    return RepairForm(term, initial=initial), [
        HappeningForm(term, one.kind, initial=initial_of(one), prefix=f"p{n}")
        for n, one in enumerate(happenings)
    ]


def _start(request: Request, form: Any, parts: list[HappeningForm]) -> RepairJob | None:
    if not all([one.is_valid() for one in (form, *parts)]):  # noqa: C419  each shows its errors
        return None
    options, happenings = dict(form.cleaned_data), []
    for part in parts:
        with reporting(part):
            happenings.append(checked(part.happening(), options["version"], options["since"]))
    if len(happenings) == len(parts):
        with reporting(form):
            return start_repair(by=request.user, happenings=happenings, **options)
    return None


@admins_only
def new(request: Request, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    if request.method != "POST":
        form, parts = _blank(request, term)
    else:
        form, parts = RepairForm(term, request.POST), posted_parts(term, request.POST)
        if {"add", "remove"} & request.POST.keys():
            for unfinished in (form, *parts):
                _keep_quiet(unfinished)
        elif job := _start(request, form, parts):
            return redirect("repair", job.pk)
    context = {"term": term, "form": form, "parts": parts, "kinds": Kind.choices}
    return render(request, "repairs/new.html", context)


def _keep_quiet(form: BaseForm) -> None:
    vars(form)["_errors"] = ErrorDict()


def _changes_words(count: int) -> str:
    return ngettext("%d change", "%d changes", count) % count


def _proof(point: dict[str, Any]) -> str:
    if point["fewest_proven"]:
        return _("Proven fewest and cheapest") if point["cost_proven"] else _("Proven fewest")
    return _("Proven cheapest") if point["cost_proven"] else _("Best found")


@watches(RepairJob)
def watch(request: HttpRequest, job: RepairJob) -> HttpResponse:
    asked = request.GET.get("changes")
    chosen = next((p for p in job.points if str(p["changes"]) == asked), None)
    chosen = chosen or next(iter(job.points), None)
    choices = [
        Choice(
            point["changes"],
            point["total"],
            _changes_words(point["changes"]),
            f"?changes={point['changes']}",
            proven=point["cost_proven"],
            note=_proof(point),
            current=point is chosen,
        )
        for point in job.points
    ]
    context = {
        "job": job,
        "term": job.term,
        "section": "repairs",
        "point": chosen,
        "difference": chosen and chosen["total"] - job.cost_before,
        "curve": trade_off(choices, job.cost_before),
        "draft": chosen and job.drafts.filter(key=chosen["key"]).first(),
        "records": records_of(job),
        "outdated": why_outdated(job, chosen),
        "edits": edits_since(job),
    }
    template = "repairs/progress.html" if wants_part(request) else "repairs/watch.html"
    return render(request, template, context)


stop = stops(RepairJob, "repair")


@require_POST
def apply(request: Request, pk: int) -> HttpResponse:
    job = get_object_or_404(RepairJob, pk=pk)
    try:
        draft = apply_point(request.user, job, request.POST.get("key", ""))
    except InputError as refusal:
        messages.error(request, str(refusal))
        return redirect("repair", pk)
    messages.success(request, _("The repair is saved as this draft. Publish it to tell people."))
    return redirect("version", draft.pk)
