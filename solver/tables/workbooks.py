"""Excel and OpenDocument workbooks, with each cell as the text that it stands for."""

import io
import re
import zipfile
import zlib
from datetime import date, datetime, time, timedelta
from xml.parsers.expat import ExpatError

from solver.errors import InputError
from solver.formats.packing import GZIP, check_methods, check_ratio
from solver.tables import limits
from solver.tables.confined import PasswordProtectedError, Range, read_sheets
from solver.tables.survey import FAILED, HUNDREDTHS, PERCENT, Marks, survey

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
DAY_ZERO = datetime(1899, 12, 31)  # a time of 24:00 or later is a date just after it
_HOURS = re.compile(r"PT(\d+)H(\d\d)M00S")  # OpenDocument's 24:00, which calamine leaves as it is
_UNREADABLE = (
    *(ExpatError, zipfile.BadZipFile, zlib.error),
    *(EOFError, LookupError, OSError, OverflowError, RuntimeError, ValueError),
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, OLD_EXCEL))


def unzipped_size(data: bytes) -> int:
    """As the file states it, which one that is cut short does wrongly."""
    if data.startswith(GZIP):
        return max(len(data), int.from_bytes(data[-4:], "little"))
    try:
        return sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
    except _UNREADABLE:
        return len(data)


def read_workbook(data: bytes) -> dict[str, list[list[str]]]:
    """The rows of each sheet, from A1."""
    limits.check_unzipped_size(size := unzipped_size(data))
    check_ratio(len(data), size)
    try:
        marks, cells = dict[str, Marks](), 0
        if data.startswith(ZIP):
            check_methods(archive := zipfile.ZipFile(io.BytesIO(data)))
            marks, cells = survey(archive)
        sheets = read_sheets(data, *limits.allowance(size, cells))
        return {name: _cells(*sheet, marks.get(name, {})) for name, sheet in sheets.items()}
    except InputError:
        raise
    except PasswordProtectedError:
        raise InputError("The workbook has a password", "Save a copy without one.") from None
    except _UNREADABLE:
        cause = "The file is damaged, or is not a workbook"
        raise InputError(cause, "Save the table as CSV or .xlsx.") from None


def _cells(values: list[list[object]], merged: list[Range], marks: Marks) -> list[list[str]]:
    rows = [[_text(value) for value in row] for row in values]
    width = len(rows[0]) if rows else 0
    for (row, column), mark in marks.items():
        if row < len(rows) and column < width:
            rows[row][column] = _shown(values[row][column], mark)
    unmerged = len(rows) * width
    for (top, left), (bottom, _) in merged:
        for below in rows[top + 1 : bottom + 1] if left < width else ():
            below[left] = rows[top][left]
            if (unmerged := unmerged - 1) < 0:
                raise ValueError("The merged ranges overlap")
    return rows


def _shown(value: object, mark: str | int) -> str:
    if mark == FAILED:
        return _text(value) or FAILED
    if isinstance(value, bool) or not isinstance(value, int | float):
        return _text(value)
    if mark == HUNDREDTHS:  # the room 1.10 is not the room 1.1
        return re.sub(r"^(\d+\.\d)$", r"\g<1>0", _text(value))
    if mark == PERCENT:
        return f"{100 * value:.13g}%"
    return _text(value).zfill(int(mark))


def trimmed(text: str) -> str:
    """Without the spaces and the invisible marks that pasting leaves at either end."""
    return text.strip().strip("\u200b\u200e\u200f\u2060\ufeff").strip()


def _text(value: object) -> str:
    if isinstance(value, str):
        span = _HOURS.fullmatch(value)
        return f"{span[1]}:{span[2]}" if span else trimmed(value.replace("\0", ""))
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, time):
        value = datetime.combine(DAY_ZERO, value)
    elif isinstance(value, date) and not isinstance(value, datetime):
        value = datetime.combine(value, time())
    if isinstance(value, datetime):
        if value - DAY_ZERO > timedelta(days=2):
            return value.date().isoformat()
        value -= DAY_ZERO
    if isinstance(value, timedelta):
        hours, minutes = divmod(round(value.total_seconds() / 60), 60)
        return f"{hours}:{minutes:02d}"
    return str(value)
