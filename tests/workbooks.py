"""Workbooks made for a test."""

import io
import zipfile

from xlsxwriter import Workbook

from solver.tables import read_grids

ODS = """<?xml version="1.0" encoding="UTF-8"?>
<office:document-content xmlns:office="office" xmlns:table="table" xmlns:text="text">
<office:body><office:spreadsheet><table:table table:name="Sheet1">{}</table:table>
</office:spreadsheet></office:body></office:document-content>"""


def xlsx(sheets):
    """A cell is a value, or a value and its number format."""
    out = io.BytesIO()
    with Workbook(out, {"in_memory": True, "strings_to_formulas": False}) as book:
        for name, rows in sheets.items():
            page = book.add_worksheet(name)
            for line, row in enumerate(rows):
                for at, cell in enumerate(row):
                    if isinstance(cell, tuple):
                        page.write(line, at, cell[0], book.add_format({"num_format": cell[1]}))
                    else:
                        page.write(line, at, cell)
    return out.getvalue()


def zipped(parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return out.getvalue()


def parts_of(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}


def ods(rows):
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    parts = {"mimetype": kind, "META-INF/manifest.xml": "<manifest/>"}
    return zipped(parts | {"content.xml": ODS.format(rows)})


def cells_of(data):
    return {grid.name: grid.cells for grid in read_grids(data)}
