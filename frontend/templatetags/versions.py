"""What a version's pages say about edits of its term."""

from typing import Any

from django import template

from timetabling.domain.dated.words import exceptions_of
from timetabling.domain.versions.rescoring import count_damage, edits_since_made, is_current
from timetabling.models import Report, Timetable

register = template.Library()
register.filter("is_current", is_current)
register.filter("exceptions", exceptions_of)


@register.filter
def edit_count(report: Report) -> int:
    return edits_since_made(report).count()


@register.inclusion_tag("versions/overtaken.html")
def overtaken(version: Timetable, scored: Report | str) -> dict[str, Any]:
    """A page that has not `scored` the version cannot say what the edits broke."""
    report = scored if isinstance(scored, Report) else getattr(version, "report", None)
    edits = edit_count(report) if report else 0
    damage = count_damage(report) if edits and scored and report else {}
    return {"report": report, "edits": edits, "damage": damage}


@register.inclusion_tag("versions/dated.html")
def dated_classes(version: Timetable) -> dict[str, Any]:
    report = getattr(version, "report", None)
    if report is None:
        return {}
    entries = report.entries.filter(parts__isnull=False)
    return {"report": report, "rows": [(entry, exceptions_of(entry, report)) for entry in entries]}
