"""An import of any kind: its progress, its preview and its results."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from frontend.forms.imports import ImportOptionsForm
from frontend.import_results import report_rows, sheet_changes
from frontend.views.common import Request, admins_only, page_of, refusal_shown, wants_part
from frontend.views.watching import watches
from timetabling.domain.jobs.noticeboard import read_progress
from timetabling.exchange import jobs
from timetabling.models import ImportJob


@watches(ImportJob)
def watch(request: HttpRequest, job: ImportJob) -> HttpResponse:
    read_progress(job)
    rows = report_rows(job.report, job.term if job.applied else None) if job.report else []
    removed = [row.counts[-1] for row in rows] + [sheet["removed"] for sheet in job.changes]
    context = {
        "job": job,
        "term": job.term,
        "section": "spreadsheets" if job.kind == job.Kind.SPREADSHEETS else "term",
        "page": page_of(request, job.mistakes),
        "sheets": sheet_changes(job),
        "rows": rows,
        "removed": sum(removed),
        "orders": ImportJob.DateOrder.choices,
    }
    name = "progress" if wants_part(request) else "watch"
    return render(request, f"imports/{name}.html", context)


@admins_only
@require_POST
def check(request: HttpRequest, pk: int) -> HttpResponse:
    """Preview again, changing only the options that were sent."""
    job, form = get_object_or_404(ImportJob, pk=pk), ImportOptionsForm(request.POST)
    for errors in form.errors.values():
        messages.error(request, str(errors[0]))
    given = {name: value for name, value in form.cleaned_data.items() if name in request.POST}
    with refusal_shown(request):
        jobs.preview_again(job, **given)
    return redirect("import", pk)


@admins_only
@require_POST
def apply(request: Request, pk: int) -> HttpResponse:
    with refusal_shown(request):
        jobs.apply_import(get_object_or_404(ImportJob, pk=pk), request.user)
    return redirect("import", pk)


@admins_only
@require_POST
def stop(_request: HttpRequest, pk: int) -> HttpResponse:
    jobs.cancel_import(get_object_or_404(ImportJob, pk=pk))
    return redirect("import", pk)
