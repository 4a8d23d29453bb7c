"""A study's curve, and its comparison of two points."""

from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from frontend.chart import Choice, trade_off
from frontend.wording import CRITERIA
from timetabling.domain.studies.answers import hours_words, seats_words
from timetabling.domain.studies.questions import MINIMIZED, Question
from timetabling.domain.studies.results import Stored
from timetabling.models import StudyJob


def label_of(job: StudyJob, point: Stored) -> str:
    if not point["number"]:
        return _("The term as it is")
    if job.question in (Question.SEATS, Question.SEATS_QUALITY):
        return seats_words(point)
    if job.question in MINIMIZED:
        return capfirst(hours_words(job.result, point))
    if len(gone := point["given_up"]) > 1:
        return _("Without %(count)d rooms (+ %(room)s)") % {"count": len(gone), "room": gone[-1]}
    return _("Without %s") % gone[0] if gone else _("The scenario")


def curve_of(job: StudyJob, chosen: Stored) -> dict[str, Any]:
    """What parts/curve.html takes. A single point makes no curve."""
    result = job.result
    if len(result["points"]) < 2:
        return {}
    of_seats, baseline = job.question == Question.SEATS_PERIODS, result["baseline"]
    choices = []
    for point in result["points"]:
        x_title, x = _across(job, point)
        y, url = point["seats" if of_seats else "total"], f"?point={point['number']}"
        label = label_of(job, point)
        choices.append(Choice(x, y, label, url, point["proven"], current=point is chosen))
    return {
        "curve": trade_off(choices, baseline and baseline["total"]),
        "x_title": x_title,
        "y_title": _("Seats") if of_seats else _("Timetable cost"),
        "reference_title": _("As it is"),
    }


def _across(job: StudyJob, point: Stored) -> tuple[str, float]:
    if job.question not in MINIMIZED:
        return _("Rooms given up"), len(point["given_up"])
    if job.question == Question.SEATS_QUALITY:
        return _("Seats"), point["seats"]
    if job.result["on_grid"]:
        return _("Periods a week"), point["periods"]
    hours, minutes = map(int, point["ends_at"].split(":"))
    return _("Hour at which teaching ends"), hours + minutes / 60


def comparison(before: Stored, after: Stored, *, costs: bool) -> list[dict[str, Any]]:
    rows = [
        (_("Rooms"), "", before["rooms"], after["rooms"]),
        (_("Seats"), "", before["seats"], after["seats"]),
        (_("Classes not placed"), "", len(before["unplaced"]), len(after["unplaced"])),
    ]
    if before["broken_rules"] or after["broken_rules"]:
        rows.append((_("Broken hard rules"), "", before["broken_rules"], after["broken_rules"]))
    if any(unseated := (before.get("unseated", 0), after.get("unseated", 0))):
        rows.append((_("Students without a seat"), "", *unseated))
    if costs:
        conflicts = before["student_conflicts"], after["student_conflicts"]
        if any(conflicts):
            rows.append((_("Student conflicts"), "", *conflicts))
        for name, (label, meaning, _target) in CRITERIA.items():
            old, new = (point["costs"].get(name, 0) for point in (before, after))
            if old or new:
                rows.append((_("Cost: %s") % label, str(meaning), old, new))
        rows.append((_("Timetable cost"), _("Lower is better"), before["total"], after["total"]))
    return [
        {"label": label, "meaning": meaning, "old": old, "new": new, "change": round(new - old, 2)}
        for label, meaning, old, new in rows
    ]
