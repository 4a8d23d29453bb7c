"""A copy of a version to edit, which leaves the original as it is."""

from itertools import count

from django.db import transaction
from django.utils.translation import gettext as _

from timetabling.domain.access import Visitor, require_plans
from timetabling.domain.dated.storing import copy_dated
from timetabling.domain.history import record
from timetabling.domain.moves.overrides import copy_overrides
from timetabling.domain.versions.rescoring import hand_down
from timetabling.domain.versions.storing import lock_version, read_version, write_version
from timetabling.models import Timetable
from timetabling.models.base import NAME_LENGTH

SUFFIX_LENGTH = 30


@transaction.atomic
def copy_version(user: Visitor, version: Timetable, name: str = "") -> Timetable:
    """It keeps the overrides and what was moved by hand, and starts a log of its own."""
    require_plans(user)
    lock_version(version)
    copy = Timetable(term=version.term, name=name or name_after(version, _("copy")))
    copy.settled_before, copy.superseded_by_id = version.settled_before, version.superseded_by_id
    write_version(copy, read_version(version))
    copy_dated(version, copy)
    by_hand = version.placements.filter(by_hand=True).values("klass")
    copy.placements.filter(klass__in=by_hand).update(by_hand=True)
    copy_overrides(version, copy)
    hand_down(version, copy)
    changes = [(_("Copied from"), "", version.name)]
    record(version.term, user, "added", copy, changes=changes, rescores=False)
    return copy


def name_after(version: Timetable, word: str) -> str:
    """Such as "Draft (copy)", and then "Draft (copy 2)"."""
    term, stem = version.term, version.name[: NAME_LENGTH - SUFFIX_LENGTH]
    taken = {
        *term.timetables.values_list("name", flat=True),
        *term.solves.values_list("name", flat=True),
    }
    names = (f"{stem} ({word} {n})" if n > 1 else f"{stem} ({word})" for n in count(1))
    return next(name for name in names if name not in taken)
