"""What a version's pages say about edits of its term."""

from typing import Any

from django import template

from timetabling.domain.rescoring import count_damage, edits_since_made, is_current
from timetabling.models import Report

register = template.Library()
register.filter("is_current", is_current)


@register.filter
def edit_count(report: Report) -> int:
    return edits_since_made(report).count()


@register.inclusion_tag("versions/overtaken.html")
def overtaken(report: Report) -> dict[str, Any]:
    edits = edit_count(report)
    return {"report": report, "edits": edits, "damage": count_damage(report) if edits else {}}
