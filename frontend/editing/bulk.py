"""Changing and deleting the selected rows, each after a preview."""

import re

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from frontend.editing.forms import BulkForm, FilterForm, reporting
from frontend.editing.layout import Layout
from frontend.views.common import Request
from solver import InputError
from timetabling.domain.editing.bulk import change_rows
from timetabling.domain.editing.deleting import delete_rows
from timetabling.domain.editing.entity import Entity
from timetabling.domain.editing.finding import find_ids
from timetabling.domain.editing.scope import term_of
from timetabling.models import Term

PREVIEWED = 25


def _selected(request: Request, entity: Entity, term: Term) -> list[int]:
    """“All that match” becomes ids at once, so that what is applied is what was previewed."""
    if "all" in request.POST:
        form = FilterForm(entity, term, request.GET)
        return list(find_ids(entity, term, form.query)) if form.is_valid() else []
    return [int(pk) for pk in re.findall(r"[0-9]{1,18}", ",".join(request.POST.getlist("ids")))]


def _back(request: Request, entity: Entity, term: Term) -> str:
    """The list, as it was filtered."""
    return f"{reverse(entity.plural, args=[term.pk])}?{request.GET.urlencode()}".rstrip("?")


def _counted(entity: Entity, count: int) -> str:
    things = entity.noun if count == 1 else entity.nouns
    return _("%(count)s %(things)s") % {"count": f"{count:,}", "things": things}


def _nothing_selected(request: Request, entity: Entity, term: Term) -> HttpResponse:
    messages.warning(request, _("Tick some %s in the list first.") % entity.nouns)
    return redirect(_back(request, entity, term))


def edit_many(request: Request, pk: int, layout: Layout) -> HttpResponse:
    entity, term = layout.entity, get_object_or_404(Term, pk=pk)
    if not (ids := _selected(request, entity, term)):
        return _nothing_selected(request, entity, term)
    step, edits = request.POST.get("step"), None
    form = BulkForm(layout, term, request.POST if step else None)
    if form.is_valid():
        with reporting(form):
            preview = step != "apply"
            edits = change_rows(entity, term, request.user, ids, **form.changes, preview=preview)
            if not preview:
                messages.success(request, _("Changed %s.") % _counted(entity, len(edits)))
                return redirect(_back(request, entity, term))
    return layout.render(
        request,
        "editing/bulk.html",
        term,
        form=form,
        ids=",".join(map(str, ids)),
        selected=_counted(entity, len(ids)),
        previewed=edits is not None,
        changed=_counted(entity, len(edits or ())),
        examples=(edits or [])[:PREVIEWED],
        unlisted=max(0, len(edits or ()) - PREVIEWED),
        back=_back(request, entity, term),
    )


def delete_one(request: Request, pk: int, layout: Layout) -> HttpResponse:
    term = term_of(get_object_or_404(layout.entity.model, pk=pk))
    return _delete(request, layout, term, [pk], reverse(layout.entity.name, args=[pk]))


def delete_many(request: Request, pk: int, layout: Layout) -> HttpResponse:
    entity, term = layout.entity, get_object_or_404(Term, pk=pk)
    if not (ids := _selected(request, entity, term)):
        return _nothing_selected(request, entity, term)
    return _delete(request, layout, term, ids, _back(request, entity, term))


def _delete(
    request: Request, layout: Layout, term: Term, ids: list[int], back: str
) -> HttpResponse:
    entity, confirmed = layout.entity, "confirmed" in request.POST
    try:
        deletion = delete_rows(entity, term, request.user, ids, preview=not confirmed)
    except InputError as error:
        messages.error(request, str(error))
        return redirect(back)
    what = deletion.names if deletion.rows == 1 else _counted(entity, deletion.rows)
    if confirmed:
        messages.success(request, _("Deleted %s.") % what)
        return redirect(_back(request, entity, term))
    context = {"deletion": deletion, "what": what, "ids": ",".join(map(str, ids)), "back": back}
    return layout.render(request, "editing/delete.html", term, **context)
