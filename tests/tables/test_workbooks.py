from datetime import date, time
from pathlib import Path

import pytest

from solver import InputError
from solver.enrollment import read_curricula
from solver.tables import limits, read_grids
from tests.workbooks import cells_of, ods, parts_of, xlsx, zipped

HEADER = ["Curriculum", "Classification", "Students", "Course", "Demand"]
SHEET = "xl/worksheets/sheet1.xml"


def with_cells(xml):
    parts = parts_of(xlsx({"Rooms": [["Code"]]}))
    return zipped(parts | {SHEET: parts[SHEET].replace(b"</sheetData>", xml + b"</sheetData>")})


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        (12, "12"),
        (0.1 + 0.2, "0.3"),
        ((1, "0%"), "100%"),
        ((0.666, "0.0%"), "66.6%"),
        ((5, '0"%"'), "5"),
        ((7, "000"), "007"),
        ((time(9, 5), "h:mm AM/PM"), "9:05"),
        ((1, "[h]:mm"), "24:00"),
        ((1, "hh:mm"), "24:00"),
        ((date(2027, 3, 4), "mm/dd/yy"), "2027-03-04"),
    ],
)
def test_a_cell_reads_as_what_it_shows(cell, text):
    assert cells_of(xlsx({"A": [[], ["", cell]]})) == {"A": [["", ""], ["", text]]}


def test_a_failed_or_uncalculated_formula_is_not_an_empty_cell():
    row = b'<c t="e"><v>#N/A</v></c><c><f>1+1</f></c><c><f>1+1</f><v>2</v></c>'
    assert cells_of(with_cells(b"<row>%s</row>" % row))["Rooms"][1] == ["#VALUE!", "#VALUE!", "2"]


def test_open_document_keeps_percentages_and_zeros():
    def cell(kind, value, shown, repeats=1):
        return (
            f'<table:table-cell office:value-type="{kind}" office:value="{value}" '
            f'table:number-columns-repeated="{repeats}"><text:p>{shown}</text:p></table:table-cell>'
        )

    row = cell("percentage", 1, "100%", 2) + cell("float", 7, "007")
    data = ods(f"<table:table-row>{row}</table:table-row>")
    assert cells_of(data) == {"Sheet1": [["100%", "100%", "007"]]}


def test_curricula_are_found_in_a_workbook():
    rows = [["Autumn"], [], HEADER, ["P", (1, "00"), 20, "A", (1, "0%")], ["P", "01", 20, "B", 1]]
    clean = ",".join(HEADER) + "\nP,01,20,A,100%\nP,01,20,B,1"
    assert read_curricula(xlsx({"Notes": [["x"]], "Plan": rows})) == read_curricula(clean.encode())
    with pytest.raises(InputError, match="Old and New both"):
        read_curricula(xlsx({"Old": rows, "New": rows}))


def test_old_excel_is_read_but_for_a_demand_of_one():
    data = Path(__file__).with_name("old-excel.xls").read_bytes()
    assert cells_of(data)["Curricula"][1] == ["Synthetic", "01", "20", "A", "4"]
    with pytest.raises(InputError, match=r"line 3: .* 1 cannot be told from 100%"):
        read_curricula(data)


REPEATED = (
    '<table:table-row table:number-rows-repeated="999999999">'
    '<table:table-cell office:value-type="float" office:value="1"/></table:table-row>'
)
REFUSED = {
    "1,000 columns": with_cells(b'<row r="2"><c r="XFD2"><v>1</v></c></row>'),
    "20,000,000 cells": with_cells(b'<row r="1048576"><c r="ZZ1048576"><v>1</v></c></row>'),
    "50 levels": with_cells(b"<a>" * 60 + b"</a>" * 60),
    "2,000,000 rows": ods(REPEATED),
    "damaged": xlsx({"Rooms": []})[:-200],
    "not a workbook": zipped({"letter.txt": "Dear"}),
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_cannot_be_read_is_refused_clearly(message):
    with pytest.raises(InputError, match=message):
        read_grids(REFUSED[message])


@pytest.mark.parametrize(
    ("limit", "data", "message"),
    [
        ("MOST_BYTES", b"x" * 2000, "larger than"),
        ("MOST_UNZIPPED_BYTES", zipped({"a": "x" * 2000}), "unzips to more than"),
        ("MOST_ROWS", b"x\n" * 2000, "more than 1,000 rows"),
    ],
    ids=["size", "unzipped", "rows"],
)
def test_sizes_are_limited(monkeypatch, limit, data, message):
    monkeypatch.setattr(limits, limit, 1000)
    with pytest.raises(InputError, match=message):
        read_grids(data)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", "Аудитория Алгебра"),
        ("gbk", "第一教学楼 高等数学 计算机科学与技术"),
        ("cp932", "第一講義室 線形代数学の基礎 コンピュータ演習"),
        ("cp949", "강의실 선형대수학 컴퓨터 실습"),
    ],
)
def test_code_pages_beyond_latin_are_recognised(encoding, names):
    text = "".join(f"A,{name},30\n" for name in names.split())
    assert read_grids(text.encode(encoding))[0].text == text
