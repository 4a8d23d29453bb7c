"""Starting a solve, and renaming its version."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from timetabling.models import SolveJob, Term, Timetable
from timetabling.models.jobs import LONGEST_SOLVE
from timetabling.models.solves import MOST_THREADS, MOST_WORKERS


class SolveForm(forms.ModelForm):
    """Only the time limit has to be given."""

    class Meta:
        model = SolveJob
        fields = [
            "seconds",
            "name",
            "start",
            "department",
            "algorithm",
            "threads",
            "workers",
            "seed",
        ]
        labels = {"start": _("Start from"), "department": _("Department")}
        help_texts = {
            "seconds": _("More time gives a better timetable. You can stop early."),
            "start": _("The solver improves on this version, and saves a new one."),
            "department": _("Other departments' classes stay where the starting version has them."),
            "algorithm": _("Converting to a school suits terms of cohorts and one-period classes."),
            "workers": _("With several machines, up to this many search together."),
            "seed": _("Another seed gives another timetable."),
        }

    def __init__(self, term: Term, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = {
            "start": (term.timetables.all(), _("An empty timetable")),
            "department": (term.departments.order_by("name", "code"), _("All departments")),
        }
        for name, (rows, nothing) in choices.items():
            field: Any = self.fields[name]
            field.queryset, field.empty_label = rows, nothing
        if term.departments.count() < 2:
            del self.fields["department"]
        self.fields["seconds"].widget.attrs.update(min=1, max=LONGEST_SOLVE)
        self.fields["threads"].widget.attrs.update(min=1, max=MOST_THREADS)
        self.fields["workers"].widget.attrs.update(min=1, max=MOST_WORKERS)
        for name in ("algorithm", "threads", "workers", "seed"):
            self.fields[name].required = False

    def clean(self) -> None:
        super().clean()
        if (
            self.options.get("algorithm") == SolveJob.Algorithm.VIA_SCHOOL
            and "start" in self.options
        ):
            words = _("Converting to a school needs an empty timetable to start from.")
            self.add_error("start", words)

    @property
    def options(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if value not in (None, "")}

    @property
    def more(self) -> list[forms.BoundField]:
        return [field for field in self if field.name != "seconds"]

    @property
    def shows_more(self) -> bool:
        return bool(self.initial.get("start")) or any(field.errors for field in self.more)


class RenameForm(forms.ModelForm):
    class Meta:
        model = Timetable
        fields = ["name"]
