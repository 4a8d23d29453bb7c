"""Creating a term, rolling one forward, and its settings."""

from datetime import timedelta

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from frontend.forms.terms import BasicsForm, RollForm, SettingsForm
from frontend.views.common import Request, admins_only, posted
from timetabling.domain.terms.rolling import roll_forward
from timetabling.domain.terms.setting_words import BASICS
from timetabling.domain.terms.settings import DATES, change_settings, create_term
from timetabling.models import Term
from timetabling.snapshot.calendar import next_semester_start
from timetabling.snapshot.usual import USUAL_SETTINGS

USUAL_LENGTH = timedelta(weeks=13, days=4)
YEAR = timedelta(weeks=52)  # it keeps the days of the week


@admins_only
def new(request: Request) -> HttpResponse:
    first, latest = next_semester_start(timezone.localdate()), Term.objects.first()
    initial = USUAL_SETTINGS | {
        "starts_on": first,
        "ends_on": first + USUAL_LENGTH,
        "time_zone": latest.time_zone if latest else settings.TIME_ZONE,
    }
    form = BasicsForm(posted(request), initial=initial)
    if form.is_valid():
        try:
            term = create_term(request.user, **form.cleaned_data)
        except ValidationError as error:
            form.add_error(None, error)
        else:
            messages.success(request, _("%s has been created.") % term)
            return redirect("term", term.pk)
    return render(request, "terms/new.html", {"form": form, "latest": latest})


@admins_only
def roll(request: Request, pk: int) -> HttpResponse:
    source, rolled = get_object_or_404(Term, pk=pk), None
    initial = {name: getattr(source, name) for name in BASICS if name != "name"}
    initial |= {name: initial[name] + YEAR for name in DATES}
    form = RollForm(source, posted(request), initial=initial)
    if form.is_valid():
        preview = "confirmed" not in request.POST
        try:
            rolled = roll_forward(request.user, source, preview=preview, **form.cleaned_data)
        except ValidationError as error:
            form.add_error(None, error)
    if rolled and rolled.term:
        messages.success(request, _("%s has been created.") % rolled.term)
        if rolled.left_behind:
            messages.info(request, " ".join([_("Left behind:"), *rolled.left_behind]))
        return redirect("term", rolled.term.pk)
    return render(request, "terms/roll.html", {"form": form, "source": source, "rolled": rolled})


def edit(request: Request, pk: int) -> HttpResponse:
    """New dates are previewed first, and saved once those very dates are confirmed."""
    term, notes, dates = get_object_or_404(Term, pk=pk), [], ""
    form = SettingsForm(term, posted(request))
    if form.is_valid():
        dates = "{starts_on} {ends_on}".format(**form.cleaned_data)
        preview = bool(DATES & form.edits.keys()) and request.POST.get("confirmed") != dates
        try:
            notes = change_settings(request.user, term, form.edits, preview=preview)
        except ValidationError as error:
            form.add_error(None, error)
        else:
            if not preview:
                messages.success(request, " ".join([_("The settings have been saved."), *notes]))
                return redirect("term-settings", pk)
    context = {"term": term, "form": form, "notes": notes, "dates": dates}
    return render(request, "terms/settings.html", context)
