"""The pages of time patterns, date patterns and holidays."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from frontend.editing.layout import Layout
from frontend.views.common import Request, View, wants_part
from solver import InputError
from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY, clock, clock_of
from timetabling.domain.sheets.week_names import DASH
from timetabling.domain.wishes import calendar
from timetabling.domain.wishes.words import day_words, length_of, slot_of
from timetabling.exchange.spreadsheets.clock import Days

_SERIES = re.compile(r"(.+?) ?(?:to|-|\N{EN DASH}) ?(.+?) every (.+)", re.IGNORECASE)


def _parts(text: str) -> list[str]:
    return [part.strip() for part in re.split(r"[,;]|\bor\b", text) if part.strip()]


class DaySetsField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return calendar.day_set_words(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[int]:
        try:
            sets = [Days().read(part, None) for part in _parts(super().clean(value))]  # type: ignore[arg-type]
        except InputError as error:
            raise ValidationError(str(error)) from error
        return list(dict.fromkeys(sets))


class StartsField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return calendar.start_words(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[int]:
        starts: list[int] = []
        for part in _parts(super().clean(value)):
            if not (series := _SERIES.fullmatch(part)):
                starts.append(slot_of(part))
                continue
            first, last, step = slot_of(series[1]), slot_of(series[2]), length_of(series[3])
            if last < first or not step:
                raise ValidationError(_("Write a series like 8:00 to 16:00 every 90 min."))
            starts += range(first, last + 1, step)
        return list(dict.fromkeys(starts))


class DatesField(forms.CharField):
    """The calendar's script keeps the mask here, in hexadecimal."""

    widget = forms.HiddenInput

    def prepare_value(self, value: Any) -> Any:
        return f"{value:x}" if isinstance(value, int) else value

    def clean(self, value: Any) -> int:
        return int(value, 16) if re.fullmatch("[0-9a-f]{1,1000}", value or "") else 0


class PreviewForm(forms.Form):
    minutes = forms.IntegerField(min_value=1, max_value=SLOTS_PER_DAY * SLOT_MINUTES)
    day_sets = DaySetsField(
        label=_("Days"),
        initial="Mon, Tue, Wed, Thu, Fri",
        help_text=_("Commas separate the choices. For two meetings a week: Mon Wed, Tue Thu."),
    )
    starts = StartsField(
        label=_("Start times"),
        initial="8:00 to 16:00 every 1 h",
        help_text=_("List them, as in 8:00, 9:30. Or give a series: 8:00 to 16:00 every 90 min."),
    )


def _preview(request: Request) -> HttpResponse:
    form = PreviewForm(request.GET)
    if not form.is_valid():
        return render(request, "wishes/pattern_preview.html", {"form": form})
    data = form.cleaned_data
    ends = ((start, start * SLOT_MINUTES + data["minutes"]) for start in data["starts"])
    context = {
        "day_sets": [(day_words(days), days.bit_count()) for days in data["day_sets"]],
        "spans": [f"{clock(start)}{DASH}{clock_of(end)}" for start, end in ends],
        "count": len(data["day_sets"]) * len(data["starts"]),
    }
    return render(request, "wishes/pattern_preview.html", context)


def with_preview(view: View) -> View:
    def page(request: Request, pk: int) -> HttpResponse:
        return _preview(request) if wants_part(request) else view(request, pk, TIME_PATTERNS)

    return page


TIME_PATTERNS = Layout(
    calendar.TIME_PATTERNS,
    form_fields={name: PreviewForm.base_fields[name] for name in ("day_sets", "starts")},
    more=("code",),
    row_template="wishes/time_pattern.html",
)
DATE_PATTERNS = Layout(
    calendar.DATE_PATTERNS,
    form_fields={"dates": DatesField()},
    more=("code",),
    row_template="wishes/date_pattern.html",
)


class LastDayInput(forms.DateInput):
    """Left empty, it repeats the first day."""

    input_type = "date"

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        return data.get(name) or data.get("starts_on")


HOLIDAYS = Layout(
    calendar.HOLIDAYS,
    list_template="wishes/holidays.html",
    form_fields={
        "ends_on": forms.DateField(
            label=_("Last day"),
            help_text=_("Leave it empty for a single day."),
            required=False,
            widget=LastDayInput(format="%Y-%m-%d"),
        )
    },
)
