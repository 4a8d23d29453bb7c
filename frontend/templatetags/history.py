"""The latest edits of a row, for its own page."""

from typing import Any

from django import template
from django.db.models import Model

from timetabling.domain.history import history_of

register = template.Library()
LATEST = 5


@register.inclusion_tag("history/panel.html")
def row_history(row: Model) -> dict[str, Any]:
    return {"edits": list(history_of(row)[:LATEST])}
