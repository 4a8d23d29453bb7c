"""The forms of a course's rows. An empty field says what it inherits."""

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from frontend.editing.forms import RowForm
from frontend.editing.layout import Layout
from timetabling.domain.courses.classes import course_of
from timetabling.domain.courses.tree import needs_of
from timetabling.domain.editing.entity import Entity
from timetabling.domain.editing.revisions import revision_of
from timetabling.domain.editing.values import read_values
from timetabling.models import Class, Subpart, Term

OWNERS = ("offering", "configuration", "subpart")
RARE = ("code", "min_limit", "cohorts", "room_ratio")


def row_form(entity: Entity, term: Term, row: Any, data: Any) -> RowForm:
    """Without the field that says where the row belongs, which the page has settled."""
    names = [name for name in entity.fields if name not in OWNERS]
    needs = isinstance(row, Class | Subpart)
    layout = Layout(
        replace(entity, fields=names),
        more=[name for name in RARE if needs and name in names],
        form_fields={"parent": _parent_field(entity, row)} if needs else {},
    )
    (values,) = read_values(entity, [row])
    form = RowForm(layout, term, data, initial={**values, "revision": revision_of(entity, values)})
    if needs:
        _say_inherited(form, row)
    elif names[0] == "code":
        form.fields["code"].required = True
    return form


def _parent_field(entity: Entity, row: Class | Subpart) -> forms.Field:
    rows: Any = Class.objects.none()
    if isinstance(row, Subpart):
        rows = row.configuration.subparts.exclude(pk=row.pk)
    elif row.subpart:
        others = row.subpart.configuration.subparts.exclude(pk=row.subpart.pk)
        rows = Class.objects.filter(subpart__in=others)
    words = {"label": entity.label_of("parent"), "help_text": entity.help["parent"]}
    return forms.ModelChoiceField(rows, required=False, empty_label=_("Nothing"), **words)


def _say_inherited(form: RowForm, row: Class | Subpart) -> None:
    if isinstance(row, Subpart):
        department = str(row.configuration.offering.department or "")
        usual = {"room_count": "1", "room_ratio": "1", "date_patterns": _("Every week")}
        above = {"department": department, **usual}
    elif row.subpart:
        above = {name: value.words for name, value in needs_of(row.subpart, course_of(row)).items()}
    else:
        return
    for name, words in above.items():
        field: Any = form.fields[name]
        if name == "department" and words:
            field.widget.blank = _("%s (inherited)") % words
        elif name.startswith("room_"):
            field.widget.attrs["placeholder"] = _("%s (inherited)") % words
        elif words:
            field.help_text = _("With none chosen, it inherits: %s.") % words
