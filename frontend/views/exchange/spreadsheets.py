"""Downloading a term's sheets, and importing them with a preview."""

from collections.abc import Container

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from frontend.forms.imports import SpreadsheetsForm
from frontend.import_results import recent_imports
from frontend.views.common import Request, admins_only, refusal_shown
from timetabling.exchange.spreadsheets import exporting
from timetabling.exchange.spreadsheets.topics import TOPICS, sheets_for
from timetabling.models import Term


def index(request: HttpRequest, pk: int) -> HttpResponse:
    return _index(request, get_object_or_404(Term, pk=pk), SpreadsheetsForm())


def _index(request: HttpRequest, term: Term, form: SpreadsheetsForm) -> HttpResponse:
    topic = _chosen(request, "topic", TOPICS)
    sheets = sheets_for(term, topic)
    shown = {sheet.topic for sheet in sheets}
    context = {"term": term, "form": form, "sheets": sheets, "recent": recent_imports(term)}
    context |= {"topic": topic, "others": {s: t for s, t in TOPICS.items() if t not in shown}}
    return render(request, "spreadsheets/index.html", context)


@admins_only
def upload(request: Request, pk: int) -> HttpResponse:
    term, form = get_object_or_404(Term, pk=pk), SpreadsheetsForm(request.POST, request.FILES)
    if request.method != "POST":
        return redirect("spreadsheets", pk)
    if job := form.start(term, request.user):
        return redirect("import", job.pk)
    return _index(request, term, form)


def _chosen(request: HttpRequest, name: str, among: Container[str]) -> str:
    if (slug := request.GET.get(name, "")) and slug not in among:
        raise Http404
    return slug


def _wanted(request: HttpRequest) -> tuple[str, str]:
    return _chosen(request, "sheet", exporting.BY_SLUG), _chosen(request, "topic", TOPICS)


def download(request: HttpRequest, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    with refusal_shown(request):
        return exporting.export_term(term, *_wanted(request)).as_response()
    return redirect("spreadsheets", pk)


def template(request: HttpRequest) -> HttpResponse:
    return exporting.template("filled" in request.GET, *_wanted(request)).as_response()
