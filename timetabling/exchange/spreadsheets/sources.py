"""Which sheet each table in the files is: by its name, or else by its columns."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import PurePath

from xlsxwriter.utility import xl_col_to_name

from solver import InputError
from solver.formats.packing import GZIP
from solver.formats.text import decode
from solver.tables import Grid, Table, has_guessed_encoding, read_grids
from solver.tables.grids import is_markup_table
from solver.tables.rows import Row
from solver.tables.workbooks import is_workbook
from timetabling.exchange.imported import File
from timetabling.exchange.spreadsheets.findings import Findings, Place
from timetabling.exchange.spreadsheets.folder import FILES
from timetabling.exchange.spreadsheets.layout import Sheet
from timetabling.exchange.spreadsheets.readings import Reading
from timetabling.exchange.spreadsheets.settings import TERM
from timetabling.exchange.spreadsheets.sheets import SHEETS
from timetabling.snapshot.term import grouped

ALL_SHEETS = (TERM, *SHEETS)
GUIDE = "Guide"
MOST_UNHEADED = 3
PROSE = (".txt", ".md")  # what lies beside the tables of a folder
SNIFFED_BYTES = 2**16


@dataclass
class Source:
    """A table of the files. `rows` is None if it could not be read."""

    sheet: Sheet
    place: Place
    table: Table
    rows: list[Row] | None = None
    reading: Reading | None = None  # if the table is not laid out as its sheet


def is_spreadsheet(data: bytes) -> bool:
    """A workbook, or text in which a line names two columns of a sheet."""
    if is_workbook(data):
        return True
    # Only ASCII words are looked for, so this does for every encoding that `decode` knows.
    text = data[:SNIFFED_BYTES].replace(b"\0", b"").decode("ascii", "ignore")
    if data.startswith(GZIP):
        with suppress(InputError):
            text = decode(data)[:SNIFFED_BYTES]
    if text.lstrip().startswith("<"):
        return is_markup_table(text)
    grid = Grid(text=text.replace("\r\n", "\n").replace("\r", "\n"))
    with suppress(InputError):
        return any(len(_table(grid, sheet).columns) > 1 for sheet in ALL_SHEETS)
    return False


def _table(grid: Grid, sheet: Sheet) -> Table:
    """A row that the term has is changed only in the columns given, so only its key is needed."""
    names = [column.name for column in sheet.columns]
    required = [c.name for c in sheet.columns if c.required and c.field in (sheet.key or [c.field])]
    aliases = {name[:-1] if name.endswith("s") else f"{name}s": name for name in names}
    noun = sheet.noun.replace(" ", "_")
    for ending in ("code", "id", "number", "no"):
        aliases |= {f"{name}_{ending}": name for name in names}
        aliases |= {f"{noun}_{ending}": "code"} if noun else {}
    if noun:
        aliases |= {noun: "code", "id": "code", f"{noun}_name": "name"}
    optional = [name for name in names if name not in required]
    return Table(grid, required, optional, aliases | sheet.aliases)


def _words(name: str) -> str:
    return " ".join(word.removesuffix("s") for word in re.findall(r"[^\W\d_]+", name.casefold()))


def _named(name: str) -> Sheet | None:
    titles = {_words(sheet.title): sheet for sheet in ALL_SHEETS}
    close = get_close_matches(_words(name), titles, 1, 0.88)
    return titles[close[0]] if close else None


def _recognised(grid: Grid, name: str) -> Sheet | None:
    """Of the sheets whose columns it has, the one that its name mentions last, or the best fit."""
    words = f" {_words(name)} "
    ranks: dict[Sheet, tuple[int, ...]] = {}
    for sheet in ALL_SHEETS:
        table, title = _table(grid, sheet), f" {_words(sheet.title)} "
        known = len(table.columns)
        if title in words and known:
            ranks[sheet] = (not table.missing, 1, words.rindex(title) + len(title), len(title))
        elif known > 1 and all(c.name in table.columns for c in sheet.columns if c.required):
            ranks[sheet] = (True, 0, known, 0) if known >= len(table.unused) else ()
    best = [sheet for sheet, rank in ranks.items() if rank and rank == max(ranks.values())]
    return best[0] if len(best) == 1 else None


def _folder_sources(file: str, grid: Grid, findings: Findings) -> list[Source]:
    """None, unless the table has the name and the columns of a file of `termplan phased`."""
    title = grid.name or PurePath(file).stem
    words = f" {_words(title)}"
    for known in FILES:
        if not words.endswith(f" {known.name}"):
            continue
        table = Table(grid, known.required, known.optional, known.aliases)
        is_sheet = words.endswith(" subject course") or "since_planning" in table.unused
        if is_sheet or not known.fits(table.columns):
            break
        whole = Source(known.readings[-1].sheet, Place(file, grid.name), table)
        _read(whole, findings)
        return [_as_read(whole, reading, findings) for reading in known.readings]
    return []


def _as_read(whole: Source, reading: Reading, findings: Findings) -> Source:
    source = Source(reading.sheet, whole.place, whole.table, None, reading)
    try:
        source.rows = None if whole.rows is None else reading.rows(whole.rows)
    except InputError as error:
        findings.add(error, whole.place)
    return source


def find_sources(files: Sequence[File], findings: Findings) -> list[Source]:
    sources = []
    for name, data in files:
        if files[1:] and PurePath(name).suffix.lower() in PROSE and not is_spreadsheet(data):
            findings.notes.append(f"{name} holds no table, and is not read.")
            continue
        try:
            sources += _sources_in(name, data, findings)
        except InputError as error:
            findings.add(error, Place(name))
    return sources


def _sources_in(file: str, data: bytes, findings: Findings) -> list[Source]:
    grids = [grid for grid in read_grids(data) if grid.name != GUIDE]
    named = [_named(grid.name or PurePath(file).stem) for grid in grids]
    sources, unknown = [], []
    for grid, sheet in zip(grids, named, strict=True):
        if not any(any(cells) for _, (_, cells) in grid.top()):
            continue
        if of_folder := _folder_sources(file, grid, findings):
            sources += of_folder
            continue
        if sheet is None:
            alone = PurePath(file).stem if len(grids) == 1 else ""
            sheet = _recognised(grid, f"{alone} {grid.name}")
            if sheet is None or sheet in named:
                unknown.append(grid.name)
                continue
        source = Source(sheet, Place(file, grid.name or sheet.title), _table(grid, sheet))
        sources.append(source)
        _read(source, findings)
    if not sources and not unknown:
        raise InputError("The file is empty", "Choose the one that you filled in.")
    if not sources:
        remedy = "Name the file or sheet as in the template, such as Rooms, and use its header."
        raise InputError("It is not clear what the table holds", remedy)
    findings.notes += (f"{file}: the sheet {name} is not known, and not read." for name in unknown)
    for title, own in grouped(sources, lambda source: source.sheet.title).items():
        if own[1:] and not any(source.reading for source in own):
            names = " and ".join(source.place.sheet for source in own)
            findings.notes.append(f"{file}: the sheets {names} are all read as {title}.")
    if has_guessed_encoding(data):
        findings.notes.append(f"{file}: accents may be misread. To be sure, save it as CSV UTF-8.")
    return sources


def _read(source: Source, findings: Findings) -> None:
    table, place = source.table, source.place
    try:
        table.check_header()
        source.rows = list(table.rows(lambda error: findings.add(error, place)))
    except InputError as error:
        findings.add(error, place)
        return
    if table.unused:
        columns = ", ".join(table.unused).replace("_", " ")
        findings.notes.append(f"{place.sheet}: these columns are not read: {columns}.")
    findings.notes += (
        f"{place.sheet}: column {xl_col_to_name(at - 1)} has no header, so it is not read."
        for at in sorted(table.unheaded)[:MOST_UNHEADED]
    )
    for line, cells in source.rows[-1:]:
        if any(re.fullmatch(r"(grand )?totals?:?", cell, re.I) for cell in cells.values()):
            totals = InputError("This looks like a row of totals", "Delete it.", line=line)
            findings.add(totals, place)
            source.rows.pop()
