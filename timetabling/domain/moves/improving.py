"""Improve the rest, keeping my pins."""

from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from timetabling.domain.access import ADMINS_ONLY, require_audience
from timetabling.domain.moves.copying import name_after
from timetabling.domain.moves.pinning import set_pins
from timetabling.domain.solves.starting import start_solve
from timetabling.models import SolveJob, Timetable


def improve(
    user: User, version: Timetable, *, name: str = "", pin_by_hand: bool = False, **options: Any
) -> SolveJob:
    """Queue a solve that starts from this version, and saves a new one."""
    require_audience(user, ADMINS_ONLY, "POST")
    if pin_by_hand:
        set_pins(user, version, pinned=True, by_hand=True)
    name = name or name_after(version, _("improved"))
    return start_solve(version.term, user, start=version, name=name, **options)
