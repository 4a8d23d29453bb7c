"""A term as the sheets of a workbook, and back."""

from timetabling.exchange.spreadsheets.importing import import_spreadsheets
from timetabling.exchange.spreadsheets.planning import Options
from timetabling.exchange.spreadsheets.sources import is_spreadsheet

__all__ = ["Options", "import_spreadsheets", "is_spreadsheet"]
