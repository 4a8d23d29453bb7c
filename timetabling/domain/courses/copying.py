"""Copies of classes, as further groups of their subparts."""

import re
from collections.abc import Mapping, Sequence
from copy import copy
from itertools import count
from typing import Any, TypeVar

from django.db.models import Model

from timetabling.domain.courses.naming import ClassCodes, kind_name
from timetabling.models import Class, DistributionRule, Offering, Term
from timetabling.models.base import NAME_LENGTH

Row = TypeVar("Row", bound=Model)
LINKS = ("instructors", "time_patterns", "date_patterns", "cohorts", "reserved_for")
OWNED = ("listed_times", "listed_rooms", "time_preferences", "room_preferences")


def with_descendants(klass: Class) -> list[Class]:
    """Each comes after its parent."""
    found, level = [klass], [klass]
    while level := [one for one in Class.objects.filter(parent__in=level) if one not in found]:
        found += level
    return found


def copy_classes(term: Term, classes: Sequence[Class]) -> dict[int, Class]:
    """By the original's id. Wishes and the rules among these classes come along; pins do not."""
    codes, copies = ClassCodes(term), dict[int, Class]()
    for klass in classes:
        name = _next_name(klass)
        parent = copies[klass.parent_id].pk if klass.parent_id in copies else klass.parent_id
        fields = {"code": codes.take(name), "name": name, "parent_id": parent, "committed": False}
        copies[klass.pk] = made = _saved_copy(klass, **fields)
        for link in LINKS:
            getattr(made, link).set(getattr(klass, link).all())
        for owned in OWNED:
            for row in getattr(klass, owned).all():
                _saved_copy(row, klass_id=made.pk)
    _copy_rules(copies)
    return copies


def _next_name(klass: Class) -> str:
    """Its name with the next free number. An only group gets its own now that there is a second."""
    course = Offering.objects.get(configurations__subparts=klass.subpart_id or 0)
    kind = kind_name(str(klass))
    meeting = str(klass).removeprefix(kind)
    stem = kind if kind == course.code else re.sub(r" \d+$", "", kind)
    own = Class.objects.filter(subpart__configuration__offering=course)
    taken = set(own.values_list("name", flat=True))
    numbered = (f"{stem} {n}{meeting}"[-NAME_LENGTH:] for n in count(1))
    names = (name for name in numbered if name not in taken)
    if stem == kind:
        klass.name = next(names)
        klass.save(update_fields=["name"])
    return next(names)


def _copy_rules(copies: Mapping[int, Class]) -> None:
    rules = DistributionRule.objects.filter(members__klass__in=copies).distinct()
    for rule in rules.prefetch_related("members", "rooms"):
        members = rule.members.all()
        if all(member.klass_id in copies for member in members):
            made = _saved_copy(rule, code="")
            made.rooms.set(rule.rooms.all())
            for member in members:
                _saved_copy(member, rule_id=made.pk, klass_id=copies[member.klass_id or 0].pk)


def _saved_copy(row: Row, **changes: Any) -> Row:
    columns = {f.attname: copy(getattr(row, f.attname)) for f in row._meta.concrete_fields}
    return type(row)._default_manager.create(**columns | {"id": None} | changes)
