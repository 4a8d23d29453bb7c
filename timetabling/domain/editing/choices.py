"""Rows as they are named where one row refers to another."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from django.db.models import QuerySet

from timetabling import models
from timetabling.domain.editing.finding import matching
from timetabling.domain.editing.scope import batches, rows_of
from timetabling.domain.text import natural_order

COURSE = "subpart__configuration__offering"
# What can be chosen, and what besides its name and code tells one from another.
CHOOSABLE: dict[Any, tuple[str, ...]] = {
    models.Building: (),
    models.Class: (f"{COURSE}__code", f"{COURSE}__name"),
    models.Cohort: (),
    models.Configuration: ("offering__code", "offering__name"),
    models.DatePattern: (),
    models.Department: (),
    models.Feature: (),
    models.Instructor: ("department__name",),
    models.Offering: (),
    models.Room: ("building__name",),
    models.RoomGroup: (),
    models.Student: (),
    models.StudySubject: (),
    models.Subpart: ("configuration__offering__code", "configuration__offering__name"),
    models.TimePattern: (),
}


class Choice(NamedTuple):
    id: int
    name: str
    hint: str = ""


def choices_in(rows: QuerySet[Any], most: int | None = None) -> list[Choice]:
    if rows.model not in CHOOSABLE:
        found = [Choice(row.pk, str(row)) for row in rows[:most]]
    else:
        texts = rows.values_list("pk", "name", "code", *CHOOSABLE[rows.model])[:most]
        found = [
            Choice(pk, name or code, _hint(name or code, code, *more))
            for pk, name, code, *more in texts
        ]
    return sorted(found, key=lambda choice: natural_order(f"{choice.name} {choice.hint}"))


def _hint(name: str, *texts: str | None) -> str:
    plain = name.replace("-", " ")
    return " · ".join(t for t in dict.fromkeys(texts) if t and t.replace("-", " ") not in plain)


def find_choices(model: Any, term: models.Term, query: str, most: int) -> tuple[list[Choice], int]:
    """The first that match, and how many do."""
    rows = rows_of(model, term).order_by("name", "code")
    ids = matching(rows, ("name", "code", *CHOOSABLE[model]), query)
    return choices_in(rows.filter(pk__in=ids[:most])), len(ids)


def names_of(model: Any, ids: Iterable[int]) -> dict[int, str]:
    parts = (model.objects.filter(pk__in=batch) for batch in batches(list(ids)))
    return {choice.id: choice.name for rows in parts for choice in choices_in(rows)}
