"""Writes sheets as an Excel workbook, with a guide to them in front."""

import io
from collections.abc import Mapping
from datetime import date
from typing import Any

from xlsxwriter import Workbook

from solver import InputError
from solver.rules import KINDS
from solver.tables.writing import guarded, unguarded
from timetabling.exchange.spreadsheets.kinds import Choice
from timetabling.exchange.spreadsheets.layout import Column, Sheet
from timetabling.exchange.spreadsheets.sentences import example_of
from timetabling.exchange.spreadsheets.settings import ROWS, TERM
from timetabling.exchange.spreadsheets.sources import GUIDE

Rows = list[list[str]]
LAST_ROW = 1_048_575  # Excel's, from 0
ACCENT, WASH = "#24579C", "#E9F0FA"
ADVICE = (
    "Start with the sheets that have blue tabs. The others can stay empty.",
    "Columns with a dark header must be filled in. Select a header to read about its column.",
    "Name a row of another sheet by its code or its name. Separate several with semicolons.",
    "A sheet such as Buildings or Instructors that is left empty is filled from the others.",
)
STYLES: dict[str, dict[str, object]] = {
    "text": {"num_format": "@"},  # so that Excel keeps 007, 1-14 and =A1 as they are typed
    "number": {"num_format": "General"},
    "date": {"num_format": "yyyy-mm-dd", "align": "left"},
    "setting": {"num_format": "General", "align": "left"},
    "required": {"bold": True, "bg_color": ACCENT, "font_color": "#FFFFFF"},
    "optional": {"bold": True, "bg_color": WASH},
    "heading": {"bold": True, "font_size": 13},
}


def write_workbook(tables: Mapping[Sheet, Rows]) -> bytes:
    out = io.BytesIO()
    with Workbook(out, {"in_memory": True}) as book:
        styles = {name: book.add_format(style) for name, style in STYLES.items()}
        _guide(book.add_worksheet(GUIDE), list(tables), styles)
        for sheet, rows in tables.items():
            page = book.add_worksheet(sheet.title)
            _header(page, sheet, rows, styles)
            _cells(page, sheet, rows, styles)
    return out.getvalue()


def write_table(headers: list[str], kinds: list[str], rows: Rows) -> bytes:
    """One sheet, to read and to filter. `kinds` are those of its first columns; text follows."""
    out, kinds = io.BytesIO(), kinds + ["text"] * (len(headers) - len(kinds))
    with Workbook(out, {"in_memory": True}) as book:
        styles = {name: book.add_format(style) for name, style in STYLES.items()}
        page = book.add_worksheet()
        page.freeze_panes(1, 0)
        page.autofilter(0, 0, len(rows), len(headers) - 1)
        for at, (header, kind) in enumerate(zip(headers, kinds, strict=True)):
            width = max([len(header) + 2, *(len(row[at]) for row in rows)])
            page.set_column(at, at, min(width + 2, 50))
            page.write_string(0, at, header, styles["optional"])
            for line, row in enumerate(rows, 1):
                if row[at]:
                    _write(page, line, at, kind, row[at], styles[kind])
    return out.getvalue()


def _write(page: Any, line: int, at: int, kind: str, text: str, style: Any) -> int:
    """Text is never a formula. Returns 0 unless Excel cannot hold the cell."""
    if kind == "number":
        return page.write_number(line, at, float(text), style)
    if kind == "date":
        return page.write_datetime(line, at, date.fromisoformat(text), style)
    return page.write_string(line, at, text, style)


def _guide(page: Any, sheets: list[Sheet], styles: dict[str, Any]) -> None:
    page.set_column(0, 0, 20)
    page.set_column(1, 1, 90)
    page.write_string(0, 0, "A term for Termplan", styles["heading"])
    page.write_column(1, 0, ADVICE)
    top = len(ADVICE) + 2
    for row, sheet in enumerate(sheets, top):
        page.write_url(row, 0, f"internal:'{sheet.title}'!A1", string=sheet.title)
        page.write_string(row, 1, sheet.about)
    top += len(sheets) + 1
    page.write_string(top, 0, "What the column Rule can say, with any amounts", styles["heading"])
    page.write_column(top + 1, 0, list(KINDS))
    page.write_column(top + 1, 1, list(map(example_of, KINDS)))


def _header(page: Any, sheet: Sheet, rows: Rows, styles: dict[str, Any]) -> None:
    page.freeze_panes(1, 0)
    page.ignore_errors({"number_stored_as_text": "A1:Z1048576"})
    if sheet.essential:
        page.set_tab_color(ACCENT)
    for at, column in enumerate(sheet.columns):
        width = max(len(column.header), 10, *(len(row[at]) for row in rows[:200]))
        page.set_column(at, at, min(width + 2, 50), styles[column.kind.cell_type])
        page.write_string(
            0, at, column.header, styles["required" if column.required else "optional"]
        )
        if column.help:
            page.data_validation(0, at, 0, at, {"validate": "any", "input_message": column.help})
        if isinstance(column.kind, Choice):
            choices = {"validate": "list", "source": column.kind.offered, "show_error": False}
            page.data_validation(1, at, LAST_ROW, at, choices)


def _cells(page: Any, sheet: Sheet, rows: Rows, styles: dict[str, Any]) -> None:
    for line, row in enumerate(rows, 1):
        columns: tuple[Column, ...] = sheet.columns
        if sheet is TERM:
            columns = (columns[0], ROWS[line - 1])
        for at, (column, text) in enumerate(zip(columns, row, strict=True)):
            kind = column.kind.cell_type
            style = styles["setting" if sheet is TERM and kind == "number" else kind]
            if not text:
                failed = sheet is TERM and page.write_blank(line, at, None, style)
            else:
                # Reading drops the apostrophe that guards a formula in CSV.
                kept = text if unguarded(text) == text else guarded(text)
                failed = _write(page, line, at, kind, kept, style)
            if failed:
                cause = f"The sheet {sheet.title} is more than Excel can hold, from row {line + 1}"
                raise InputError(cause, "Download the sheets as CSV.")
