"""A row's fields as plain values: an id for another row, and sorted ids for several."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Any

from django.template.defaultfilters import floatformat
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from timetabling.domain.editing.choices import names_of
from timetabling.domain.editing.entity import Entity, Link
from timetabling.domain.editing.scope import batches
from timetabling.domain.history import Change

Values = dict[str, Any]
NAMED = 12  # of the rows in a list


def read_values(entity: Entity, rows: Sequence[Any], names: Iterable[str] = ()) -> list[Values]:
    found: list[Values] = [{} for _row in rows]
    for name in names or entity.stored:
        if name in entity.links:
            linked = _read_links(entity.links[name], [row.pk for row in rows if row.pk])
            column = [sorted(linked.get(row.pk, ())) for row in rows]
        else:
            attribute = entity.model._meta.get_field(name).attname
            column = [getattr(row, attribute) for row in rows]
        for values, value in zip(found, column, strict=True):
            values[name] = value
    return found


def _read_links(link: Link, ids: Sequence[int]) -> dict[int, list[int]]:
    found: dict[int, list[int]] = {}
    for batch in batches(ids):
        pairs = link.through.objects.filter(**{f"{link.source}__in": batch})
        for source, target in pairs.values_list(link.source, link.target):
            found.setdefault(source, []).append(target)
    return found


def write_links(link: Link, changes: Mapping[int, tuple[Sequence[int], Sequence[int]]]) -> None:
    """Take each row, by id, from its old targets to its new ones. Links that stay are untouched."""
    added = []
    lost: dict[tuple[int, ...], list[int]] = {}
    for pk, (old, new) in changes.items():
        for target in sorted(set(new) - set(old)):
            added.append(link.through(**{f"{link.source}_id": pk, f"{link.target}_id": target}))
        lost.setdefault(tuple(sorted(set(old) - set(new))), []).append(pk)
    for targets, sources in lost.items():
        for some in batches(targets):
            for batch in batches(sources):
                ends = {f"{link.source}__in": batch, f"{link.target}__in": some}
                link.through.objects.filter(**ends).delete()
    link.through.objects.bulk_create(added, 2000)


class Wording:
    """Puts values in a planner's words, and looks each other row's name up once."""

    def __init__(self, entity: Entity) -> None:
        self.entity = entity
        self.names: dict[str, dict[int, str]] = {}

    def changes(self, before: Values, after: Values) -> list[Change]:
        """Without `before`, the values of a new row."""
        found = []
        for name, new in after.items():
            label, old = self.entity.label_of(name), before.get(name)
            if before and name in self.entity.links:
                if lost := sorted(set(before[name]) - set(new)):
                    found.append((_("%s, taken out") % label, self.of(name, lost), ""))
                if gained := sorted(set(new) - set(before[name])):
                    found.append((_("%s, added") % label, "", self.of(name, gained)))
            elif old != new and (before or new not in ("", False, [])):
                found.append((label, self.of(name, old), self.of(name, new)))
        return found

    def of(self, name: str, value: Any) -> str:
        if value is None:
            return ""
        if name in self.entity.words:
            return self.entity.words[name](value)
        if model := self.entity.related_model(name):
            ids = value if name in self.entity.links else [value]
            known = self.names.setdefault(name, {})
            known.update(names_of(model, set(ids[:NAMED]) - set(known)))
            return some_of([known.get(pk, "") for pk in ids[:NAMED]], len(ids))
        choices = dict(self.entity.model._meta.get_field(name).flatchoices)
        return str(choices[value]) if choices and value in choices else plain_words(value)


def some_of(names: Sequence[str], count: int) -> str:
    listed = ", ".join(names)
    if count == len(names):
        return listed
    return _("%(names)s and %(count)d more") % {"names": listed, "count": count - len(names)}


def plain_words(value: Any) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, float):
        return floatformat(value, 6).rstrip("0").rstrip(".,")
    return date_format(value, "j M Y") if isinstance(value, date) else str(value)
