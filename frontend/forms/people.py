from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from timetabling.domain.people.persons import department_names
from timetabling.domain.releases.mail import missing_mail_settings
from timetabling.domain.roles import Role
from timetabling.domain.text import natural_order
from timetabling.models import Term

ROLE_MEANINGS = {
    Role.ADMIN: _("Manages terms and people, edits everything, solves and publishes."),
    Role.PLANNER: _("Edits their own departments, and sees the rest."),
    Role.INSTRUCTOR: _("Sees their timetable, and enters their availability."),
    Role.STUDENT: _("Sees what is published."),
    Role.GUEST: _("Sees what is published, and is nobody in the terms' data."),
}


class PersonForm(forms.Form):
    """It only collects. `timetabling.domain.people.persons` checks."""

    username = forms.CharField(label=_("Username"), widget=forms.TextInput({"autocomplete": "off"}))
    name = forms.CharField(label=_("Full name"), required=False)
    email = forms.CharField(label=_("Email"), required=False, widget=forms.EmailInput)
    role = forms.ChoiceField(label=_("Role"), choices=Role.choices)
    all_departments = forms.BooleanField(label=_("All departments"), required=False)
    departments = forms.MultipleChoiceField(required=False, widget=forms.CheckboxSelectMultiple)
    code = forms.CharField(
        label=_("Code as an instructor or a student"),
        help_text=_("As in the terms' data. An admin or a planner who teaches can have one too."),
        required=False,
    )

    def __init__(self, data: Any, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        self.fields["username"].disabled = "username" in initial
        names = {code: code for code in initial.get("departments", ())} | department_names()
        field: Any = self.fields["departments"]
        labels = {
            code: name if name == code else f"{name} ({code})" for code, name in names.items()
        }
        field.choices = sorted(labels.items(), key=lambda choice: natural_order(choice[1]))


class RosterForm(forms.Form):
    term = forms.ModelChoiceField(
        Term.objects.all(),
        label=_("The instructors of a term"),
        empty_label=_("Choose a term"),
        help_text=_("Each gets a username made from their name."),
        required=False,
    )
    file = forms.FileField(label=_("Or a CSV file or workbook"), required=False)
    mail = forms.BooleanField(
        label=_("Mail an invitation to each address in the file"), initial=True, required=False
    )

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        if missing_mail_settings():
            del self.fields["mail"]

    def clean(self) -> None:
        if not self.errors and bool(self.cleaned_data["term"]) == bool(self.cleaned_data["file"]):
            raise forms.ValidationError(_("Choose either a term or a file."))
