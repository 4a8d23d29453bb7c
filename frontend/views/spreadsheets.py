"""Downloading a term's sheets, and importing them with a preview."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from frontend.import_forms import SpreadsheetsForm
from frontend.import_results import recent_imports
from frontend.views.common import Request, admins_only
from solver import InputError
from timetabling.exchange.spreadsheets import exporting
from timetabling.models import Term


def index(request: HttpRequest, pk: int) -> HttpResponse:
    return _index(request, get_object_or_404(Term, pk=pk), SpreadsheetsForm())


def _index(request: HttpRequest, term: Term, form: SpreadsheetsForm) -> HttpResponse:
    recent = recent_imports(term)
    context = {"term": term, "form": form, "sheets": exporting.BY_SLUG.values(), "recent": recent}
    return render(request, "spreadsheets/index.html", context)


@admins_only
def upload(request: Request, pk: int) -> HttpResponse:
    term, form = get_object_or_404(Term, pk=pk), SpreadsheetsForm(request.POST, request.FILES)
    if request.method != "POST":
        return redirect("spreadsheets", pk)
    if job := form.start(term, request.user):
        return redirect("import", job.pk)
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
