"""Dates, times of day and days of the week, as forms ask for them."""

from datetime import time
from typing import Any

from django import forms
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext_lazy as _

from solver.model.time import bits, mask_of
from timetabling.domain.terms.setting_words import clock_of, slot_of


def date_input() -> forms.DateInput:
    return forms.DateInput({"type": "date"}, "%Y-%m-%d")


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
