"""UniTime's files in and out, and a term as ITC 2019 XML."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_htmx.http import HttpResponseClientRefresh

from frontend.forms import SeveralFiles
from frontend.views.common import Request, wants_part
from solver import InputError
from timetabling.domain.accounts import is_admin
from timetabling.exchange.downloads import download_itc2019, download_unitime
from timetabling.exchange.imported import Imported
from timetabling.exchange.itc2019 import losses_of
from timetabling.exchange.unitime.changes import LABELS
from timetabling.exchange.unitime.importing import last_import
from timetabling.exchange.uploads import upload_unitime
from timetabling.models import Term, Timetable


class FilesForm(forms.Form):
    files = SeveralFiles(  # type: ignore[assignment]  # fields are not attributes
        label=gettext_lazy("Files"),
        allow_empty_file=True,
        help_text=gettext_lazy("Select one or several, in any order."),
        error_messages={"required": gettext_lazy("Choose a file.")},
    )


def _report(imported: Imported) -> dict[str, Any]:
    columns = (imported.created, imported.updated, imported.removed)
    rows = [(label, [counts.get(name, 0) for counts in columns]) for name, label in LABELS.items()]
    return {"imported": imported, "changes": [row for row in rows if any(row[1])]}


def exchange(request: Request, pk: int) -> HttpResponse:
    term, form, context = get_object_or_404(Term, pk=pk), FilesForm(), {}
    if request.method == "POST":
        if not is_admin(request.user):
            raise PermissionDenied
        form, preview = FilesForm(request.POST, request.FILES), "preview" in request.POST
    if form.is_valid():
        try:
            by = request.user.get_username()
            imported = upload_unitime(term, form.cleaned_data["files"], by=by, preview=preview)
        except InputError as error:
            form.add_error(None, [str(error), _("Nothing was imported.")])
        else:
            if not preview:
                messages.success(request, _("The files have been imported."))
                return (
                    HttpResponseClientRefresh() if wants_part(request) else redirect("unitime", pk)
                )
            context = _report(imported) | {"preview": True}
    elif not form.is_bound and hasattr(term, "unitime"):
        context = _report(last_import(term))
    template = "unitime/outcome.html" if wants_part(request) else "unitime/exchange.html"
    return render(request, template, context | {"term": term, "form": form})


def itc2019(request: HttpRequest, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    return _or_back(
        request,
        term,
        lambda: render(request, "unitime/itc2019.html", {"term": term, "losses": losses_of(term)}),
    )


def itc2019_file(request: HttpRequest, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    return _or_back(request, term, lambda: download_itc2019(term).as_response())


def timetable_file(request: HttpRequest, pk: int) -> HttpResponse:
    version = get_object_or_404(Timetable, pk=pk)
    return _or_back(request, version.term, lambda: download_unitime(version).as_response())


def _or_back(request: HttpRequest, term: Term, respond: Callable[[], HttpResponse]) -> HttpResponse:
    try:
        return respond()
    except InputError as error:
        messages.error(request, str(error))
        return redirect("term", term.pk)
