"""A pass over a zipped workbook's XML, before calamine reads it.

Calamine gives values without their formats, so 40% would be 0.4, the code 007 would be 7, and
#N/A would be empty. It also allocates every cell up to the farthest, so the limits come first.
"""

import re
from collections.abc import Callable
from string import ascii_uppercase, digits
from xml.parsers.expat import ParserCreate
from zipfile import BadZipFile, ZipFile

from solver.errors import InputError
from solver.tables import limits

PERCENT, FAILED, HUNDREDTHS = "%", "#VALUE!", "0.00"
Attributes = dict[str, str]
Marks = dict[tuple[int, int], str | int]  # one of those, or the digits to pad a number to
Survey = tuple[dict[str, Marks], int]  # each sheet's marks, and the number of cells in all


class _Sheet:
    def __init__(self, earlier_cells: int) -> None:
        self.marks: Marks = {}
        self.height = self.width = 0
        self._earlier_cells = earlier_cells

    @property
    def cells(self) -> int:
        return self._earlier_cells + self.height * self.width

    def reach(self, height: int, width: int) -> None:
        if height > self.height or width > self.width:
            self.height, self.width = max(height, self.height), max(width, self.width)
            limits.check_extent(self.height, self.width, self.cells)


def survey(archive: ZipFile) -> Survey:
    if archive.testzip():  # so the sizes that were checked are true
        raise BadZipFile
    return _open_document(archive) if "content.xml" in archive.namelist() else _excel(archive)


def _walk(
    archive: ZipFile,
    path: str,
    visit: Callable[[str, Attributes], None],
    read: Callable[[str], None] | None = None,
) -> None:
    depth = 0

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal depth
        depth += 1
        if depth > limits.DEEPEST_NESTING:
            cause = f"The workbook is nested more than {limits.DEEPEST_NESTING} levels deep"
            raise InputError(cause, "Save it again from your spreadsheet.")
        visit(tag.rpartition(":")[2], attributes)

    def end(_tag: str) -> None:
        nonlocal depth
        depth -= 1

    def refuse(*_: object) -> None:
        raise BadZipFile

    parser = ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.StartDoctypeDeclHandler, parser.CharacterDataHandler = refuse, read
    with archive.open(path) as part:
        parser.ParseFile(part)


def _elements(archive: ZipFile, path: str) -> list[tuple[str, Attributes]]:
    found: list[tuple[str, Attributes]] = []
    _walk(archive, path, lambda tag, attributes: found.append((tag, attributes)))
    return found


def _excel(archive: ZipFile) -> Survey:
    relations = _elements(archive, "xl/_rels/workbook.xml.rels")
    targets = {a["Id"]: a["Target"] for tag, a in relations if tag == "Relationship"}
    styles, marks, cells, surveyed = _styles(archive), {}, 0, set()
    for tag, attributes in _elements(archive, "xl/workbook.xml"):
        if tag == "sheet":
            (target,) = (targets[v] for name, v in attributes.items() if name.endswith(":id"))
            sheet, path = _Sheet(cells), "xl/" + target.lstrip("/").removeprefix("xl/")
            if path in surveyed:  # one large part could stand for thousands of sheets
                raise BadZipFile
            surveyed.add(path)
            _worksheet(archive, path, styles, sheet)
            marks[attributes["name"]], cells = sheet.marks, sheet.cells
    return marks, cells


def _styles(archive: ZipFile) -> dict[str, str | int]:
    """The mark of each style that has one."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    codes, used, of_cells = {"2": HUNDREDTHS, "9": "0%", "10": "0.00%"}, [], False
    for tag, attributes in _elements(archive, "xl/styles.xml"):
        if tag == "numFmt":
            code = re.sub(r'"[^"]*"|\\.', "", attributes["formatCode"])
            codes.setdefault(attributes["numFmtId"], code)
        elif tag in ("cellXfs", "cellStyleXfs"):
            of_cells = tag == "cellXfs"
        elif tag == "xf" and of_cells:
            used.append(codes.get(attributes.get("numFmtId", ""), ""))
    return {
        str(index): PERCENT if "%" in code else code if code == HUNDREDTHS else len(code)
        for index, code in enumerate(used)
        if "%" in code or re.fullmatch(r"0{2,30}|0\.00", code)
    }


def _worksheet(archive: ZipFile, path: str, styles: dict[str, str | int], sheet: _Sheet) -> None:
    row = column = 0
    cell: Attributes = {}

    def visit(tag: str, attributes: Attributes) -> None:
        nonlocal row, column, cell
        if tag == "c":
            cell, column = attributes, column + 1
            if place := cell.get("r", "").upper():
                row, column = int(place.lstrip(ascii_uppercase)), 0
                for letter in place.rstrip(digits)[:4]:
                    column = 26 * column + ascii_uppercase.index(letter) + 1
        elif tag in ("v", "is", "f"):
            sheet.reach(row, column)
            # A formula that was never calculated has no value, unless it gives empty text.
            failed = cell.get("t") == "e" or (tag == "f" and cell.get("t") != "str")
            if mark := (tag == "v" and styles.get(cell.get("s", ""))) or (failed and FAILED):
                sheet.marks[row - 1, column - 1] = FAILED if cell.get("t") == "e" else mark
        elif tag == "row":
            row, column = int(attributes.get("r", row + 1)), 0

    _walk(archive, path, visit)


def _open_document(archive: ZipFile) -> Survey:
    """Rows and cells stand for a number of repeats, and hold the text that they show."""
    marks: dict[str, Marks] = {}
    sheet, rows, columns, is_number = _Sheet(0), range(0), range(0), False

    def mark(meaning: str | int) -> None:
        nonlocal is_number
        is_number = False  # once is enough, however many texts the cell has
        sheet.marks.update(((row, column), meaning) for row in rows for column in columns)

    def visit(tag: str, attributes: Attributes) -> None:
        nonlocal sheet, rows, columns, is_number
        if tag == "table":
            sheet, rows = _Sheet(sheet.cells), range(0)
            marks[attributes["table:name"]] = sheet.marks
        elif tag == "table-row":
            count = max(0, int(attributes.get("table:number-rows-repeated", 1)))
            rows, columns = range(rows.stop, rows.stop + count), range(0)
        elif tag in ("table-cell", "covered-table-cell"):
            count = max(0, int(attributes.get("table:number-columns-repeated", 1)))
            columns = range(columns.stop, columns.stop + count)
            kind = attributes.get("calcext:value-type") or attributes.get("office:value-type")
            is_number = kind == "float"
            if kind:
                sheet.reach(rows.stop, columns.stop)
            if kind in ("percentage", "error"):
                mark(PERCENT if kind == "percentage" else FAILED)

    def read(text: str) -> None:
        if is_number and re.fullmatch(r"0\d{1,30}", text):
            mark(len(text))
        elif is_number and re.fullmatch(r"\d+[.,]\d0", text):
            mark(HUNDREDTHS)

    _walk(archive, "content.xml", visit, read)
    return marks, sheet.cells
