"""Edits made on a stale copy.

A revision is a digest of each field as its reader saw it. That tells who changed what since, so
edits of different fields merge, and only those of the same field are refused.
"""

from hashlib import blake2b
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from timetabling.domain.editing.entity import Entity
from timetabling.domain.editing.values import Values, Wording


class StaleEditError(ValidationError):
    """Saving again with `revision` replaces the values that the messages name, and no others."""

    revision = ""


def revision_of(entity: Entity, values: Values) -> str:
    return ".".join(_digest(values[name]) for name in entity.stored)


def _digest(value: Any) -> str:
    plain = int(value) if isinstance(value, float) and value.is_integer() else value
    return blake2b(repr(plain).encode(), digest_size=4).hexdigest()


def own_changes(entity: Entity, current: Values, wanted: Values, revision: str) -> Values:
    """Those of the wanted values that differ from what their writer saw."""
    digests = revision.split(".")
    if len(digests) != len(entity.stored):
        digests = ["unknown"] * len(entity.stored)
    seen = dict(zip(entity.stored, digests, strict=True))
    own = {name: value for name, value in wanted.items() if _digest(value) != seen[name]}
    clashes = {}
    for name, value in own.items():
        if value != current[name] and _digest(current[name]) != seen[name]:
            theirs = Wording(entity).of(name, current[name]) or _("nothing")
            message = _("Someone else has changed this to “%s”. Save again to replace that.")
            clashes[name], seen[name] = message % theirs, _digest(current[name])
    if clashes:
        error = StaleEditError(clashes)
        error.revision = ".".join(seen.values())
        raise error
    return own
