"""The symbol, colour and meaning of each mark on a week grid."""

from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from timetabling.domain.wishes.blocks import MARKS, RESERVED, marks_for
from timetabling.domain.wishes.owners import Owner
from timetabling.models import Class, Room

SHARE_COLOURS = 6
MINUS = "\N{MINUS SIGN}"
LOOKS = {
    "unavailable": ("\N{BLACK SQUARE}", _("No class then, whatever else is asked for.")),
    "preferred": ("+", _("Chosen where possible.")),
    "strongly_preferred": ("++", _("Counts four times as much as preferred.")),
    "discouraged": (MINUS, _("Avoided where possible.")),
    "strongly_discouraged": (2 * MINUS, _("Counts four times as much as discouraged.")),
    "required": ("!", _("Only then. All other times are ruled out, and hatched.")),
    "prohibited": ("\N{MULTIPLICATION SIGN}", _("Never, unless a class's own wish overrides it.")),
    "neutral": ("0", _("Cancels what the class inherits.")),
}


def _shares(room: Room) -> list[dict[str, Any]]:
    """Of many departments, the legend starts with those that have a share."""
    departments = list(room.term.departments.order_by("code"))
    allowed = set(room.departments.values_list("pk", flat=True))
    few = len(allowed or departments) <= SHARE_COLOURS
    sharing = set(room.closures.values_list("open_to", flat=True))
    return [
        {
            "mark": RESERVED,
            "department": department.pk,
            "label": _("Only for %s") % department,
            "symbol": department.code[:5],
            "meaning": _("No other department has the room then."),
            "style": f"share-{position % SHARE_COLOURS}",
            "offered": not allowed or department.pk in allowed | sharing,
            "shown": few or department.pk in sharing,
        }
        for position, department in enumerate(departments)
    ]


def brushes_for(owner: Owner) -> list[dict[str, Any]]:
    """Every mark that the owner's grid can show, inherited ones included."""
    offered = set(marks_for(owner)) - (set() if isinstance(owner, Class) else {"neutral"})
    brushes = [
        {
            "mark": mark,
            "department": None,
            "label": capfirst(str(MARKS[mark])),
            "symbol": symbol,
            "meaning": meaning,
            "style": mark,
            "offered": mark in offered,
            "shown": True,
        }
        for mark, (symbol, meaning) in LOOKS.items()
    ]
    return [*brushes, *_shares(owner)] if isinstance(owner, Room) else brushes
