"""A term, or a template, as a workbook or as one sheet's CSV."""

from collections.abc import Mapping
from dataclasses import replace

from solver.tables import write_rows
from timetabling.exchange.downloads import Download, file_stem
from timetabling.exchange.spreadsheets.book import Book
from timetabling.exchange.spreadsheets.example import example_rows
from timetabling.exchange.spreadsheets.importing import blank_term
from timetabling.exchange.spreadsheets.layout import Sheet
from timetabling.exchange.spreadsheets.settings import TERM, setting_rows
from timetabling.exchange.spreadsheets.sheets.students import without_generated
from timetabling.exchange.spreadsheets.sources import ALL_SHEETS
from timetabling.exchange.spreadsheets.topics import TOPICS, sheets_for
from timetabling.exchange.spreadsheets.workbook import Rows, write_workbook
from timetabling.models import Term
from timetabling.storage.reading import read_snapshot

BY_SLUG = {sheet.slug: sheet for sheet in ALL_SHEETS}
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def export_term(term: Term, sheet: str = "", topic: str = "") -> Download:
    """The workbook, or the CSV of the sheet with this slug. A `topic` adds its sheets."""
    book = Book(without_generated(read_snapshot(term.pk)))
    wanted = [BY_SLUG[sheet]] if sheet else sheets_for(term, topic)
    tables = {one: setting_rows(book) if one is TERM else book.rows(one) for one in wanted}
    return _download(file_stem(term.name, "termplan"), tables, sheet)


def template(filled: bool = False, sheet: str = "", topic: str = "") -> Download:
    """With a small synthetic faculty, or with headers alone."""
    about = BY_SLUG[sheet].topic if sheet and not topic else TOPICS.get(topic, "")
    wanted = ALL_SHEETS if sheet else sheets_for(None, topic)
    tables = {one: example_rows(one, about) if filled else [] for one in wanted}
    usual = setting_rows(Book(replace(blank_term(), time_zone="UTC")))
    given = {row[0]: row[1] for row in tables[TERM]}
    tables[TERM] = [[label, given.get(label, value) if filled else ""] for label, value in usual]
    stem = "example" if filled else "blank"
    return _download(f"{stem}-{topic}" if topic and not sheet else stem, tables, sheet)


def _download(stem: str, tables: Mapping[Sheet, Rows], slug: str) -> Download:
    if not slug:
        return Download(f"{stem}.xlsx", XLSX, write_workbook(tables))
    sheet = BY_SLUG[slug]
    data = write_rows([[column.header for column in sheet.columns], *tables[sheet]])
    return Download(f"{stem}-{slug}.csv", "text/csv; charset=utf-8", data)
