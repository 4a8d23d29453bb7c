"""Changing many rows at once: all of them, or none."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from timetabling.domain import history
from timetabling.domain.access import Visitor, require_edit
from timetabling.domain.editing.entity import Entity
from timetabling.domain.editing.finding import load_rows
from timetabling.domain.editing.scope import BATCH, batches, lock, rows_of
from timetabling.domain.editing.validation import assign, plain_values
from timetabling.domain.editing.values import Values, Wording, read_values, write_links
from timetabling.models import Edit, Term

Given = Mapping[str, Any]


def chosen_rows(entity: Entity, term: Term, ids: Sequence[int]) -> list[Any]:
    """Rows that are gone, or are another term's, are left out."""
    own = set(rows_of(entity.model, term).values_list("pk", flat=True))
    return load_rows(entity, [pk for pk in dict.fromkeys(ids) if pk in own])


@transaction.atomic
def change_rows(
    entity: Entity,
    term: Term,
    user: Visitor,
    ids: Sequence[int],
    *,
    replace: Given,
    add: Given,
    remove: Given,
    preview: bool = False,
) -> list[Edit]:
    """Return the history of the rows that differ afterwards. A preview stores nothing."""
    lock(term)
    rows = chosen_rows(entity, term, ids)
    require_edit(user, *rows)
    replace, add, remove = (plain_values(entity, term, given) for given in (replace, add, remove))
    names = [name for name in entity.bulk if name in {*replace, *add, *remove}]
    if not names:
        raise ValidationError(_("Choose something to change."))
    if entity.before_bulk:
        entity.before_bulk(rows, replace)
    changed = []
    for row, before in zip(rows, read_values(entity, rows, names), strict=True):
        after = {**before, **replace}
        for name in {*add, *remove}:
            after[name] = sorted({*after[name], *add.get(name, ())} - {*remove.get(name, ())})
        if after != before:
            changed.append((row, before, after))
    _write(entity, user, changed, replace)

    wording = Wording(entity)
    edits = [
        history.describe_edit(term, user, "changed", row, changes=wording.changes(before, after))
        for row, before, after in changed
    ]
    if preview:
        transaction.set_rollback(True)
    else:
        Edit.objects.bulk_create(edits, BATCH)
    return edits


def _write(
    entity: Entity, user: Visitor, changed: Sequence[tuple[Any, Values, Values]], replace: Given
) -> None:
    if not changed:
        return
    columns = {name: value for name, value in replace.items() if name not in entity.links}
    first, _before, names = changed[0]
    assign(entity, first, columns)
    first.clean_fields(exclude={f.name for f in first._meta.fields} - set(columns))
    ids = [row.pk for row, _before, _after in changed]
    for batch in batches(ids) if columns else ():
        entity.model.objects.filter(pk__in=batch).update(**columns)
    for name in set(names) - set(columns):
        pairs = {row.pk: (before[name], after[name]) for row, before, after in changed}
        write_links(entity.links[name], pairs)

    rows = load_rows(entity, ids)
    require_edit(user, *rows)
    for row in rows:
        try:
            row.clean()
            if entity.check:
                entity.check(row)
            if entity.after_save:
                entity.after_save(row)
        except ValidationError as error:
            raise ValidationError([f"{row}: {message}" for message in error.messages]) from error
