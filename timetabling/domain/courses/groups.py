"""Adding and splitting the groups of a subpart."""

import math
from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from timetabling.domain.access import Visitor, require_edit
from timetabling.domain.courses.copying import copy_classes, with_descendants
from timetabling.domain.courses.meetings import meetings_of
from timetabling.domain.courses.naming import ClassCodes, class_prefix, group_name
from timetabling.domain.courses.teaching import MOST_GROUPS
from timetabling.domain.history import record
from timetabling.models import Class, Subpart

USUAL_LIMIT = 25


@transaction.atomic
def add_group(user: Visitor, subpart: Subpart) -> Class:
    """Another group like the last, with its weekly meetings and the classes below it."""
    require_edit(user, subpart)
    _check_count(subpart, 1)
    if last := _model_group(subpart):
        first = meetings_of(last)[0]
        added = _copy(user, first, with_descendants(first))[last.pk]
    else:
        added = _first_groups(subpart)[0]
    record(added.term, user, "added", added)
    return added


@transaction.atomic
def split_group(user: Visitor, klass: Class, parts: int) -> list[Class]:
    """Divide a group's seats among `parts` groups. The groups below it are shared out, or split."""
    require_edit(user, klass)
    first = meetings_of(klass)[0]
    if first.subpart is None:
        raise ValidationError(_("This class belongs to no course, so it has no groups."))
    if parts > klass.limit:
        message = _("%(class)s has %(limit)d seats, so it cannot make %(parts)d groups.")
        raise ValidationError(message % {"class": klass, "limit": klass.limit, "parts": parts})
    _check_count(first.subpart, parts - 1)
    before, groups = klass.limit, _split(user, first, parts)
    klass.refresh_from_db()
    changes = [
        (_("Limit"), str(before), str(klass.limit)),
        (_("Split into"), "", ", ".join(map(str, groups))),
    ]
    record(klass.term, user, "changed", klass, changes=changes)
    return groups


def _split(user: Visitor, klass: Class, parts: int) -> list[Class]:
    chain = meetings_of(klass)
    require_edit(user, *chain)
    for one in chain:
        one.limit = math.ceil(one.limit / parts)
        one.min_limit = one.min_limit and math.ceil(one.min_limit / parts)
        one.save(update_fields=["limit", "min_limit"])
    copies = [{one.pk: one for one in chain}]
    copies += [_copy(user, klass, chain) for _part in range(parts - 1)]
    for one in chain:
        below = one.children.exclude(pk__in=copies[0])
        for subpart in Subpart.objects.filter(classes__in=below).distinct():
            groups = list(below.filter(subpart=subpart))
            # Each new group needs as many seats below it as every other.
            if (pieces := parts // math.gcd(parts, len(groups))) > 1:
                _check_count(subpart, len(groups) * (pieces - 1))
                groups = [piece for group in groups for piece in _split(user, group, pieces)]
            for n, group in enumerate(groups):
                parent = copies[n * parts // len(groups)][one.pk]
                Class.objects.filter(pk=group.pk).update(parent=parent)
    return list(Class.objects.filter(pk__in=[copy[klass.pk].pk for copy in copies]))


def _copy(user: Visitor, top: Class, classes: Sequence[Class]) -> dict[int, Class]:
    require_edit(user, *classes)
    return copy_classes(top.term, classes)


def _model_group(subpart: Subpart) -> Class | None:
    """The last group below the parent that has the fewest."""
    groups = list(subpart.classes.all())
    parents = [group.parent_id for group in groups]
    return min(reversed(groups), key=lambda group: parents.count(group.parent_id), default=None)


def _first_groups(subpart: Subpart) -> list[Class]:
    """One below each class of the subpart above, so that every student has a way through."""
    configuration = subpart.configuration
    term, prefix = configuration.offering.term, class_prefix(configuration)
    above: list[Any] = list(subpart.parent.classes.all()) if subpart.parent else []
    codes, made = ClassCodes(term), []
    for number, parent in enumerate(above or [None], 1):
        name = group_name(prefix, str(subpart), number if above[1:] else None)
        limit = parent.limit if parent else configuration.limit or USUAL_LIMIT
        fields = {"code": codes.take(name), "name": name, "limit": limit, "parent": parent}
        made.append(subpart.classes.create(term=term, **fields))
    return made


def _check_count(subpart: Subpart, more: int) -> None:
    if subpart.classes.count() + more > MOST_GROUPS:
        message = _("%(subpart)s would have more than %(most)d groups. Enlarge the groups instead.")
        raise ValidationError(message % {"subpart": subpart, "most": MOST_GROUPS})
