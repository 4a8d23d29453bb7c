"""Sheets that few terms need. They stay out of a workbook until they are used or asked for."""

from django.utils.text import slugify

from timetabling.exchange.spreadsheets.layout import Sheet
from timetabling.exchange.spreadsheets.sources import ALL_SHEETS
from timetabling.models import Term
from timetabling.storage.tables import TABLES

TOPICS = {slugify(sheet.topic): sheet.topic for sheet in ALL_SHEETS if sheet.topic}


def sheets_for(term: Term | None, topic: str = "") -> list[Sheet]:
    """The ordinary ones, those of the `topic` with this slug, and of any that the term uses."""
    wanted = {"", TOPICS.get(topic)}
    for sheet in ALL_SHEETS:
        if term and sheet.topic not in wanted and _has_rows(term, sheet):
            wanted.add(sheet.topic)
    return [sheet for sheet in ALL_SHEETS if sheet.topic in wanted]


def _has_rows(term: Term, sheet: Sheet) -> bool:
    if sheet.table == "lessons":  # they are classes
        return term.classes.exclude(periods=None).exists()
    table = next(table for table in TABLES if table.attribute == sheet.table)
    return table.model._default_manager.filter(**{table.to_term: term}).exists()
