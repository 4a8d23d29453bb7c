"""The forms for a class's pin, and for its listed times and rooms."""

from typing import Any

from django import forms
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext_lazy as _

from frontend.editing.picker import picker_field
from solver.model import Time
from solver.model.time import mask_of
from timetabling.domain.checks.profiles import time_name
from timetabling.domain.courses import options
from timetabling.domain.courses.teaching import LONGEST
from timetabling.domain.wishes.words import slot_of
from timetabling.models import Class, DatePattern, Pin, Room, Term


def time_key(time: Time) -> str:
    return f"{time.days}.{time.start}.{time.length}.{time.break_minutes}.{time.dates:x}"


def penalty_field() -> forms.Field:
    return forms.FloatField(
        label=_("Penalty"),
        initial=0,
        min_value=-options.LARGEST_PENALTY,
        max_value=options.LARGEST_PENALTY,
        help_text=_("Below 0 is preferred, and above 0 discouraged."),
    )


class PinForm(forms.Form):
    time = forms.ChoiceField(label=_("Time"))
    committed = forms.BooleanField(
        label=_("Timetabled elsewhere"),
        required=False,
        help_text=_("It only keeps its room and people busy, and its own wishes are not scored."),
    )

    def __init__(self, klass: Class, data: Any) -> None:
        super().__init__(data, initial={"committed": klass.committed})
        teaching = options.teaching_dates_in(klass.term)
        self.times = {time_key(time): time for time in options.pinnable_times(klass)}
        names = {key: time_name(time, teaching) for key, time in self.times.items()}
        choice: Any = self.fields["time"]
        choice.choices = [("", _("Choose…")), *names.items()]
        self.fields["rooms"] = picker_field(
            klass.term, Room, multiple=True, required=False, label=_("Rooms")
        )
        self.order_fields(["time", "rooms"])
        if pin := Pin.objects.filter(klass=klass).first():
            own = (key for key, name in names.items() if name == time_name(pin.time, teaching))
            self.initial = {**self.initial, "time": next(own), "rooms": list(pin.rooms.all())}


class NewTimeForm(forms.Form):
    days = forms.TypedMultipleChoiceField(
        label=_("Days"),
        choices=list(WEEKDAYS_ABBR.items()),
        coerce=int,
        widget=forms.CheckboxSelectMultiple({"class": "days"}),
    )
    start = forms.CharField(label=_("Start"), widget=forms.TextInput({"placeholder": "9:30"}))
    minutes = forms.IntegerField(label=_("Minutes of teaching"), min_value=1, max_value=LONGEST)
    break_minutes = forms.IntegerField(
        label=_("Break in minutes"), initial=10, min_value=0, max_value=LONGEST
    )

    def __init__(self, term: Term, data: Any) -> None:
        super().__init__(data, prefix="time")
        self._term = term
        self.fields["weeks"] = picker_field(
            term, DatePattern, required=False, label=_("Weeks"), blank=_("The whole term")
        )
        self.fields["penalty"] = penalty_field()

    def clean_start(self) -> int:
        return slot_of(self.cleaned_data["start"])

    def chosen(self) -> list[Time]:
        given = self.cleaned_data
        dates = given["weeks"].dates if given["weeks"] else None
        lengths = given["minutes"], given["break_minutes"]
        return [
            options.make_time(self._term, mask_of(given["days"]), given["start"], *lengths, dates)
        ]


class NewRoomsForm(forms.Form):
    def __init__(self, term: Term, data: Any) -> None:
        super().__init__(data, prefix="room")
        self.fields["rooms"] = picker_field(term, Room, multiple=True, label=_("Rooms"))
        self.fields["penalty"] = penalty_field()

    def chosen(self) -> list[Room]:
        return list(self.cleaned_data["rooms"])


class TickedForm(forms.Form):
    """A new penalty for the ticked lines, or their removal."""

    ticked = forms.MultipleChoiceField(error_messages={"required": _("Tick some lines first.")})

    def __init__(self, names: dict[str, str], data: Any) -> None:
        super().__init__(data, use_required_attribute=False)
        ticked: Any = self.fields["ticked"]
        ticked.choices = names.items()
        self.fields["penalty"] = penalty_field()
        self.fields["penalty"].required = self.data.get("do") == "penalty"
