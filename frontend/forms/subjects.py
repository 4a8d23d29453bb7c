"""A subject course with its sections, in one form."""

import re
from typing import Any

from django import forms
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext_lazy as _

from frontend.editing.forms import field_for
from frontend.editing.layout import Layout
from frontend.forms.fields import TimeOfDay
from timetabling.domain.subjects.entities import SUBJECT_COURSES
from timetabling.domain.subjects.sections import MOST_SEATS, MOST_SECTIONS, Sections
from timetabling.models import Term
from timetabling.models.base import CODE_LENGTH, NAME_LENGTH

LISTING = tuple(name for name in SUBJECT_COURSES.fields if name != "offering")


class FormerStart(TimeOfDay):
    def __init__(self) -> None:
        super().__init__(ends=False)
        self.label, self.required = _("Former start"), False
        self.help_text = SUBJECT_COURSES.help["former_start"]

    def clean(self, value: Any) -> Any:
        return super().clean(value) if value else None


COURSE_LAYOUT = Layout(
    SUBJECT_COURSES,
    section="phased",
    form_fields={
        "former_day": forms.TypedChoiceField(
            label=_("Former day"),
            choices=[("", _("None")), *WEEKDAYS.items()],
            coerce=int,
            empty_value=None,
            required=False,
        ),
        "former_start": FormerStart(),
    },
    list_template="subjects/list.html",
    row_template="subjects/course.html",
)


class NewSubjectCourseForm(forms.Form):
    code = forms.CharField(label=_("Code"), max_length=CODE_LENGTH)
    name = forms.CharField(label=_("Name"), max_length=NAME_LENGTH, required=False)
    sections = forms.IntegerField(
        label=_("Sections"), initial=1, min_value=0, max_value=MOST_SECTIONS
    )
    seats = forms.IntegerField(
        label=_("Seats in each"), initial=25, min_value=1, max_value=MOST_SEATS
    )
    lecturers = forms.CharField(
        label=_("Lecturers"),
        required=False,
        help_text=_(
            "Names, with ; between them. They take the sections in turn. New ones are added."
        ),
    )

    def __init__(self, term: Term, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields.update({name: field_for(COURSE_LAYOUT, term, name) for name in LISTING})
        self.fields["code"].widget.attrs["autofocus"] = True
        self.fields["lecturers"].widget.attrs["list"] = "lecturers"
        self.fields["subject"].widget.blank = _("All subjects")
        for name in ("subject", "study_term"):
            self.fields[name].help_text = ""

    @property
    def listing(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in LISTING}

    @property
    def teaching(self) -> Sections:
        values = self.cleaned_data
        names = filter(None, map(str.strip, re.split("[;\n]", values["lecturers"])))
        return Sections(values["sections"], values["seats"], list(names))


class MoreSectionsForm(forms.Form):
    number = forms.IntegerField(
        label=_("Sections to add"), initial=1, min_value=1, max_value=MOST_SECTIONS
    )
    seats = forms.IntegerField(label=_("Seats in each"), min_value=1, max_value=MOST_SEATS)
