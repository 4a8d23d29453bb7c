"""Watching and stopping a step, and acting on its result."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from frontend.views.common import Request, refusal_shown, wants_part
from frontend.views.watching import watches
from timetabling.domain.jobs.lifecycle import stop_job
from timetabling.domain.phased.finding import find_rows
from timetabling.domain.phased.remedies import apply_remedy
from timetabling.exchange.allocations import download_students
from timetabling.models import PhasedJob


def _to_its_page(job: PhasedJob) -> HttpResponse:
    return redirect(f"phased-{job.step}", job.term_id)


@watches(PhasedJob)
def watch(request: HttpRequest, job: PhasedJob) -> HttpResponse:
    if wants_part(request):
        return render(request, "phased/progress.html", {"running": job})
    return _to_its_page(job)


@require_POST
def stop(request: HttpRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(PhasedJob, pk=pk)
    stop_job(job)
    return _to_its_page(job)


@require_POST
def apply(request: Request, pk: int) -> HttpResponse:
    job, number = get_object_or_404(PhasedJob, pk=pk), request.POST.get("remedy", "")
    with refusal_shown(request):
        done = apply_remedy(request.user, job, int(number[:9]) if number.isdecimal() else 0)
        messages.success(request, _("The remedy is applied, and its plan is %s.") % done.version)
    return _to_its_page(job)


def download(request: HttpRequest, pk: int) -> HttpResponse:
    job, short = get_object_or_404(PhasedJob, pk=pk), request.GET.get("only") == "short"
    rows = find_rows(job, "students", request.GET.get("q", ""), short=short)
    return download_students(rows).as_response()
