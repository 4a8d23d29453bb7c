"""Publishing, and narrowing a list of changes."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from timetabling.domain.releases.changes import affected_subjects, count_kinds, find_changes
from timetabling.models import Change, Subject
from timetabling.models.publishing import NOTE_LENGTH


class ReleaseForm(forms.Form):
    note = forms.CharField(
        label=_("Note (optional)"),
        help_text=_("Shown beside the changes to all who can view the timetable, and in the mail."),
        required=False,
        max_length=NOTE_LENGTH,
        widget=forms.Textarea({"rows": 3}),
    )
    follows = forms.IntegerField(required=False, widget=forms.HiddenInput)


class PublishForm(ReleaseForm):
    revision = forms.CharField(required=False, widget=forms.HiddenInput)


class ChangeFilter(forms.Form):
    """It offers only the kinds and the subjects that have changes."""

    q = forms.CharField(label=_("Search"), required=False, widget=forms.SearchInput)

    def __init__(self, data: Any, changes: list[Change], subjects: Iterable[Subject]) -> None:
        super().__init__(data)
        self.changes = changes
        kinds = [(kind.value, f"{kind.label} ({n})") for kind, n in count_kinds(changes).items()]
        groups: dict[Any, list[tuple[str, str]]] = {}
        for row, count in affected_subjects(changes, subjects):
            choice = (f"{row.kind}:{row.ref}", f"{row.name} ({count})")
            groups.setdefault(Subject.Kind(row.kind).label, []).append(choice)
        self.fields["subject"] = forms.ChoiceField(
            label=_("For"), required=False, choices=[("", _("Everyone")), *groups.items()]
        )
        self.fields["only"] = forms.ChoiceField(
            label=_("Change"), required=False, choices=[("", _("Any")), *kinds]
        )

    def found(self) -> list[Change]:
        self.is_valid()  # a field at fault narrows nothing
        q, subject, only = (self.cleaned_data.get(name, "") for name in ("q", "subject", "only"))
        return find_changes(self.changes, only=only, subject=subject, text=q)
