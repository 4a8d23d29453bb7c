"""A new term, a term rolled forward, and a term's settings."""

from datetime import time
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext_lazy as _

from solver.model.time import bits, mask_of
from timetabling.domain.terms.rolling import PARTS
from timetabling.domain.terms.setting_words import (
    BASICS,
    SETTINGS,
    TIMES_OF_DAY,
    WISHES,
    clock_of,
    slot_of,
)
from timetabling.models import Term


class TimeOfDay(forms.TimeField):
    widget = forms.TimeInput({"type": "time", "step": 300}, format="%H:%M")

    def __init__(self, *, ends: bool) -> None:
        super().__init__()
        self.ends = ends

    def prepare_value(self, value: int | str | time | None) -> str | time | None:
        return clock_of(value) if isinstance(value, int) else value

    def clean(self, value: Any) -> int:
        return slot_of(super().clean(value), ends=self.ends)


class Weekdays(forms.TypedMultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def __init__(self) -> None:
        messages = {"required": _("Choose at least one day.")}
        super().__init__(choices=WEEKDAYS_ABBR.items(), coerce=int, error_messages=messages)

    def prepare_value(self, value: Any) -> Any:
        return list(bits(value)) if isinstance(value, int) else value

    def clean(self, value: Any) -> int:
        return mask_of(super().clean(value))


def _field(name: str) -> forms.Field:
    """The model's limits are checked by the verb, for the page and the API alike."""
    column: Any = Term._meta.get_field(name)
    if name in TIMES_OF_DAY:
        return TimeOfDay(ends=name.endswith("_ends"))
    if name in WISHES:
        return forms.TypedChoiceField(choices=column.choices, coerce=int)
    if name == "teaching_days":
        return Weekdays()
    if name == "time_zone":
        zones = sorted(available_timezones() - {"localtime", "Factory"})
        return forms.ChoiceField(choices=[(zone, zone.replace("_", " ")) for zone in zones])
    if name in ("starts_on", "ends_on"):
        return forms.DateField(widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d"))
    return column.formfield()


class BasicsForm(forms.Form):
    names: tuple[str, ...] = BASICS

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in self.names:
            field = self.fields[name] = _field(name)
            field.label, field.help_text = SETTINGS[name]


class SettingsForm(BasicsForm):
    names = tuple(SETTINGS)

    def __init__(self, term: Term, data: Any) -> None:
        stored = {name: getattr(term, name) for name in self.names}
        shown = {n: round(v, 4) if isinstance(v, float) else v for n, v in stored.items()}
        super().__init__(data, initial=shown)

    @property
    def edits(self) -> dict[str, Any]:
        """A number that was only rounded for display keeps its exact value."""
        return {n: value for n, value in self.cleaned_data.items() if value != self.initial[n]}


class RollForm(BasicsForm):
    def __init__(self, source: Term, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["carry"] = forms.MultipleChoiceField(
            label=_("What to carry over"),
            choices=PARTS.items(),
            initial=list(PARTS),
            required=False,
            widget=forms.CheckboxSelectMultiple,
        )
        self.fields["timetable"] = forms.ModelChoiceField(
            source.timetables.all(),
            label=_("Timetable to start from"),
            help_text=_("It becomes the first version, which a solve can then improve."),
            empty_label=_("None"),
            required=False,
        )
