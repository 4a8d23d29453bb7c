"""Words for what a deletion takes with it."""

from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from timetabling import models
from timetabling.domain.history import kind_of, kind_words

DELETED = {
    models.Absence: _("Absences deleted"),
    models.Demand: _("Students' course demands deleted"),
    models.DistributionRule: _("Rules deleted"),
    models.Enrollment: _("Students' seats in saved versions deleted"),
    models.ListedRoom: _("Rooms listed for classes deleted"),
    models.ListedTime: _("Times listed for classes deleted"),
    models.Placement: _("Placements in saved versions deleted"),
    models.RoomClosure: _("Rooms' closures and shared times deleted"),
    models.RuleMember: _("Mentions in rules deleted"),
}
# By the table that links two rows, for when its owner stays.
UNLINKED = {
    "placement_rooms": _("Placements in saved versions that lose a room"),
    "pin_rooms": _("Pinned classes that lose a room"),
    "class_instructors": _("Classes that lose an instructor"),
    "cohort_classes": _("Cohorts that lose a class"),
    "room_departments": _("Rooms that lose a department (with none left, all may use them)"),
}


def lost_words(model: Any) -> str:
    owner = model._meta.auto_created
    if not owner:
        return str(DELETED.get(model) or _("%s deleted") % _plural(model))
    if words := UNLINKED.get(kind_of(model)):
        return str(words)
    return _("%s that no longer have it") % _plural(owner)


def emptied_words(field: Any) -> str:
    return _("%(rows)s left without a %(field)s") % {
        "rows": _plural(field.model),
        "field": field.verbose_name,
    }


def _plural(model: Any) -> str:
    return capfirst(kind_words(kind_of(model), plural=True))
