"""A new term, a term rolled forward, and a term's settings."""

from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.utils.translation import gettext_lazy as _

from frontend.forms.fields import TimeOfDay, Weekdays, date_input
from timetabling.domain.terms.rolling import PARTS
from timetabling.domain.terms.setting_words import (
    BASICS,
    SETTINGS,
    TIMES_OF_DAY,
    WISHES,
)
from timetabling.models import Term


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
        return forms.DateField(widget=date_input())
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
