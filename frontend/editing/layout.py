"""What an entity's pages need beyond its declaration."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import NoReverseMatch, reverse

from timetabling.domain.editing.entity import Entity
from timetabling.domain.history import kind_of
from timetabling.models import Term

# The names of rows' pages, where they differ from the model's.
PAGES = {
    "class": "term-class",
    "datepattern": "date-pattern",
    "distributionrule": "term-rule",
    "examrecord": "exam-record",
    "expectedstudent": "expected-student",
    "offering": "course",
    "roomgroup": "room-group",
    "studysubject": "subject",
    "subjectcourse": "subject-course",
    "timepattern": "time-pattern",
    "timetable": "version",
    "traveltime": "travel-time",
}


@dataclass(frozen=True, eq=False)
class Layout:
    entity: Entity
    path: str = ""  # in addresses, if not the entity's plural
    section: str = ""  # in the menu, if not the entity's own list
    form_fields: Mapping[str, forms.Field] = field(default_factory=dict)  # in place of the usual
    more: Sequence[str] = ()  # fields under "More options"
    kept: Sequence[str] = ()  # fields that "add another" carries over
    list_template: str = "editing/list.html"
    row_template: str = "editing/row.html"
    context: Callable[[Any], dict[str, Any]] | None = None  # for a saved row's template

    def render(self, request: HttpRequest, template: str, term: Term, **more: Any) -> HttpResponse:
        entity = self.entity
        shared = {
            "entity": entity,
            "term": term,
            "section": self.section or entity.plural,
            "list_url": reverse(entity.plural, args=[term.pk]),
        }
        return render(request, template, shared | more)


def address_of(row: Any) -> str:
    return address_by_kind(kind_of(type(row)), row.pk)


def address_by_kind(kind: str, pk: int) -> str:
    """Nothing, for a kind of row that has no page."""
    try:
        return reverse(PAGES.get(kind, kind), args=[pk])
    except NoReverseMatch:
        return ""
