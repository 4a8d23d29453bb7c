"""The forms of a declared entity. They read what is typed; the verbs judge it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from copy import deepcopy
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils.translation import gettext_lazy as _

from frontend.editing.layout import Layout
from frontend.editing.picker import picker_field
from frontend.forms.fields import date_input
from solver import InputError
from timetabling.domain.editing.entity import Entity, Filter
from timetabling.domain.editing.revisions import StaleEditError
from timetabling.models import Term

YES_OR_NO = [("True", _("Yes")), ("False", _("No"))]


def field_for(layout: Layout, term: Term, name: str) -> forms.Field:
    entity = layout.entity
    if name in layout.form_fields:
        return deepcopy(layout.form_fields[name])
    words = {"label": entity.label_of(name), "help_text": entity.help.get(name, "")}
    if name in entity.links or name in entity.shortcuts:
        return picker_field(
            term, entity.related_model(name), multiple=True, required=False, **words
        )
    column = entity.model._meta.get_field(name)
    if column.is_relation:
        blank = _("None") if column.blank else _("Choose…")
        return picker_field(
            term, column.related_model, required=not column.blank, blank=blank, **words
        )
    field: forms.Field = column.formfield(**words, show_hidden_initial=False)
    if name == "code":
        field.required = False
        field.help_text = field.help_text or _(
            "Names it in spreadsheets. Left empty, it follows the name."
        )
    if isinstance(field, forms.DateField):
        field.widget = date_input()
    return field


@contextmanager
def reporting(form: forms.Form) -> Iterator[None]:
    """Show a verb's refusal on the form, which keeps what was typed."""
    try:
        yield
    except ValidationError as error:
        if isinstance(error, StaleEditError):
            data: Any = form.data
            form.data = data = data.copy()
            data["revision"] = error.revision
        found = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
        for name, messages in found.items():
            form.add_error(name if name in form.fields else None, ValidationError(messages))
    except (PermissionDenied, InputError) as error:
        form.add_error(None, str(error))


class RowForm(forms.Form):
    revision = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, layout: Layout, term: Term, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.layout = layout
        self.fields.update({name: field_for(layout, term, name) for name in layout.entity.fields})

    @property
    def values(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self.layout.entity.fields}

    @property
    def usual(self) -> list[forms.BoundField]:
        return [field for field in self.visible_fields() if field.name not in self.layout.more]

    @property
    def more(self) -> list[forms.BoundField]:
        return [self[name] for name in self.layout.more]

    @property
    def shows_more(self) -> bool:
        return any(field.errors for field in self.more)


class FilterForm(forms.Form):
    q = forms.CharField(required=False)
    ordering = forms.CharField(required=False)

    def __init__(self, entity: Entity, term: Term, data: Any) -> None:
        super().__init__(data, auto_id="filter_%s")
        self.fields.update({each.key: _filter_field(each, term) for each in entity.filters})
        self.filters = [self[each.key] for each in entity.filters]

    @property
    def query(self) -> dict[str, Any]:
        self.is_valid()
        return {key: getattr(value, "pk", value) for key, value in self.cleaned_data.items()}

    @property
    def narrows(self) -> bool:
        return any(
            value for key, value in self.data.items() if key in self.fields and key != "ordering"
        )


def _filter_field(each: Filter, term: Term) -> forms.Field:
    options: dict[str, Any] = {"label": each.label, "required": False}
    anything = ("", _("Any"))
    if each.kind is bool:
        return forms.NullBooleanField(
            widget=forms.Select(choices=[anything, *YES_OR_NO]), **options
        )
    if each.kind is int:
        return forms.IntegerField(min_value=0, max_value=10**9, **options)
    if each.kind is str:
        return forms.CharField(**options)
    if isinstance(each.kind, Mapping):
        return forms.ChoiceField(choices=[anything, *each.kind.items()], **options)
    return picker_field(term, each.kind, blank=anything[1], **options)


class BulkForm(forms.Form):
    """Each field comes with a choice of what to do with it, and is ignored until that is made."""

    def __init__(self, layout: Layout, term: Term, data: Any) -> None:
        super().__init__(data, use_required_attribute=False)
        self.names = layout.entity.bulk
        for name in self.names:
            field = field_for(layout, term, name)
            if isinstance(field, forms.BooleanField):
                menu = forms.Select(choices=YES_OR_NO)
                field = forms.BooleanField(label=field.label, required=False, widget=menu)
            ways = [("replace", _("Set to"))]
            if name in layout.entity.links:
                ways = [("add", _("Add")), ("remove", _("Remove")), ("replace", _("Replace with"))]
            how = forms.ChoiceField(choices=[("", _("Leave as it is")), *ways], required=False)
            how.widget.attrs["aria-label"] = _("What to do with: %s") % field.label
            field.required = field.required and bool(self.data.get(f"how_{name}"))
            self.fields.update({name: field, f"how_{name}": how})

    @property
    def lines(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"how_{name}"], self[name]) for name in self.names]

    @property
    def changes(self) -> dict[str, Any]:
        found: dict[str, dict[str, Any]] = {"replace": {}, "add": {}, "remove": {}}
        for name in self.names:
            if how := self.cleaned_data[f"how_{name}"]:
                found[how][name] = self.cleaned_data[name]
        return found
