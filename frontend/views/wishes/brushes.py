"""The symbol, colour and meaning of each mark on a week grid."""

from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from timetabling.domain.wishes.blocks import MARKS, RESERVED, marks_for
from timetabling.domain.wishes.owners import Owner
from timetabling.models import Room

SHARE_COLOURS = 6
MINUS = "\N{MINUS SIGN}"
LOOKS = {
    "unavailable": ("\N{BLACK SQUARE}", _("No class then, whatever else is asked for.")),
    "preferred": ("+", _("Chosen where possible.")),
    "strongly_preferred": ("++", _("Counts four times as much as preferred.")),
    "discouraged": (MINUS, _("Avoided where possible.")),
    "strongly_discouraged": (2 * MINUS, _("Counts four times as much as discouraged.")),
    "required": ("!", _("Classes must lie wholly within the required times.")),
    "prohibited": ("\N{MULTIPLICATION SIGN}", _("Never, unless a class's own wish overrides it.")),
    "neutral": ("0", _("On a class, cancels what it inherits.")),
}


def brushes_for(owner: Owner) -> list[dict[str, Any]]:
    """Every mark that the owner's grid can show, inherited ones included."""
    offered = marks_for(owner)
    brushes = [
        {
            "mark": mark,
            "department": None,
            "label": capfirst(str(MARKS[mark])),
            "symbol": symbol,
            "meaning": str(meaning),
            "style": mark,
            "offered": mark in offered,
        }
        for mark, (symbol, meaning) in LOOKS.items()
    ]
    departments = owner.term.departments.order_by("code") if isinstance(owner, Room) else []
    return brushes + [
        {
            "mark": RESERVED,
            "department": department.pk,
            "label": _("Only for %s") % department,
            "symbol": department.code[:5],
            "meaning": str(_("No other department has the room then.")),
            "style": f"share-{position % SHARE_COLOURS}",
            "offered": True,
        }
        for position, department in enumerate(departments)
    ]
