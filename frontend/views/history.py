"""A term's history."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.apps import apps
from django.db.models import Value
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.views.decorators.vary import vary_on_headers

from frontend.editing.layout import address_by_kind
from frontend.views.common import page_of, wants_part
from timetabling.domain.history import find_edits, kind_words
from timetabling.models import Edit, Term


class HistoryForm(forms.Form):
    q = forms.CharField(label=_("Search"), required=False, widget=forms.SearchInput)
    author = forms.ChoiceField(label=_("Person"), required=False)
    kind = forms.ChoiceField(label=_("Kind"), required=False)
    action = forms.ChoiceField(label=_("Action"), required=False)
    row = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, term: Term, data: Any) -> None:
        super().__init__(data)
        seen = set(term.edits.order_by().values_list("author", "kind").distinct())
        choices: dict[str, Any] = {
            "author": {(author, author) for author, _kind in seen if author},
            "kind": {(kind, capfirst(kind_words(kind, plural=True))) for _by, kind in seen if kind},
            "action": set(Edit.Action.choices),
        }
        for name, pairs in choices.items():
            field: Any = self.fields[name]
            field.choices = [("", _("Any")), *sorted(pairs, key=lambda pair: str(pair[1]))]


@vary_on_headers("HX-Request")
def index(request: HttpRequest, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    form = HistoryForm(term, request.GET)
    page = page_of(request, find_edits(term, form.cleaned_data) if form.is_valid() else [])
    lines = lines_of(list(page))
    template = "history/table.html" if wants_part(request) else "history/index.html"
    return render(request, template, {"term": term, "form": form, "page": page, "lines": lines})


def lines_of(edits: Sequence[Edit]) -> list[tuple[Edit, str, str | None]]:
    """What history/table.html shows: each edit, the kind of its row, and that row's address."""
    addresses = _addresses(edits)
    return [(e, kind_words(e.kind), addresses.get((e.kind, e.row_id))) for e in edits]


def _addresses(edits: Sequence[Edit]) -> dict[tuple[str, int | None], str]:
    """Of the rows that still exist, in one query however many kinds there are."""
    models = apps.all_models["timetabling"]
    parts = [
        models[kind]
        ._default_manager.filter(pk__in=[edit.row_id for edit in edits if edit.kind == kind])
        .order_by()
        .values_list(Value(kind), "pk")
        for kind in {edit.kind for edit in edits} & set(models)
    ]
    found = parts[0].union(*parts[1:]) if parts else []
    return {(kind, pk): address_by_kind(kind, pk) for kind, pk in found}
