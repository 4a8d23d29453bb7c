"""A term as a file for FET, and FET's answer as a version."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from frontend.views.common import Request, refusal_shown
from solver import InputError
from timetabling.exchange.fet import download_fet, fet_losses, upload_fet_answer
from timetabling.models import Term


class AnswerForm(forms.Form):
    file = forms.FileField(
        label=_("FET's answer"),
        allow_empty_file=True,
        help_text=_(
            "In FET's results folder, the file that ends in _activities.xml or "
            "_data_and_timetable.fet. It becomes a new version."
        ),
        error_messages={"required": _("Choose a file.")},
    )


def exchange(request: Request, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    form = AnswerForm(request.POST, request.FILES) if request.method == "POST" else AnswerForm()
    if form.is_valid():
        try:
            version = upload_fet_answer(term, form.cleaned_data["file"], request.user)
        except InputError as error:
            form.add_error("file", str(error))
        else:
            messages.success(request, _("FET's timetable is saved as %s.") % version.name)
            return redirect("version", version.pk)
    try:
        context = {"term": term, "form": form, "losses": fet_losses(term), "section": "term"}
    except InputError as error:
        messages.error(request, str(error))
        return redirect("term", pk)
    return render(request, "terms/fet.html", context)


def download(request: HttpRequest, pk: int) -> HttpResponse:
    with refusal_shown(request):
        return download_fet(get_object_or_404(Term, pk=pk)).as_response()
    return redirect("term", pk)
