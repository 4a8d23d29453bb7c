"""What the pages of the flow share."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from frontend.views.common import page_of, wants_part
from timetabling.domain.phased.finding import matching
from timetabling.domain.phased.naming import Stored
from timetabling.domain.phased.outlook import outlook_of
from timetabling.domain.phased.steps import standings_of
from timetabling.models import Term

Context = dict[str, Any]


def flow_of(pk: int) -> Context:
    term = get_object_or_404(Term, pk=pk)
    outlook = outlook_of(term)
    steps = standings_of(term, outlook)
    return {"term": term, "section": "phased", "outlook": outlook, "steps": steps}


def render_list(
    request: HttpRequest, template: str, context: Context, lists: dict[str, tuple[str, str]]
) -> HttpResponse:
    """A page with one of its `lists`, each a label and a template. Searching swaps only that."""
    only, query = chosen(request, lists), request.GET.get("q", "")
    rows: Sequence[Stored] = context["rows"]
    context |= {"only": only, "query": query, "page": page_of(request, matching(rows, query))}
    context |= {"filters": {name: label for name, (label, _table) in lists.items()}}
    context["table"] = f"phased/tables/{lists[only][1]}.html"
    return render(request, "phased/rows.html" if wants_part(request) else template, context)


def chosen(request: HttpRequest, lists: dict[str, Any]) -> str:
    only = request.GET.get("only", "")
    return only if only in lists else next(iter(lists))
