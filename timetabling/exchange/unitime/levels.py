"""UniTime's preference levels."""

from django.utils.translation import gettext as _

from solver.formats.xml import Element
from timetabling.exchange.unitime.values import refuse, words
from timetabling.snapshot.levels import Level

LEVELS = dict(zip(("R", "-2", "-1", "0", "1", "2", "P"), sorted(Level), strict=True))


def level_of(element: Element, default: str = "R") -> int:
    written = words(element, "level").upper() or default
    if written not in LEVELS:
        raise refuse(element, "level", _("Use R, -2, -1, 0, 1, 2 or P."))
    return LEVELS[written].value
