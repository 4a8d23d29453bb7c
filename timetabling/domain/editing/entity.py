"""How a kind of row is declared."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.db.models import F, Func, IntegerField, Model, OuterRef, Q, Subquery
from django.utils.text import capfirst

Words = Any  # a string, or a lazy translation of one


@dataclass(frozen=True)
class Column:
    """Shows the attribute or annotation named `key`, or else what `value` makes of a row."""

    key: str
    label: Words
    value: Callable[[Any], Any] | None = None
    sort: Sequence[str] | None = None  # lookups; by default the key's, and () for none
    annotation: Any = None
    prefetch: Sequence[str] = ()  # what only this column needs
    figure: bool = False
    link: tuple[str, str] | None = None  # a list, and its filter that takes this row


@dataclass(frozen=True)
class Filter:
    """`kind` is a model, `bool`, `int`, `str`, or a mapping of choices to their labels."""

    key: str
    label: Words
    kind: Any
    lookup: str | Callable[[Any], Q] = ""  # by default the key


@dataclass(frozen=True)
class Link:
    """A set of other rows, held in a table between the two."""

    through: Any
    source: str
    target: str

    @property
    def model(self) -> Any:
        return self.through._meta.get_field(self.target).related_model


@dataclass(frozen=True)
class Shortcut:
    """A field that is not stored: the rows chosen in it add ids to the link `target`."""

    model: type[Model]
    target: str
    expand: Callable[[Sequence[int]], Iterable[int]]


@dataclass(frozen=True, eq=False)
class Entity:
    model: Any
    name: str  # in addresses, as in "room-group"
    plural: str
    noun: Words  # in sentences, as in "room group"
    nouns: Words
    purpose: Words  # what an empty list says
    columns: Sequence[Column]  # the first one links to the row
    fields: Sequence[str]
    search: Sequence[Any] = ("code", "name")  # lookups or expressions
    filters: Sequence[Filter] = ()
    bulk: Sequence[str] = ()
    ordering: str | None = None  # by default the first column, and "" for the order of entry
    labels: Mapping[str, Words] = field(default_factory=dict)
    help: Mapping[str, Words] = field(default_factory=dict)
    words: Mapping[str, Callable[[Any], str]] = field(default_factory=dict)  # for the history
    tables: Mapping[str, Link] = field(default_factory=dict)  # links other than many-to-many
    shortcuts: Mapping[str, Shortcut] = field(default_factory=dict)
    select: Sequence[str] = ()
    prefetch: Sequence[Any] = ()
    check: Callable[[Any], None] | None = None  # raises ValidationError before a row is saved
    after_save: Callable[[Any], None] | None = None
    on_new_code: Callable[[Any, Any, str], None] | None = None  # user, row, its former code
    before_bulk: Callable[[Sequence[Any], Mapping[str, Any]], None] | None = None  # rows, values
    before_delete: Callable[[Sequence[Any]], None] | None = None  # may raise InputError

    @cached_property
    def links(self) -> dict[str, Link]:
        found = dict(self.tables)
        for relation in self.model._meta.get_fields():
            if relation.many_to_many and relation.name in self.fields:
                forward = relation if relation.concrete else relation.field
                ends = [forward.m2m_field_name(), forward.m2m_reverse_field_name()]
                source, target = ends if relation.concrete else ends[::-1]
                found[relation.name] = Link(forward.remote_field.through, source, target)
        return found

    @cached_property
    def stored(self) -> list[str]:
        return [name for name in self.fields if name not in self.shortcuts]

    def related_model(self, name: str) -> Any:
        if several := self.links.get(name) or self.shortcuts.get(name):
            return several.model
        return self.model._meta.get_field(name).related_model

    def label_of(self, name: str) -> str:
        if name in self.labels:
            return capfirst(str(self.labels[name]))
        return capfirst(str(getattr(self.model._meta.get_field(name), "verbose_name", name)))

    @cached_property
    def sorts(self) -> dict[str, Sequence[str]]:
        found = {c.key: self._sort_of(c) if c.sort is None else c.sort for c in self.columns}
        return {key: lookups for key, lookups in found.items() if lookups}

    def _sort_of(self, column: Column) -> Sequence[str]:
        if column.annotation is not None:
            return [column.key]
        own = {each.name: each for each in self.model._meta.fields}
        if column.key not in own:
            return ()
        if other := own[column.key].related_model:
            names = {each.name for each in other._meta.fields}
            return [f"{column.key}__{name}" for name in ("name", "code") if name in names]
        return ["name", "code"] if column.key == "name" and "code" in own else [column.key]


def count_of(model: Any, lookup: str, **conditions: Any) -> Subquery:
    """An annotation: how many rows of `model` reach the listed row by `lookup`."""
    rows = model.objects.filter(**{lookup: OuterRef("pk")}, **conditions).order_by()
    counted = rows.annotate(count=Func(F("pk"), function="COUNT")).values("count")
    return Subquery(counted, output_field=IntegerField())
