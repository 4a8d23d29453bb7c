"""A term, or a template, as a workbook or as one sheet's CSV."""

from collections.abc import Mapping
from dataclasses import replace

from django.utils.text import slugify

from solver.tables import write_rows
from timetabling.exchange.downloads import LONGEST_FILE_NAME, Download
from timetabling.exchange.spreadsheets.book import Book
from timetabling.exchange.spreadsheets.example import example_rows
from timetabling.exchange.spreadsheets.importing import blank_term
from timetabling.exchange.spreadsheets.layout import Sheet
from timetabling.exchange.spreadsheets.settings import TERM, setting_rows
from timetabling.exchange.spreadsheets.sheets.students import without_generated
from timetabling.exchange.spreadsheets.sources import ALL_SHEETS
from timetabling.exchange.spreadsheets.workbook import Rows, write_workbook
from timetabling.models import Term
from timetabling.storage.reading import read_snapshot

BY_SLUG = {sheet.slug: sheet for sheet in ALL_SHEETS}
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def export_term(term: Term, sheet: str = "") -> Download:
    """The workbook, or the CSV of the sheet with this slug."""
    book = Book(without_generated(read_snapshot(term.pk)))
    wanted = [BY_SLUG[sheet]] if sheet else ALL_SHEETS
    tables = {one: setting_rows(book) if one is TERM else book.rows(one) for one in wanted}
    return _download(slugify(term.name)[:LONGEST_FILE_NAME] or "termplan", tables, sheet)


def template(filled: bool = False, sheet: str = "") -> Download:
    """With a small synthetic faculty, or with headers alone."""
    tables = {one: example_rows(one) if filled else [] for one in ALL_SHEETS}
    usual = setting_rows(Book(replace(blank_term(), time_zone="UTC")))
    given = {row[0]: row[1] for row in tables[TERM]}
    tables[TERM] = [[label, given.get(label, value) if filled else ""] for label, value in usual]
    return _download("example" if filled else "blank", tables, sheet)


def _download(stem: str, tables: Mapping[Sheet, Rows], slug: str) -> Download:
    if not slug:
        return Download(f"{stem}.xlsx", XLSX, write_workbook(tables))
    sheet = BY_SLUG[slug]
    data = write_rows([[column.header for column in sheet.columns], *tables[sheet]])
    return Download(f"{stem}-{slug}.csv", "text/csv; charset=utf-8", data)
