"""UniTime's files in and out, and a term as ITC 2019 XML or a school file."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from frontend.forms.imports import UniTimeForm
from frontend.import_results import recent_imports, report_rows
from frontend.views.common import Request, refusal_shown
from timetabling.exchange.downloads import download_itc2019, download_school, download_unitime
from timetabling.exchange.itc2019 import losses_of
from timetabling.models import Term, Timetable


def exchange(request: Request, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    form = UniTimeForm(request.POST, request.FILES) if request.method == "POST" else UniTimeForm()
    if job := form.start(term, request.user):
        return redirect("import", job.pk)
    context = {"term": term, "form": form, "recent": recent_imports(term), "section": "term"}
    if link := getattr(term, "unitime", None):
        context |= {"report": link.report, "rows": report_rows(link.report, term)}
    return render(request, "unitime/exchange.html", context)


def itc2019(request: HttpRequest, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    with refusal_shown(request):
        return render(request, "unitime/itc2019.html", {"term": term, "losses": losses_of(term)})
    return redirect("term", pk)


def itc2019_file(request: HttpRequest, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    with refusal_shown(request):
        return download_itc2019(term).as_response()
    return redirect("term", pk)


def school_file(request: HttpRequest, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    with refusal_shown(request):
        return download_school(term).as_response()
    return redirect("term", pk)


def timetable_file(request: HttpRequest, pk: int) -> HttpResponse:
    version = get_object_or_404(Timetable, pk=pk)
    with refusal_shown(request):
        return download_unitime(version).as_response()
    return redirect("term", version.term_id)
