"""Searching, filtering and sorting.

Only ids and the texts that matter are read for all rows. Python compares them, because no
collation that both databases have ignores accents and puts Room 9 before Room 10.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db.models import Q, QuerySet

from timetabling.domain.editing.entity import Entity
from timetabling.domain.editing.scope import batches, rows_of
from timetabling.domain.text import fold, natural_order
from timetabling.models import Term


def find_ids(entity: Entity, term: Term, query: Mapping[str, Any]) -> list[int]:
    """`query` may hold `q`, `ordering` and the keys of the entity's filters."""
    rows = rows_of(entity.model, term).order_by("pk")
    for each in entity.filters:
        value = query.get(each.key)
        if value is not None and value != "":
            lookup = each.lookup or each.key
            condition = lookup(value) if callable(lookup) else Q(**{lookup: value})
            rows = rows.filter(condition)
    ids = _in_order(entity, rows, query.get("ordering") or usual_ordering(entity))
    if words := query.get("q", "").strip():
        found = matching(rows, entity.search, words)
        return [pk for pk in ids if pk in found]
    return ids


def usual_ordering(entity: Entity) -> str:
    return entity.columns[0].key if entity.ordering is None else entity.ordering


def matching(rows: QuerySet[Any], lookups: Sequence[str], query: str) -> set[int]:
    texts: dict[int, str] = {}
    for pk, *values in rows.values_list("pk", *lookups):
        texts[pk] = " ".join([texts.get(pk, ""), *map(str, filter(None, values))])
    for word in set(fold(query).split()):
        texts = {pk: text for pk, text in texts.items() if word in fold(text)}
    return set(texts)


def _in_order(entity: Entity, rows: QuerySet[Any], ordering: str) -> list[int]:
    key = ordering.removeprefix("-")
    if key not in entity.sorts:
        return list(dict.fromkeys(rows.values_list("pk", flat=True)))
    lookups = entity.sorts[key]
    needed = {name: value for name, value in _annotations(entity).items() if name in lookups}
    keys, blank = {}, {}
    for pk, *values in rows.annotate(**needed).values_list("pk", *lookups):
        given = [value for value in values if value is not None and value != ""]
        if given:
            keys[pk] = [natural_order(v) if isinstance(v, str) else v for v in given]
        else:
            blank[pk] = None
    return [*sorted(keys, key=keys.__getitem__, reverse=ordering != key), *blank]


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
