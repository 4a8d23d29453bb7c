"""Tables in CSV files and workbooks, however a spreadsheet or a person saved them."""

from solver.tables.grids import Grid, has_guessed_encoding, read_grids
from solver.tables.numbers import number, whole_number
from solver.tables.rows import Table, read_rows
from solver.tables.writing import write_rows

__all__ = [
    "Grid",
    "Table",
    "has_guessed_encoding",
    "number",
    "read_grids",
    "read_rows",
    "whole_number",
    "write_rows",
]
