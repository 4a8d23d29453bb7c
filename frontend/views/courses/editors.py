"""What can be done to a row of a course, each as a small form that opens in its place."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib import messages
from django.utils.translation import gettext as _

from frontend.editing.forms import reporting
from frontend.editing.picker import picker_field
from frontend.views.common import Request, posted
from frontend.views.courses.row_forms import row_form
from timetabling import models as m
from timetabling.domain.courses import entities
from timetabling.domain.courses.attendance import cohorts_of, set_cohorts
from timetabling.domain.courses.classes import CLASSES, group_ids, meetings_following
from timetabling.domain.courses.groups import add_group, split_group
from timetabling.domain.courses.teaching import MOST_GROUPS
from timetabling.domain.editing.deleting import Deletion, delete_rows
from timetabling.domain.editing.saving import save_row
from timetabling.domain.editing.scope import term_of

ENTITIES = {
    m.Offering: entities.COURSES,
    m.CrossListing: entities.CROSS_LISTINGS,
    m.Configuration: entities.CONFIGURATIONS,
    m.Subpart: entities.SUBPARTS,
    m.Class: CLASSES,
}


@dataclass(frozen=True)
class Editor:
    title: str
    button: str
    form: forms.Form
    apply: Callable[[], str]  # returns what to tell the planner
    deletion: Deletion | None = None

    def done(self, request: Request) -> bool:
        if self.form.is_valid():
            with reporting(self.form):
                messages.success(request, self.apply())
                return True
        return False


def edit(request: Request, row: Any, **owner: Any) -> Editor:
    entity, term, user = ENTITIES[type(row)], term_of(row), request.user
    form = row_form(entity, term, row, posted(request))

    def apply() -> str:
        values, revision = form.values | owner, form.cleaned_data["revision"]
        following: Any = meetings_following(user, row) if entity is CLASSES else nullcontext([])
        with following as also:
            saved = save_row(entity, term, user, values, pk=row.pk, revision=revision)
        return _("Saved %s.") % "; ".join(map(str, [saved, *also]))

    title = _("Edit %s") % row if row.pk else _("New %s") % entity.noun
    return Editor(title, _("Save"), form, apply)


def cross_list(request: Request, course: m.Offering) -> Editor:
    return edit(request, m.CrossListing(term=course.term, offering=course), offering=course)


def new_subpart(request: Request, owner: m.Configuration) -> Editor:
    return edit(request, m.Subpart(configuration=owner), configuration=owner)


def remove(request: Request, row: Any) -> Editor:
    ids = group_ids(row) if isinstance(row, m.Class) else [row.pk]
    arguments = (ENTITIES[type(row)], term_of(row), request.user, ids)
    return Editor(
        _("Remove %s?") % row,
        _("Remove"),
        forms.Form(posted(request)),
        lambda: _("Removed %s.") % delete_rows(*arguments).names,
        delete_rows(*arguments, preview=True),
    )


def another_group(request: Request, subpart: m.Subpart) -> Editor:
    def apply() -> str:
        return _("Added %s.") % add_group(request.user, subpart)

    return Editor(_("Add a group to %s") % subpart, _("Add"), forms.Form(posted(request)), apply)


def split(request: Request, klass: m.Class) -> Editor:
    form = forms.Form(posted(request))
    form.fields["parts"] = forms.IntegerField(
        label=_("Number of groups"),
        initial=2,
        min_value=2,
        max_value=MOST_GROUPS,
        help_text=_(
            "Its %d seats are divided among them. Its other weekly meetings are split too, and the"
            " classes below it are shared out or split."
        )
        % klass.limit,
    )

    def apply() -> str:
        groups = split_group(request.user, klass, form.cleaned_data["parts"])
        return _("Split into %s.") % "; ".join(map(str, groups))

    return Editor(_("Split %s") % klass, _("Split"), form, apply)


def attend(request: Request, owner: m.Configuration) -> Editor:
    form = forms.Form(posted(request), initial={"cohorts": list(cohorts_of(owner))})
    form.fields["cohorts"] = picker_field(
        owner.offering.term,
        m.Cohort,
        multiple=True,
        required=False,
        label=_("Cohorts that attend"),
        help_text=_(
            "The groups are shared out afresh among them. A cohort that is divided among several"
            " groups keeps those at different times."
        ),
    )

    def apply() -> str:
        set_cohorts(request.user, owner, list(form.cleaned_data["cohorts"]))
        return _("Saved the cohorts.")

    return Editor(_("Cohorts"), _("Save"), form, apply)


EDITORS: dict[tuple[str, Any], Callable[[Request, Any], Editor]] = {
    **{("edit", model): edit for model in ENTITIES},
    **{("remove", model): remove for model in ENTITIES if model is not m.Offering},
    ("cross-list", m.Offering): cross_list,
    ("subpart", m.Configuration): new_subpart,
    ("cohorts", m.Configuration): attend,
    ("group", m.Subpart): another_group,
    ("split", m.Class): split,
}
