"""What every row must satisfy before it is saved."""

import re
from collections.abc import Mapping
from itertools import count
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from timetabling.domain.editing.entity import Entity
from timetabling.domain.editing.scope import batches, rows_of
from timetabling.domain.editing.values import Values
from timetabling.models import Term
from timetabling.models.base import CODE_LENGTH

LARGEST = 999_999_999  # fits both databases, the solver and the workbook
TOO_LARGE = gettext_lazy("Give a number below a billion.")
NOT_IN_TERM = gettext_lazy("That is not in this term. Choose another.")


def plain_values(entity: Entity, term: Term, given: Mapping[str, Any]) -> Values:
    """Turn rows into ids, and refuse other terms' rows and absurd numbers."""
    values, errors = {}, {}
    for name, value in given.items():
        model = entity.related_model(name)
        if model and value is not None:
            several = name in entity.links or name in entity.shortcuts
            chosen = value if several else [value]
            ids = sorted({each.pk if isinstance(each, Model) else each for each in chosen})
            rows = rows_of(model, term)
            if sum(rows.filter(pk__in=batch).count() for batch in batches(ids)) < len(ids):
                errors[name] = str(NOT_IN_TERM)
            value = ids if several else ids[0]
        elif isinstance(value, int | float) and name != "dates" and not abs(value) <= LARGEST:
            errors[name] = str(TOO_LARGE)
        values[name] = value
    if errors:
        raise ValidationError(errors)
    return values


def assign(entity: Entity, row: Any, values: Values) -> None:
    for name, value in values.items():
        if name not in entity.links:
            setattr(row, entity.model._meta.get_field(name).attname, value)


def validate(entity: Entity, row: Any) -> None:
    if "code" in entity.fields:
        _settle_code(entity, row)
    row.full_clean(validate_constraints=False)
    if entity.check:
        entity.check(row)
    row.validate_constraints()


def _settle_code(entity: Entity, row: Any) -> None:
    others = _rivals(row)
    if row.code:
        if holder := others.filter(code=row.code).first():
            message = _("%s has this code already. Choose another, or leave it empty.")
            raise ValidationError({"code": message % holder})
        return
    if "name" not in entity.fields:
        raise ValidationError({"code": _("Fill this in.")})
    if not row.name:
        raise ValidationError({"name": _("Give a name.")})
    if others.filter(name=row.name).exists():
        message = _("Another %s has this name. Change it, or give a code to tell them apart.")
        raise ValidationError({"name": message % entity.noun})
    stem = re.sub(r"[^\w.]+", "-", row.name).strip("-")[: CODE_LENGTH - 10] or entity.name
    codes = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    row.code = next(code for code in codes if not others.filter(code=code).exists())


def _rivals(row: Any) -> QuerySet[Any]:
    """The rows among which this one's code is unique."""
    unique = (getattr(constraint, "fields", ()) for constraint in row._meta.constraints)
    owners = [name for fields in unique if "code" in fields for name in fields if name != "code"]
    scope = {name: getattr(row, f"{name}_id") for name in owners}
    return type(row).objects.filter(**scope).exclude(pk=row.pk)
