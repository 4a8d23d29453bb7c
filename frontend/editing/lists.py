"""An entity's list."""

from collections.abc import Iterator
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.cache import patch_vary_headers

from frontend.editing.cells import cell, raw_value
from frontend.editing.forms import FilterForm
from frontend.editing.layout import Layout
from frontend.views.common import Request, page_of, wants_part
from timetabling.domain.access import may_add, may_edit
from timetabling.domain.editing.entity import Entity
from timetabling.domain.editing.finding import find_ids, load_rows, usual_ordering
from timetabling.models import Term


def index(request: Request, pk: int, layout: Layout) -> HttpResponse:
    entity, term = layout.entity, get_object_or_404(Term, pk=pk)
    form = FilterForm(entity, term, request.GET)
    query = form.query
    page = page_of(request, [] if form.errors else find_ids(entity, term, query))
    first, *others = entity.columns
    lines = [
        {
            "pk": row.pk,
            "name": raw_value(first, row),
            "address": reverse(entity.name, args=[row.pk]),
            "editable": may_edit(request.user, row),
            "cells": [(cell(column, row, term), column.figure) for column in others],
        }
        for row in load_rows(entity, list(page), listed=True)
    ]
    response = layout.render(
        request,
        "editing/table.html" if wants_part(request) else layout.list_template,
        term,
        form=form,
        page=page,
        lines=lines,
        headings=list(_headings(entity, query.get("ordering") or usual_ordering(entity))),
        may_add=may_add(request.user, entity.model),
        new_url=reverse(f"new-{entity.name}", args=[pk]),
        edit_url=reverse(f"edit-{entity.plural}", args=[pk]) if entity.bulk else "",
        delete_url=reverse(f"delete-{entity.plural}", args=[pk]),
    )
    patch_vary_headers(response, ["HX-Request"])
    return response


def _headings(entity: Entity, ordering: str) -> Iterator[dict[str, Any]]:
    for column in entity.columns:
        state = {column.key: "ascending", f"-{column.key}": "descending"}.get(ordering)
        turned = f"-{column.key}" if state == "ascending" else column.key
        yield {"column": column, "state": state, "next": column.key in entity.sorts and turned}
