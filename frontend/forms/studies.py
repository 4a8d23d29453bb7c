"""Asking a capacity question."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from frontend.editing.picker import picker_field
from timetabling.domain.editing.scope import rows_of
from timetabling.domain.studies.questions import CONDITIONS, PERCENTS, STEPS, USUAL_STEP, Question
from timetabling.models import Building, Department, Room, Term
from timetabling.models.jobs import LONGEST_SOLVE

PICKERS = {
    "buildings": (Building, _("Close these buildings")),
    "rooms": (Room, _("Close these rooms")),
    "departments": (Department, _("Try to give up the rooms of these departments")),
    "candidates": (Room, _("Try to give up these rooms")),
}
EXAMPLES: dict[str, dict[str, Any]] = {
    Question.END_EARLY: {"ends_at": "16:00"},
    Question.GROWTH: {"growth": 10},
}


class StudyForm(forms.Form):
    ends_at = forms.TimeField(
        label=_("Teaching ends at"), required=False, widget=forms.TimeInput({"type": "time"})
    )
    growth = forms.IntegerField(
        label=_("Enrollment grows by, in percent"),
        help_text=_("10 is a tenth more. A negative number is a fall."),
        required=False,
        **PERCENTS,
    )
    step = forms.IntegerField(label=_("Room sizes go in steps of"), initial=USUAL_STEP, **STEPS)
    seconds = forms.IntegerField(
        label=_("Time limit in seconds"),
        help_text=_("A longer search gives surer costs. You can stop it at any time."),
        initial=120,
        min_value=1,
        max_value=LONGEST_SOLVE,
    )

    def __init__(self, term: Term, question: str, data: Any, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=EXAMPLES.get(question, {}) | initial)
        for name, (model, label) in PICKERS.items():
            if name in CONDITIONS[question] and rows_of(model, term).exists():
                field = picker_field(term, model, multiple=True, required=False, label=label)
                self.fields[name] = field
        names = (*CONDITIONS[question], "seconds")
        self.fields = {name: self.fields[name] for name in names if name in self.fields}

    def conditions(self) -> dict[str, Any]:
        return {
            name: [row.pk for row in value] if name in PICKERS else value
            for name, value in self.cleaned_data.items()
            if name != "seconds"
        }
