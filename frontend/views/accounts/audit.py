"""The audit log."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.vary import vary_on_headers

from frontend.views.common import admins_only, page_of, wants_part
from timetabling.domain.audit import Action, find_events

DATE = forms.DateInput({"type": "date"})


class AuditForm(forms.Form):
    q = forms.CharField(
        label=_("Search"),
        required=False,
        widget=forms.SearchInput({"placeholder": _("Username, term or any word")}),
    )
    action = forms.ChoiceField(
        label=_("Action"), required=False, choices=[("", _("Any")), *Action.choices]
    )
    since = forms.DateField(label=_("From"), required=False, widget=DATE)
    until = forms.DateField(label=_("To"), required=False, widget=DATE)


@admins_only
@vary_on_headers("HX-Request")
def index(request: HttpRequest) -> HttpResponse:
    form = AuditForm(request.GET)
    page = page_of(request, find_events(form.cleaned_data) if form.is_valid() else [])
    template = "audit/table.html" if wants_part(request) else "audit/index.html"
    return render(request, template, {"form": form, "page": page})
