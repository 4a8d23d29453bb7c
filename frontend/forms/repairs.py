"""The form that describes a disruption: a part for each thing that happened."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext_lazy as _

from frontend.editing.picker import picker_field
from frontend.forms.fields import date_input
from solver.model.time import WHOLE_WEEK, bits, clock, mask_of
from timetabling.domain.repairs.happenings import MOST_HAPPENINGS, NEEDS, TAKES, Happening, Kind
from timetabling.domain.wishes.words import slot_of
from timetabling.models import Class, Instructor, Offering, RepairJob, Room, Term

HINTS = {
    Kind.FORBIDDEN: _("Give a room, days and hours, or both."),
    Kind.ADDED: _("Add the class on its course's page first. The repair finds it a place."),
}


class RepairForm(forms.ModelForm):
    class Meta:
        model = RepairJob
        fields = ["version", "since", "extra_changes", "seconds"]
        widgets = {"since": date_input()}
        labels = {"version": _("Version to repair")}
        help_texts = {"since": _("They stay as they were. Leave it empty to let any change.")}

    def __init__(self, term: Term, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        versions: Any = self.fields["version"]
        versions.queryset, versions.empty_label = term.timetables.all(), None


class ClockField(forms.CharField):
    def clean(self, value: Any) -> int | None:
        return slot_of(text) if (text := super().clean(value)) else None


class HappeningForm(forms.Form):
    first = forms.DateField(label=_("First date"), widget=date_input())
    last = forms.DateField(label=_("Last date"), widget=date_input())
    start = ClockField(label=_("From"), widget=forms.TextInput({"placeholder": "0:00", "size": 6}))
    end = ClockField(label=_("To"), widget=forms.TextInput({"placeholder": "24:00", "size": 6}))
    days = forms.TypedMultipleChoiceField(
        label=_("Only on"),
        choices=list(WEEKDAYS_ABBR.items()),
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
    )
    size = forms.IntegerField(label=_("Students now"), min_value=1, max_value=100_000)

    def __init__(self, term: Term, kind: Kind, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.kind, self.hint = kind, HINTS.get(kind)
        offered = self.fields | {
            "room": picker_field(term, Room, label=_("Room")),
            "instructor": picker_field(term, Instructor, label=_("Instructor")),
            "klass": picker_field(term, Class, label=_("Class")),
            "courses": picker_field(term, Offering, multiple=True, label=_("Courses")),
        }
        self.fields = {name: offered[name] for name in (*NEEDS[kind], *TAKES[kind])}
        for name, field in self.fields.items():
            field.required = name in NEEDS[kind]

    def happening(self) -> Happening:
        values = {name: value for name, value in self.cleaned_data.items() if value is not None}
        values |= {n: values[n].pk for n in ("room", "instructor", "klass") if n in values}
        values["courses"] = [course.pk for course in values.get("courses", ())]
        values["days"] = mask_of(values.get("days", ())) or WHOLE_WEEK
        return Happening(kind=self.kind, **values)


def initial_of(one: Happening) -> dict[str, Any]:
    hours = {"start": clock(one.start), "end": clock(one.end)}
    return vars(one) | hours | {"days": list(bits(one.days)) if one.days != WHOLE_WEEK else []}


def posted_parts(term: Term, data: QueryDict) -> list[HappeningForm]:
    """Each part posts `part` as "prefix:kind". The buttons `add` and `remove` change the list."""
    named = [part.partition(":")[::2] for part in data.getlist("part")[:MOST_HAPPENINGS]]
    parts = [
        HappeningForm(term, Kind(kind), data, prefix=prefix)
        for prefix, kind in named
        if kind in Kind.values and prefix != data.get("remove")
    ]
    if data.get("add") in Kind.values and len(parts) < MOST_HAPPENINGS:
        taken = {part.prefix for part in parts}
        prefix = next(f"p{n}" for n in range(MOST_HAPPENINGS) if f"p{n}" not in taken)
        parts.append(HappeningForm(term, Kind(str(data["add"])), prefix=prefix))
        next(iter(parts[-1].fields.values())).widget.attrs["autofocus"] = True
    return parts
