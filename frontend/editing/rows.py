"""The pages that add and change one row."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from frontend.editing.cells import cell
from frontend.editing.forms import RowForm, reporting
from frontend.editing.layout import Layout
from frontend.views.common import Request, posted
from timetabling.domain.access import editable, may_add, may_edit, plans_everything
from timetabling.domain.editing.finding import load_rows
from timetabling.domain.editing.revisions import revision_of
from timetabling.domain.editing.saving import save_row
from timetabling.domain.editing.scope import term_of
from timetabling.domain.editing.values import read_values
from timetabling.models import Term


def new(request: Request, pk: int, layout: Layout) -> HttpResponse:
    entity, term = layout.entity, get_object_or_404(Term, pk=pk)
    if not may_add(request.user, entity.model):
        raise PermissionDenied(_("Your account cannot add %s.") % entity.nouns)
    form = RowForm(layout, term, posted(request), initial=_suggested(request, layout, term))
    form.fields[entity.fields[0]].widget.attrs["autofocus"] = True
    if form.is_valid():
        with reporting(form):
            row = save_row(entity, term, request.user, form.values)
            messages.success(request, _("Added %s.") % row)
            if "another" not in request.POST:
                return redirect(entity.name, row.pk)
            kept = {name: form[name].data for name in layout.kept if form[name].data}
            return redirect(f"{request.path}?{urlencode(kept, doseq=True)}")
    return layout.render(request, layout.row_template, term, form=form, editable=True)


def _suggested(request: Request, layout: Layout, term: Term) -> dict[str, Any]:
    """What the address names, as in ?building=3, and a planner's own department."""
    entity, found = layout.entity, {}
    if not plans_everything(request.user):
        own = list(editable(request.user, term.departments.all()).values_list("pk", flat=True)[:1])
        found = {"department": own[0], "departments": own} if own else {}
    for name in set(entity.fields) & set(request.GET):
        found[name] = request.GET.getlist(name) if name in entity.links else request.GET[name]
    return found


def edit(request: Request, pk: int, layout: Layout) -> HttpResponse:
    entity = layout.entity
    if not (found := load_rows(entity, [pk], listed=True)):
        raise Http404
    row, term = found[0], term_of(found[0])
    (values,) = read_values(entity, found)
    initial = {**values, "revision": revision_of(entity, values)}
    form = RowForm(layout, term, posted(request), initial=initial)
    if form.is_valid():
        with reporting(form):
            revision = form.cleaned_data["revision"]
            saved = save_row(entity, term, request.user, form.values, pk=pk, revision=revision)
            messages.success(request, _("Saved %s.") % saved)
            return redirect(request.path)
    return layout.render(
        request,
        layout.row_template,
        term,
        row=row,
        form=form,
        editable=may_edit(request.user, row),
        facts=[(c.label, cell(c, row, term)) for c in entity.columns if c.link],
        delete_url=reverse(f"delete-{entity.name}", args=[pk]),
        **(layout.context(row) if layout.context else {}),
    )
