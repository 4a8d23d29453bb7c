"""The short path's form: a course, and its kinds of teaching."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from frontend.editing.picker import picker_field
from timetabling.domain.access import Visitor, editable, plans_everything
from timetabling.domain.courses import teaching as limits
from timetabling.domain.courses.teaching import Plan, Teaching
from timetabling.models import Cohort, Configuration, Department, Feature, Instructor, Term
from timetabling.models.base import CODE_LENGTH, NAME_LENGTH

USUAL_KINDS = (_("Lecture"), _("Seminar"), _("Lab"))
KINDS_OFFERED = 6
ALTERNATE = "alternate"


class TeachingForm(forms.Form):
    """A kind that has been left alone is ignored."""

    name = forms.CharField(label=_("Kind"), max_length=limits.KIND_LENGTH, required=False)
    hours = forms.FloatField(
        label=_("Hours a week"), required=False, min_value=0, max_value=limits.MOST_HOURS
    )
    meetings = forms.IntegerField(
        label=_("Meetings a week"),
        required=False,
        min_value=1,
        max_value=limits.MOST_MEETINGS,
        widget=forms.NumberInput({"placeholder": "1"}),
    )
    group_size = forms.IntegerField(
        label=_("Group size"),
        required=False,
        min_value=1,
        widget=forms.NumberInput({"placeholder": _("Everyone")}),
    )
    weeks = forms.ChoiceField(label=_("Weeks"), required=False)
    same_time = forms.BooleanField(label=_("Same time each day"), required=False)
    no_room = forms.BooleanField(label=_("Needs no room"), required=False)

    def __init__(self, term: Term, students: int | None, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._students = students
        self._patterns = {str(pattern.pk): pattern for pattern in term.date_patterns.all()}
        own = [item for item in self._patterns.items() if str(item[1]) != _("Every week")]
        weeks: Any = self.fields["weeks"]
        weeks.choices = [("", _("Every week")), (ALTERNATE, _("Every other week")), *own]
        self.fields["instructors"] = picker_field(
            term, Instructor, multiple=True, required=False, label=_("Instructors")
        )
        if term.features.exists():
            self.fields["features"] = picker_field(
                term, Feature, multiple=True, required=False, label=_("Its room must have")
            )
        self.kind: Teaching | None = None

    def clean(self) -> None:
        given = self.cleaned_data
        if self.errors:
            return
        if not given["hours"]:
            if given["hours"] is None and any(given[n] for n in given if n != "name"):
                self.add_error("hours", _("Give its hours a week, or 0 to leave it out."))
            return
        if not given["name"]:
            self.add_error("name", _("Name it, such as Lecture."))
            return
        self.kind = Teaching(
            name=given["name"],
            hours=given["hours"],
            meetings=given["meetings"] or 1,
            same_time=given["same_time"],
            group_size=given["group_size"],
            instructors=list(given["instructors"]),
            date_patterns=[p for key, p in self._patterns.items() if key == given["weeks"]],
            every_other_week=given["weeks"] == ALTERNATE,
            room_count=0 if given["no_room"] else 1,
            features=list(given.get("features", ())),
        )
        self.kind.check(self._students or 1)


class PlanForm(forms.Form):
    """It asks for the course's or the configuration's name only if that is new."""

    code = forms.CharField(
        label=_("Code"),
        max_length=CODE_LENGTH,
        widget=forms.TextInput({"placeholder": "MAT101", "autofocus": True}),
    )
    name = forms.CharField(label=_("Name"), max_length=NAME_LENGTH, required=False)
    configuration = forms.CharField(
        label=_("Name of this way to take it"),
        max_length=limits.KIND_LENGTH,
        widget=forms.TextInput({"placeholder": _("Evening"), "autofocus": True}),
    )
    students = forms.IntegerField(
        label=_("Expected students"), min_value=1, max_value=limits.MOST_STUDENTS
    )

    def __init__(self, user: Visitor, target: Configuration, data: Any, **kwargs: Any) -> None:
        super().__init__(data, **kwargs)
        course, term = target.offering, target.offering.term
        if course.pk:
            del self.fields["code"], self.fields["name"]
        elif term.departments.exists():
            own = editable(user, term.departments.all())
            self.fields["department"] = picker_field(
                term, Department, rows=own, required=False, label=_("Department"), blank=_("None")
            )
            if not plans_everything(user):
                self.initial.setdefault("department", own.first())
        if target.pk or not (course.pk and course.configurations.exists()):
            del self.fields["configuration"]
        self.heading = list(self)
        if term.cohorts.exists():
            self.fields["cohorts"] = picker_field(
                term,
                Cohort,
                multiple=True,
                required=False,
                label=_("Cohorts that attend"),
                help_text=_("The groups are shared out among them. With curricula, choose none."),
            )
        self.kinds = self._kind_forms(term, [""] if target.pk else list(USUAL_KINDS))

    def _kind_forms(self, term: Term, names: list[Any]) -> list[TeachingForm]:
        self.is_valid()
        students = self.cleaned_data.get("students") if self.is_bound else None
        self._shown, data = len(names), self.data if self.is_bound else None
        return [
            TeachingForm(term, students, data, prefix=f"kind{n}", initial={"name": name})
            for n, name in enumerate((names + [""] * KINDS_OFFERED)[:KINDS_OFFERED])
        ]

    @property
    def usual_kinds(self) -> list[TeachingForm]:
        return self.kinds[: self._shown]

    @property
    def more_kinds(self) -> list[TeachingForm]:
        return self.kinds[self._shown :]

    @property
    def shows_more(self) -> bool:
        return any(form.errors or form.kind for form in self.more_kinds)

    @property
    def plan(self) -> Plan | None:
        """Nothing while a number is missing or wrong. Names do not matter to it."""
        sound = [form.is_valid() for form in self.kinds]
        if not all(sound) or "students" not in self.cleaned_data:
            return None
        return Plan(
            students=self.cleaned_data["students"],
            teaching=[form.kind for form in self.kinds if form.kind],
            cohorts=list(self.cleaned_data.get("cohorts", ())),
        )
