"""What a school's pages share."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from solver import InputError
from timetabling.domain.access import plans_everything
from timetabling.models import Term

TABS = {
    "school-bells": _("1. Bell times"),
    "school-groups": _("2. Groups"),
    "school-overlaps": _("3. Overlaps"),
    "school-lessons": _("4. Lessons"),
    "school-rules": _("5. Rules"),
}


def saved(form: forms.Form, verb: Callable[[dict[str, Any]], object]) -> bool:
    """Hand a valid form's values to a verb, and show its refusal on the form."""
    if not form.is_valid():
        return False
    try:
        verb(form.cleaned_data)
    except InputError as error:
        form.add_error(None, str(error))
    return not form.errors


def render_step(request: HttpRequest, term: Term, step: str, **context: Any) -> HttpResponse:
    shared = {"term": term, "section": "school", "tabs": TABS, "tab": f"school-{step}"}
    shared["editing"] = plans_everything(request.user)
    return render(request, f"school/{step}.html", shared | context)


class Ticks(forms.TypedMultipleChoiceField):
    """Checkboxes for rows that are already loaded. It cleans to those rows."""

    widget = forms.CheckboxSelectMultiple

    def __init__(self, rows: list[Any], label: Any) -> None:
        known = {str(row.pk): row for row in rows}
        choices = [(pk, str(row)) for pk, row in known.items()]
        super().__init__(choices=choices, coerce=known.__getitem__, label=label, required=False)
