"""Deleting rows, and saying beforehand what goes with them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db import DEFAULT_DB_ALIAS, transaction
from django.db.models import QuerySet
from django.db.models.deletion import Collector
from django.utils.translation import gettext as _

from timetabling.domain import history
from timetabling.domain.access import Visitor, require_edit
from timetabling.domain.editing.bulk import chosen_rows
from timetabling.domain.editing.cascades import own_rules, require_all_below
from timetabling.domain.editing.consequences import emptied_words, lost_words
from timetabling.domain.editing.entity import Entity
from timetabling.domain.editing.scope import batches, lock
from timetabling.domain.editing.values import NAMED, Wording, read_values, some_of
from timetabling.models import DistributionRule, Edit, RuleMember, Term

RECORDED_SINGLY = 50  # more rows than this make one entry in the history


class Consequence(NamedTuple):
    what: str
    rows: int


class Deletion(NamedTuple):
    rows: int
    names: str
    consequences: list[Consequence]


@transaction.atomic
def delete_rows(
    entity: Entity, term: Term, user: Visitor, ids: Sequence[int], *, preview: bool = False
) -> Deletion:
    lock(term)
    rows = chosen_rows(entity, term, ids)
    require_edit(user, *rows)
    if entity.before_delete:
        entity.before_delete(rows)
    collector = Collector(using=DEFAULT_DB_ALIAS)
    collector.collect(rows)
    collector.collect(own_rules(entity.model, rows))
    require_all_below(user, collector)
    names = some_of([str(row) for row in rows[:NAMED]], len(rows))
    deletion = Deletion(len(rows), names, _consequences(collector, rows))
    if preview:
        transaction.set_rollback(True)
    elif rows:
        _record(entity, term, user, rows, deletion)
        collector.delete()
    return deletion


def _consequences(collector: Collector, rows: Sequence[Any]) -> list[Consequence]:
    lost: dict[Any, set[int]] = defaultdict(set)
    for model, found in [*collector.data.items(), *((q.model, q) for q in collector.fast_deletes)]:
        lost[model] |= _ids(
            found, model._meta.fields[1].attname if model._meta.auto_created else "pk"
        )
    for batch in batches(list(lost.get(DistributionRule, ()))):
        lost[RuleMember] -= _ids(RuleMember.objects.filter(rule__in=batch))  # part of the rule
    counts: dict[str, int] = defaultdict(int)
    for model, ids in lost.items():
        # A link is counted by its owner, and not at all if that goes too.
        owner = model._meta.auto_created
        chosen = _ids(rows) if rows and model is type(rows[0]) else set()
        counts[lost_words(model)] += len(ids - (lost.get(owner, set()) if owner else chosen))
    for (field, _value), groups in collector.field_updates.items():
        ids = set().union(*map(_ids, groups)) - lost.get(field.model, set())
        counts[emptied_words(field)] += len(ids)
    return [Consequence(what, count) for what, count in counts.items() if count]


def _ids(rows: Any, column: str = "pk") -> set[int]:
    if isinstance(rows, QuerySet):
        return set(rows.values_list(column, flat=True))
    return {getattr(row, column) for row in rows}


def _record(entity: Entity, term: Term, user: Visitor, rows: list[Any], deletion: Deletion) -> None:
    also = [(what, str(count), "") for what, count in deletion.consequences]
    if len(rows) > RECORDED_SINGLY:
        label = _("%(count)d %(things)s") % {"count": len(rows), "things": entity.nouns}
        changes = [(_("Names"), deletion.names, ""), *also]
        history.record(term, user, "removed", entity.model(), label=label, changes=changes)
        return
    wording, edits = Wording(entity), []
    for row, values in zip(rows, read_values(entity, rows), strict=True):
        held = [(what, value, "") for what, _nothing, value in wording.changes({}, values)]
        changes = held + also if len(rows) == 1 else held
        edits.append(history.describe_edit(term, user, "removed", row, changes=changes))
    Edit.objects.bulk_create(edits)
