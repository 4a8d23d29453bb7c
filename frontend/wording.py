"""What pages call the criteria and the filters."""

from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from timetabling.models import Report

# For each criterion: its label, what it counts, and the page and filter that list its classes.
CRITERIA = {
    "student": (
        _("Student conflicts"),
        _("A student has two classes and cannot attend both"),
        ("conflicts", "conflicts"),
    ),
    "time": (_("Times"), _("Penalties of the times that classes got"), ("classes", "time")),
    "room": (_("Rooms"), _("Penalties of the rooms that classes got"), ("classes", "room")),
    "distribution": (
        _("Distribution rules"),
        _("Soft rules between classes that are not kept"),
        ("rules", "distribution"),
    ),
    "instructor": (
        _("Instructors' walks"),
        _("Back-to-back classes in different places"),
        ("rules", "instructor"),
    ),
    "spread": (_("Spread"), _("Alternative classes that meet at once"), ("rules", "spread")),
}
SATISFACTIONS = {
    "time": _("Time preferences"),
    "room": _("Room preferences"),
    "distribution": _("Distribution preferences"),
}
CLASS_FILTERS = {
    "": _("All"),
    "unplaced": _("Unplaced"),
    "pinned": _("Pinned"),
    "time": _("Not at the best time"),
    "room": _("Not in the best room"),
    "distribution": _("Break soft rules"),
}
CONFLICT_FILTERS = {
    "conflicts": _("All"),
    "overlap": _("Overlap"),
    "distance": _("Too far to walk"),
    "hard": _("Hard"),
    "avoidable": _("Avoidable"),
}
RULE_FILTERS = {
    "rules": _("All"),
    "broken": _("Broken hard rules"),
    **{name: CRITERIA[name][0] for name in ("distribution", "spread")},
    "instructor": _("Walks"),
}
WALK_FILTERS = {
    "all": _("All"),
    "walking": _("Change of room"),
    "penalised": _("Penalised"),
    "too_far": _("Too far"),
}


def criteria_rows(report: Report) -> list[dict[str, Any]]:
    stored = {criterion["name"]: criterion for criterion in report.criteria}
    return [
        {
            **stored[name],
            "label": label,
            "meaning": meaning,
            "weighted": stored[name]["cost"] * stored[name]["weight"],
            "url": reverse(page, args=[report.version_id], query={"only": only}),
        }
        for name, (label, meaning, (page, only)) in CRITERIA.items()
    ]
