"""A term's checks, the search for contradictions, and the class that a finding links to."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from frontend.views.common import Request, admins_only, page_of, wants_part
from frontend.views.watching import stops, watches
from timetabling.domain.checks.diagnosing import start_diagnosis
from timetabling.domain.checks.findings import check_term
from timetabling.domain.jobs.recovery import recover_abandoned
from timetabling.models import Diagnosis, Term
from timetabling.models.diagnoses import LONGEST_DIAGNOSIS


class DiagnosisForm(forms.ModelForm):
    class Meta:
        model = Diagnosis
        fields = ["seconds"]
        widgets = {"seconds": forms.NumberInput({"max": LONGEST_DIAGNOSIS})}


def index(request: HttpRequest, pk: int) -> HttpResponse:
    return _checks_page(request, get_object_or_404(Term, pk=pk), DiagnosisForm())


def _checks_page(request: HttpRequest, term: Term, form: DiagnosisForm) -> HttpResponse:
    recover_abandoned()
    faults = check_term(term)
    errors = sum(fault.error for fault in faults)
    context = {
        "term": term,
        "page": page_of(request, faults),
        "errors": errors,
        "warnings": len(faults) - errors,
        "job": term.diagnoses.first(),
        "form": form,
    }
    return render(request, "checks/index.html", context)


@admins_only
@require_POST
def start(request: Request, pk: int) -> HttpResponse:
    term, form = get_object_or_404(Term, pk=pk), DiagnosisForm(request.POST)
    if form.is_valid():
        return redirect("diagnosis", start_diagnosis(term, request.user, **form.cleaned_data).pk)
    return _checks_page(request, term, form)


@watches(Diagnosis)
def watch(request: HttpRequest, job: Diagnosis) -> HttpResponse:
    form = DiagnosisForm(initial={"seconds": job.seconds})
    template = "checks/progress.html" if wants_part(request) else "checks/diagnosis.html"
    return render(
        request, template, {"job": job, "term": job.term, "form": form, "section": "checks"}
    )


stop = admins_only(stops(Diagnosis, "diagnosis"))
