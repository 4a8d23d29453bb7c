"""The summary of wishes on the page of a class, subpart, instructor, cohort or room."""

from typing import Any

from django import template
from django.urls import reverse
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from timetabling.domain.editing.scope import term_of
from timetabling.domain.history import kind_of
from timetabling.domain.wishes.owners import Owner
from timetabling.domain.wishes.rooms import inherited_room_wishes, room_wishes
from timetabling.domain.wishes.rules import rules_about
from timetabling.domain.wishes.times import times_of
from timetabling.models import Cohort, Room, Term
from timetabling.models.rule_words import title_of

register = template.Library()
register.filter("full_title", title_of)


@register.simple_tag
def wishes_of(owner: Owner) -> dict[str, Any]:
    term, kind, times = term_of(owner), kind_of(type(owner)), times_of(owner)
    marked: dict[tuple[str, Owner | None], list[str]] = {}
    for source, block in [*((None, block) for block in times.blocks), *times.inherited]:
        marked.setdefault((block.label, source), []).append(block.when(term))
    summary = {
        "kind": kind,
        "times": [(*key, spans) for key, spans in marked.items()],
        "times_address": reverse(f"{kind}-times", args=[owner.pk]),
        "rules": rules_about(owner),
    }
    if isinstance(owner, Room):
        return summary
    new_rule = reverse("new-term-rule", args=[term.pk])
    summary["new_rule_address"] = f"{new_rule}?member={kind}:{owner.pk}"
    if isinstance(owner, Cohort):
        return summary
    return summary | {
        "rooms": [*room_wishes(owner), *inherited_room_wishes(owner)],
        "rooms_address": reverse(f"{kind}-room-preferences", args=[owner.pk]),
    }


@register.simple_tag
def calendar_of(term: Term) -> dict[str, Any]:
    """What the calendar's script needs: every day of the term's weeks."""
    holidays = list(term.holidays.all())
    days = [term.date_of(day) for day in range(7 * term.weeks)]
    return {
        "weekdays": list(WEEKDAYS_ABBR.values()),
        "days": [
            {
                "short": date_format(day, "j M"),
                "long": date_format(day, "l j F"),
                "outside": not term.starts_on <= day <= term.ends_on,
                "holiday": ", ".join(h.name for h in holidays if h.starts_on <= day <= h.ends_on),
            }
            for day in days
        ],
        "words": {
            "calendar": _("The term's calendar"),
            "meets": _("classes may meet"),
            "free": _("no classes"),
            "outside": _("outside the term"),
            "count": _("Days marked, not counting holidays:"),
        },
    }
