"""The rows and cells of a table that was saved as text, however a spreadsheet or a person did."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from fractions import Fraction
from unicodedata import normalize

from solver.errors import InputError
from solver.formats.text import CHOOSE_A_PROBLEM, decode

DELIMITERS = ",;\t"
HEADER_WITHIN = 50  # rows
_END = "\uffff"  # a last row, which only an open quote can swallow
_FORMULA = re.compile(r"'*\s*(?![+-]\d*\Z)[=+\-@]")
_NUMBER = re.compile(r"(\d{1,9}(\.\d{0,30})?|\.\d{1,30})([eE][+-]?0?\d)?", re.ASCII)
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([,.' ]\d{3})+", re.ASCII)

Row = tuple[int, dict[str, str]]  # its line, and its cells by column


def read_rows(data: bytes, required: Sequence[str], optional: Sequence[str]) -> Iterator[Row]:
    """The rows below the header, less blank ones and repeats of the header."""
    try:
        text = decode(data)
    except InputError as error:
        if error.remedy == CHOOSE_A_PROBLEM:
            error.remedy = "Save the table as CSV."
        raise
    delimiter, header_line, names = _header(text, required)
    at = {name: names.index(name) for name in (*required, *optional) if name in names}
    if twice := [name for name in at if names.count(name) > 1]:
        raise InputError(f"There are two columns named {twice[0]}", "Keep one.", line=header_line)
    for name in (name for name in optional if name not in at):
        if close := get_close_matches(name, set(names) - at.keys(), 1, 0.8):
            remedy = f"Rename it to {name}, or to something unlike it."
            raise InputError(f"The column {close[0]} is not known", remedy, line=header_line)
    spellings: dict[str, str] = {}
    for line, cells in _split(f"{text}\n{_END}", delimiter):
        if cells == [_END]:
            return
        used = (cells[i] for i in at.values() if i < len(cells) and line > header_line)
        if any(_END in cell for cell in cells) or any("\n" in c and delimiter in c for c in used):
            raise InputError("A quote is not closed", "Close it, or remove it.", line=line)
        if line <= header_line or not any(cells) or _names(cells) == names:
            continue
        if any(cells[len(names) :]):
            remedy = f"Put quotes around a value that holds {delimiter!r}."
            raise InputError("The row has more cells than the header", remedy, line=line)
        cells += [""] * len(names)
        row = {name: _unguarded(cells[i]) for name, i in at.items()}
        # Accents can be encoded in two ways that look alike: the first in the file stands for both.
        row = {name: spellings.setdefault(normalize("NFC", c), c) for name, c in row.items()}
        yield line, dict.fromkeys(optional, "") | row


def has_guessed_encoding(data: bytes) -> bool:
    """Whether the file is in a legacy code page, which nothing in it names."""
    is_utf8 = data.decode(errors="replace").encode() == data
    return not is_utf8 and b"\0" not in data


def _split(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            yield line, [cell.strip() for cell in cells]
            line = reader.line_num + 1
    except csv.Error:
        raise InputError("A cell is too long", "Close its quotes.", line=line) from None


def _names(cells: list[str]) -> list[str]:
    return [re.sub(r"[\s_-]+", "_", cell.casefold()) for cell in cells]


def _header(text: str, required: Sequence[str]) -> tuple[str, int, list[str]]:
    top = "\n".join(text.split("\n", HEADER_WITHIN)[:HEADER_WITHIN])
    rows = [(d, line, _names(cells)) for d in DELIMITERS for line, cells in _split(top, d)]
    best = max(rows, key=lambda row: len(set(required) & set(row[2])), default=("", 1, []))
    if missing := [name for name in required if name not in best[2]]:
        cause = f"The header has no column named {' or '.join(missing)}"
        remedy = f"Begin the table with a row that names {', '.join(required)}."
        raise InputError(cause, remedy, line=best[1])
    return best


def number(text: str) -> Fraction | None:
    """A number of 0 or more, with a decimal point or comma."""
    plain = normalize("NFKC", text).strip().replace(",", ".")
    return Fraction(plain) if _NUMBER.fullmatch(plain) else None


def whole_number(text: str) -> int | None:
    """A count. `1,200` and `1.200` are thousands, as a count has no fraction; `1.000` is either."""
    text = " ".join(text.split())
    if _THOUSANDS.fullmatch(text):
        is_unclear = re.fullmatch(r"\d+[.,]000", text)
        return None if is_unclear else whole_number(re.sub(r"\D", "", text))
    value = number(text)
    return int(value) if value is not None and value.denominator == 1 else None


def write_rows(rows: Iterable[Sequence[str]]) -> bytes:
    """Text that a spreadsheet would run gets a leading apostrophe, which reading removes."""
    out = io.StringIO()
    guarded = ([f"'{cell}" if _FORMULA.match(cell) else cell for cell in row] for row in rows)
    csv.writer(out, lineterminator="\n").writerows(guarded)
    text = out.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
