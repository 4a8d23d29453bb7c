"""Generating students from the curricula."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from frontend.forms.curricula import GenerateForm
from frontend.forms.versions import SolveForm
from frontend.views.common import Request, admins_only, wants_part
from frontend.views.watching import stops, watches
from timetabling.domain.curricula.enrolling import start_enrolling
from timetabling.domain.curricula.enrollments import current_students, stale_enrollments
from timetabling.domain.jobs.recovery import recover_abandoned
from timetabling.models import EnrollJob, Term


def generation_state(term: Term) -> dict[str, Any]:
    recover_abandoned()
    return {
        "has_curricula": term.curricula.exists(),
        "stale": stale_enrollments(term),
        "generating": term.enroll_jobs.filter(state__in=EnrollJob.ACTIVE).last(),
        "generated": current_students(term).filter(generated=True).count(),
    }


@admins_only
@require_POST
def start(request: Request, pk: int) -> HttpResponse:
    term, form = get_object_or_404(Term, pk=pk), GenerateForm(request.POST)
    if form.is_valid():
        return redirect("generation", start_enrolling(term, request.user, **form.options).pk)
    for field in form:
        for error in field.errors:
            messages.error(request, f"{field.label}: {error}")
    return redirect("curricula", pk)


@watches(EnrollJob)
def watch(request: HttpRequest, job: EnrollJob) -> HttpResponse:
    context = {"job": job, "term": job.term}
    if wants_part(request):
        return render(request, "curricula/progress.html", context)
    return render(request, "curricula/watch.html", context | {"form": SolveForm(job.term)})


stop = admins_only(stops(EnrollJob, "generation"))
