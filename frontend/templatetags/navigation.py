"""The menu of a term's pages."""

from typing import Any

from django import template
from django.urls import NoReverseMatch, reverse
from django.utils.translation import gettext_lazy as _

from timetabling.models import Term

register = template.Library()

MENU: list[tuple[Any, dict[str, Any]]] = [
    (
        "",
        {
            "term": _("Overview"),
            "checks": _("Checks"),
            "releases": _("Releases"),
            "repairs": _("Repairs"),
            "studies": _("Capacity"),
            "phased": _("Three phases"),
            "school": _("School"),
        },
    ),
    (
        _("Teaching"),
        {
            "courses": _("Courses"),
            "term-classes": _("Classes"),
            "instructors": _("Instructors"),
            "term-rules": _("Rules"),
            "departments": _("Departments"),
        },
    ),
    (
        _("Demand"),
        {"curricula": _("Curricula"), "cohorts": _("Cohorts"), "students": _("Students")},
    ),
    (
        _("Space"),
        {
            "rooms": _("Rooms"),
            "buildings": _("Buildings"),
            "features": _("Features"),
            "room-groups": _("Room groups"),
            "travel-times": _("Travel times"),
        },
    ),
    (
        _("Time"),
        {
            "time-patterns": _("Time patterns"),
            "date-patterns": _("Date patterns"),
            "holidays": _("Holidays"),
        },
    ),
    (
        _("Term"),
        {
            "term-settings": _("Settings"),
            "spreadsheets": _("Spreadsheets"),
            "history": _("History"),
        },
    ),
]


@register.inclusion_tag("parts/term_menu.html", takes_context=True)
def term_menu(context: dict[str, Any], term: Term) -> dict[str, Any]:
    """The current entry is the view's `section`, or else the one that the address begins with."""
    addresses = {}
    for _heading, pages in MENU:
        for name in pages:
            try:
                addresses[name] = reverse(name, args=[term.pk])
            except NoReverseMatch:
                continue
    current = context.get("section") or _section_of(context["request"].path, addresses)
    groups = [
        (
            heading,
            [(addresses[n], label, n == current) for n, label in pages.items() if n in addresses],
        )
        for heading, pages in MENU
    ]
    return {"term": term, "groups": groups}


def _section_of(path: str, addresses: dict[str, str]) -> str:
    for name, address in addresses.items():
        plural = address.split("/")[-2]
        if path == address or (name != "term" and path.startswith((address, f"/{plural}/"))):
            return name
    return ""
