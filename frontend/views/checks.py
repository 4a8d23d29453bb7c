"""A term's checks, the search for contradictions, and the class that a finding links to."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from frontend.views.common import Request, admins_only, page_of, wants_part
from frontend.views.watching import watches
from solver import InputError
from timetabling.domain.checks.diagnosing import start_diagnosis
from timetabling.domain.checks.findings import check_term
from timetabling.domain.checks.profiles import profile_of
from timetabling.domain.jobs import fail_abandoned, stop_job
from timetabling.models import Class, Diagnosis, Term
from timetabling.models.diagnoses import LONGEST_DIAGNOSIS


class DiagnosisForm(forms.ModelForm):
    class Meta:
        model = Diagnosis
        fields = ["seconds"]
        widgets = {"seconds": forms.NumberInput({"max": LONGEST_DIAGNOSIS})}


def index(request: HttpRequest, pk: int) -> HttpResponse:
    return _checks_page(request, get_object_or_404(Term, pk=pk), DiagnosisForm())


def _checks_page(request: HttpRequest, term: Term, form: DiagnosisForm) -> HttpResponse:
    fail_abandoned()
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


@admins_only
@require_POST
def stop(_request: HttpRequest, pk: int) -> HttpResponse:
    stop_job(get_object_or_404(Diagnosis, pk=pk))
    return redirect("diagnosis", pk)


def of_class(request: HttpRequest, pk: int) -> HttpResponse:
    """Its findings need the whole term checked, so the page asks for them once it has loaded."""
    klass = get_object_or_404(Class.objects.select_related("term"), pk=pk)
    if wants_part(request):
        return render(
            request,
            "checks/class_faults.html",
            {"faults": check_term(klass.term, pk), "term": klass.term},
        )
    try:
        item = profile_of(klass)
    except InputError:  # the term's data makes no problem at all, and the checks say why
        return redirect("checks", klass.term_id)
    version = klass.term.timetables.filter(report__entries__ref=pk).first()
    context = {"term": klass.term, "item": item, "version": version}
    return render(request, "checks/class.html", context)
