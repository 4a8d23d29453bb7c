"""Downloading a term's sheets, and importing them with a preview."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from frontend.spreadsheet_forms import ImportOptionsForm, SpreadsheetsForm
from frontend.views.common import Request, admins_only, page_of, wants_part
from solver import InputError
from timetabling.domain.jobs import fail_abandoned, stop_job
from timetabling.exchange.spreadsheets import exporting, jobs
from timetabling.exchange.uploads import read_uploads
from timetabling.models import ImportJob, SolveJob, Term

RECENT = 5


def index(request: HttpRequest, pk: int) -> HttpResponse:
    return _index(request, get_object_or_404(Term, pk=pk), SpreadsheetsForm())


def _index(request: HttpRequest, term: Term, form: SpreadsheetsForm) -> HttpResponse:
    fail_abandoned()
    recent = term.imports.defer("changes", "mistakes")[:RECENT]
    context = {"term": term, "form": form, "sheets": exporting.BY_SLUG.values(), "recent": recent}
    return render(request, "spreadsheets/index.html", context)


@admins_only
def upload(request: Request, pk: int) -> HttpResponse:
    term, form = get_object_or_404(Term, pk=pk), SpreadsheetsForm(request.POST, request.FILES)
    if request.method != "POST":
        return redirect("spreadsheets", pk)
    if form.is_valid():
        try:
            files = read_uploads(form.cleaned_data.pop("files"))
            job = jobs.start_import(files, term, request.user, **form.cleaned_data)
            return redirect("import", job.pk)
        except InputError as error:
            form.add_error(None, str(error))
    return _index(request, term, form)


def _sheet(request: HttpRequest) -> str:
    if (slug := request.GET.get("sheet", "")) and slug not in exporting.BY_SLUG:
        raise Http404
    return slug


def download(request: HttpRequest, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    try:
        return exporting.export_term(term, _sheet(request)).as_response()
    except InputError as error:
        messages.error(request, str(error))
        return redirect("spreadsheets", pk)


def template(request: HttpRequest) -> HttpResponse:
    return exporting.template("filled" in request.GET, _sheet(request)).as_response()


@never_cache
def watch(request: HttpRequest, pk: int) -> HttpResponse:
    fail_abandoned()
    job = get_object_or_404(ImportJob.objects.select_related("term"), pk=pk)
    if wants_part(request) and not job.active:
        return HttpResponseClientRefresh()
    context = {
        "job": job,
        "term": job.term,
        "ahead": SolveJob.objects.filter(state=SolveJob.State.RUNNING).first(),
        "page": page_of(request, job.mistakes),
        "removed": sum(sheet["removed"] for sheet in job.changes),
        "orders": ImportJob.DateOrder.choices,
    }
    name = "progress" if wants_part(request) else "watch"
    return render(request, f"spreadsheets/{name}.html", context)


@admins_only
@require_POST
def check(request: HttpRequest, pk: int) -> HttpResponse:
    """Preview again, changing only the options that were sent."""
    job, form = get_object_or_404(ImportJob, pk=pk), ImportOptionsForm(request.POST)
    for errors in form.errors.values():
        messages.error(request, str(errors[0]))
    given = {name: value for name, value in form.cleaned_data.items() if name in request.POST}
    try:
        jobs.preview_again(job, **given)
    except InputError as error:
        messages.error(request, str(error))
    return redirect("import", pk)


@admins_only
@require_POST
def apply(request: Request, pk: int) -> HttpResponse:
    try:
        jobs.apply_import(get_object_or_404(ImportJob, pk=pk), request.user)
    except InputError as error:
        messages.error(request, str(error))
    return redirect("import", pk)


@admins_only
@require_POST
def stop(_request: HttpRequest, pk: int) -> HttpResponse:
    stop_job(get_object_or_404(ImportJob, pk=pk))
    return redirect("import", pk)
