"""Starting a step of three-phase planning, and its settings."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from timetabling.domain.phased.settings import PARAMETERS
from timetabling.models import PhasedSettings, Timetable
from timetabling.models.jobs import LONGEST_SOLVE


class PlanForm(forms.Form):
    seconds = forms.IntegerField(
        label=_("Time limit in seconds"),
        help_text=_("If remedies are needed, they take as long again."),
        initial=60,
        min_value=1,
        max_value=LONGEST_SOLVE,
    )


class AllocationForm(forms.Form):
    def __init__(self, data: Any, plans: QuerySet[Timetable]) -> None:
        super().__init__(data)
        self.fields["start"] = forms.ModelChoiceField(
            plans,
            label=_("Plan"),
            help_text=_("As it is now, with any changes made by hand."),
            empty_label=None,
        )


class SettingsForm(forms.Form):
    def __init__(self, data: Any, settings: PhasedSettings) -> None:
        super().__init__(
            data, initial={name: f"{getattr(settings, name):g}" for name in PARAMETERS}
        )
        self.fields |= forms.fields_for_model(PhasedSettings, list(PARAMETERS))
        known = {row.code: str(row) for row in settings.term.study_subjects.all()}
        self._pairs = settings.dropped_pairs
        if self._pairs:
            self.fields["dropped_pairs"] = forms.TypedMultipleChoiceField(
                choices=[(n, f"{known[a]} + {known[b]}") for n, (a, b) in enumerate(self._pairs)],
                coerce=int,
                initial=list(range(len(self._pairs))),
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )

    def values(self) -> dict[str, Any]:
        ticked = self.cleaned_data.get("dropped_pairs", ())
        return self.cleaned_data | {"dropped_pairs": [self._pairs[n] for n in ticked]}
