"""Keeping a course's tree sound while its rows are saved and deleted."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from timetabling.domain.courses.codes import check_course_code, follow_code
from timetabling.domain.courses.copying import with_descendants
from timetabling.models import Class, Configuration, CrossListing, Offering, Subpart

MOST_ROOMS = 100


def _stored(row: Any) -> Any:
    """The row before this change, which is kept on it for the hook that runs after saving."""
    row.stored = type(row).objects.filter(pk=row.pk).first() or row
    return row.stored


def check_course(row: Offering | CrossListing) -> None:
    _stored(row)
    check_course_code(row)


def after_course(row: Any) -> None:
    if row.stored.code != row.code:
        follow_code(row, row.stored.code)


def check_configuration(row: Configuration) -> None:
    if _stored(row).offering_id != row.offering_id:
        raise ValidationError({"offering": _("A configuration cannot move to another course.")})


def check_subpart(row: Subpart) -> None:
    _check_rooms(row)
    if _stored(row).configuration_id != row.configuration_id:
        message = _("A subpart cannot move to another configuration.")
        raise ValidationError({"configuration": message})
    above, seen = row.parent, {row.pk}
    while above:
        if above.pk in seen or above.configuration_id != row.configuration_id:
            message = _("Choose a subpart of the same configuration that is not below this one.")
            raise ValidationError({"parent": message})
        seen.add(above.pk)
        above = above.parent


def after_subpart(row: Any) -> None:
    """Its classes follow it, and are shared evenly among those of its new parent."""
    if row.stored.parent_id == row.parent_id:
        return
    classes = list(row.classes.all())
    above = list(row.parent.classes.all()) if row.parent else []
    for n, klass in enumerate(classes):
        klass.parent = above[n * len(above) // len(classes)] if above else None
        _check_ancestors(klass)
    Class.objects.bulk_update(classes, ["parent"])


def check_class(row: Class) -> None:
    _check_rooms(row)
    if Class.objects.filter(pk=row.pk, subpart=row.subpart_id, parent=row.parent_id).exists():
        return  # it stays where it is
    if row.pk and row.children.exclude(subpart__configuration__subparts=row.subpart_id).exists():
        message = _("Classes are below this one. Give them another parent first.")
        raise ValidationError({"subpart": message})
    _check_ancestors(row)


def _check_ancestors(row: Class) -> None:
    below = with_descendants(row)[1:] if row.pk else []
    above, seen = row.parent, {one.subpart_id for one in below}
    if row.subpart_id in seen:
        raise ValidationError({"subpart": _("Classes of that subpart are below this one.")})
    seen.add(row.subpart_id)
    while above:
        if above.subpart_id in seen or above.pk == row.pk:
            message = _("%(parent)s cannot be above %(class)s. Choose one in a higher subpart.")
            raise ValidationError({"parent": message % {"parent": row.parent, "class": row}})
        seen.add(above.subpart_id)
        above = above.parent


def _check_rooms(row: Subpart | Class) -> None:
    if (row.room_count or 0) > MOST_ROOMS:
        raise ValidationError({"room_count": _("Give at most %d rooms.") % MOST_ROOMS})


def close_gaps(subparts: Sequence[Subpart]) -> None:
    """What is below a deleted subpart moves up to its parent."""
    for pk in (subpart.pk for subpart in subparts):
        subpart = Subpart.objects.get(pk=pk)
        subpart.children.update(parent=subpart.parent_id)
        for klass in subpart.classes.all():
            klass.children.update(parent=klass.parent_id)
