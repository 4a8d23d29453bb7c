"""Which term a row belongs to, and a term's rows of any model."""

from collections.abc import Iterator, Sequence
from functools import cache, reduce
from typing import Any

from django.db.models import Model, QuerySet

from timetabling.models import Demand, Student, Term

BATCH = 900  # ids in one query
CURRENT = {Student: {"retired": False}, Demand: {"student__retired": False}}


@cache
def term_path(model: Any) -> str:
    """The lookup that leads from a model to its term, by way of its owners."""
    owners = [each for each in model._meta.fields if each.is_relation and not each.null]
    for owner in owners:
        if owner.related_model is Term:
            return owner.name
    return f"{owners[0].name}__{term_path(owners[0].related_model)}"


def term_of(row: Model) -> Term:
    found: Any = reduce(getattr, term_path(type(row)).split("__"), row)
    return found


def rows_of(model: Any, term: Term) -> QuerySet[Any]:
    rows = model.objects.filter(**{term_path(model): term})
    return rows.filter(**CURRENT.get(model, {}))


def lock(term: Term) -> None:
    """Make a term's writers take turns, until the transaction ends."""
    Term.objects.select_for_update(no_key=True).filter(pk=term.pk).exists()


def batches(ids: Sequence[int]) -> Iterator[Sequence[int]]:
    return (ids[start : start + BATCH] for start in range(0, len(ids), BATCH))
