"""Searching, filtering and sorting.

Only ids and the texts that matter are read for all rows. Python compares them, because no
collation that both databases have ignores accents and puts Room 9 before Room 10. Where an index
lists a column's distinct values, as it does the students of exam records, it compares only those.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from django.db.models import CharField, F, OrderBy, Q, QuerySet, Value
from django.db.models.functions import Coalesce, Concat, NullIf

from timetabling.domain.editing.entity import Entity
from timetabling.domain.editing.scope import BATCH, batches, rows_of
from timetabling.domain.text import fold, has_words, natural_orders
from timetabling.models import Term


def find_ids(entity: Entity, term: Term, query: Mapping[str, Any]) -> Any:
    """A list, or a query set where no text is compared, so that a page of it can be read alone.

    `query` may hold `q`, `ordering` and the keys of the entity's filters.
    """
    rows = rows_of(entity.model, term).order_by("pk")
    for each in entity.filters:
        value = query.get(each.key)
        if value is not None and value != "":
            lookup = each.lookup or each.key
            condition = lookup(value) if callable(lookup) else Q(**{lookup: value})
            rows = rows.filter(pk__in=rows_of(entity.model, term).filter(condition))
    ordering = query.get("ordering") or usual_ordering(entity)
    if not (entity.search and query.get("q", "").strip()):
        return _in_order(entity, rows, ordering)
    if values := _indexed_values(entity.model, entity.search):
        wanted = [value for value in values if has_words(value, query["q"])]
        if len(wanted) == len(values):
            return _in_order(entity, rows, ordering)
        if len(wanted) <= BATCH:
            return _in_order(entity, rows.filter(**{f"{entity.search[0]}__in": wanted}), ordering)
    found = matching(rows, entity.search, query["q"])
    if not ordering:
        return found
    if len(found) <= BATCH:
        return _in_order(entity, rows.filter(pk__in=found), ordering)
    return list(filter(set(found).__contains__, _in_order(entity, rows, ordering)))


def usual_ordering(entity: Entity) -> str:
    return entity.columns[0].key if entity.ordering is None else entity.ordering


def _indexed_values(model: Any, lookups: Sequence[Any]) -> list[str]:
    """If the lookups are one column that leads an index: its values in any term, in its order."""
    leading = [list(getattr(each, "fields", ())[:1]) for each in model._meta.constraints]
    if list(lookups) not in leading:
        return []
    return list(model.objects.order_by(*lookups).values_list(*lookups, flat=True).distinct())


def _database_sorts_naturally(model: Any, lookups: Sequence[str]) -> bool:
    keys = natural_orders(_indexed_values(model, lookups))
    return bool(keys and keys[0].strip()) and all(a < b for a, b in pairwise(keys))


def _texts(rows: QuerySet[Any], lookups: Sequence[str]) -> Any:
    """Each row's id, and its values as one text: the database joins them faster than Python."""
    parts = (part for name in lookups for part in (name, Value("\t")))
    return rows.values_list("pk", Concat(*parts, output_field=CharField()))


def matching(rows: QuerySet[Any], lookups: Sequence[str], query: str) -> list[int]:
    texts: dict[int, str] = {}
    for pk, text in _texts(rows, lookups):
        texts[pk] = texts.get(pk, "") + fold(text)
    for word in set(fold(query).split()):
        texts = {pk: text for pk, text in texts.items() if word in text}
    return list(texts)


def _in_order(entity: Entity, rows: QuerySet[Any], ordering: str) -> Any:
    """Rows without a value come last, in either direction."""
    key = ordering.removeprefix("-")
    if key not in entity.sorts:
        return rows.values_list("pk", flat=True)
    lookups, descending = entity.sorts[key], ordering != key
    if list(lookups) == ["name", "code"]:
        lookups = ["shown_name"]
        rows = rows.annotate(shown_name=Coalesce(NullIf("name", Value("")), "code"))
    rows = rows.annotate(**{n: value for n, value in _annotations(entity).items() if n in lookups})
    sample = rows.all().query
    has_text = any(isinstance(sample.resolve_ref(n).output_field, CharField) for n in lookups)
    if not has_text or _database_sorts_naturally(entity.model, lookups):
        order = (OrderBy(F(name), descending, nulls_last=True) for name in lookups)
        return rows.order_by(*order, "pk").values_list("pk", flat=True)
    texts: dict[int, str] = {}
    blank: dict[int, None] = {}
    for pk, text in _texts(rows, lookups):
        if text.strip():
            texts[pk] = text
        else:
            blank[pk] = None
    distinct = list(set(texts.values()))
    keys = dict(zip(distinct, natural_orders(distinct), strict=True))
    return [*sorted(texts, key=lambda pk: keys[texts[pk]], reverse=descending), *blank]


def _annotations(entity: Entity) -> dict[str, Any]:
    return {c.key: c.annotation for c in entity.columns if c.annotation is not None}


def load_rows(entity: Entity, ids: Sequence[int], *, listed: bool = False) -> list[Any]:
    """The rows in the order of their ids and, if `listed`, with all that their columns show."""
    single = [f.name for f in entity.model._meta.fields if f.is_relation and f.name != "term"]
    rows = entity.model.objects.prefetch_related(*entity.prefetch)
    if related := [*single, *entity.select]:
        rows = rows.select_related(*related)
    if listed:
        several = {f.name for f in entity.model._meta.get_fields() if f.many_to_many}
        shown = [c.key for c in entity.columns if c.key in several]
        shown += [lookup for c in entity.columns for lookup in c.prefetch]
        rows = rows.annotate(**_annotations(entity)).prefetch_related(*shown)
    found = {row.pk: row for batch in batches(ids) for row in rows.filter(pk__in=batch)}
    return [found[pk] for pk in ids if pk in found]
