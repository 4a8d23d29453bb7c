"""Adding and changing one row."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from timetabling.domain import history
from timetabling.domain.access import Visitor, require_edit
from timetabling.domain.editing.entity import Entity
from timetabling.domain.editing.revisions import own_changes
from timetabling.domain.editing.scope import lock, rows_of, term_path
from timetabling.domain.editing.validation import assign, plain_values, validate
from timetabling.domain.editing.values import Values, Wording, read_values, write_links
from timetabling.domain.ownership import ABOVE
from timetabling.models import Term


def blank_row(entity: Entity, term: Term) -> Any:
    return entity.model(term=term) if term_path(entity.model) == "term" else entity.model()


@transaction.atomic
def save_row(
    entity: Entity,
    term: Term,
    user: Visitor,
    given: Mapping[str, Any],
    *,
    pk: int | None = None,
    revision: str | None = None,
) -> Any:
    """Add a row, or change the given fields of row `pk`. Bad values raise `ValidationError`."""
    lock(term)
    row = rows_of(entity.model, term).filter(pk=pk).first() if pk else blank_row(entity, term)
    if row is None:
        raise ValidationError(_("Someone else has deleted this."))
    if pk:
        require_edit(user, row)
    (before,) = read_values(entity, [row])
    values = plain_values(entity, term, given)
    extra = [(s, values.pop(name, None)) for name, s in entity.shortcuts.items()]
    if pk and revision is not None:
        values = own_changes(entity, before, values, revision)
    for shortcut, chosen in extra:
        if chosen:
            held: Any = values.get(shortcut.target, before[shortcut.target])
            values[shortcut.target] = sorted({*held, *shortcut.expand(chosen)})

    _require_places(entity, user, before, values)
    assign(entity, row, values)
    validate(entity, row)
    row.save()
    for name, link in entity.links.items():
        if name in values:
            write_links(link, {row.pk: (before[name], values[name])})
    require_edit(user, row)  # only now, because links can decide whose it is
    if entity.after_save:
        entity.after_save(row)
    if pk and entity.on_new_code and before["code"] != row.code:
        entity.on_new_code(user, row, str(before["code"]))

    (after,) = read_values(entity, [row])
    changes = Wording(entity).changes(before if pk else {}, after)
    if changes or not pk:
        history.record(term, user, "changed" if pk else "added", row, changes=changes)
    return row


def _require_places(entity: Entity, user: Visitor, before: Values, values: Values) -> None:
    """A class or subpart of one's own still enters or leaves a course only by its planner."""
    key = ABOVE.get(entity.model, "")
    if key in values and values[key] != before[key]:
        places = entity.related_model(key).objects.filter(pk__in=[before[key], values[key]])
        require_edit(user, *places)
