"""Files that other programs and hurried people make."""

import gzip

import pytest

from solver import InputError, read_problem
from solver.enrollment import read_curricula
from solver.formats.text import decode
from tests.spreadsheets.test_importing import load
from tests.workbooks import xlsx, zipped
from timetabling.exchange import archives, import_term, jobs
from timetabling.exchange.archives import unpacked
from timetabling.exchange.spreadsheets.exporting import export_term

CURRICULA = "curriculum,classification,students,course,demand,one of\n"


def test_a_code_kept_as_text_by_a_formula_is_its_text(term):
    load(term, rooms='code,seats\n="007",9\n"=""008""",9\n\'="009",9')
    assert {"007", "008", '="009"'} <= set(term.rooms.values_list("code", flat=True))


def test_curly_quotes_and_hard_spaces_change_nothing(term):
    for sheet in ("term", "holidays", "rooms"):
        text = export_term(term, sheet).data.decode().replace(" ", "\xa0")
        curly = text.replace("'", "\u2019") if sheet == "term" else text
        assert not load(term, remove=True, **{f"{sheet} 1": curly}).rows()


def test_a_table_of_one_column_is_known_by_its_name(term):
    assert import_term([("features.csv", b"Code\nPiano")], term.name).created == {"features": 1}
    with pytest.raises(InputError, match="no column named code"):
        import_term([("rooms.csv", b"Raum;Sitze\nA;9")], term.name)


def test_values_without_a_header_and_afternoons_without_pm_get_notes(term):
    notes = load(term, absences="instructor,,start,end\nAda Novak,Mon,2:00,4:00").notes
    assert notes[0] == "Absences: column B has no header, so it is not read."
    assert "at night" in notes[1] and notes[1].endswith("Absences row 2.")


def test_curricula_match_courses_and_groups_in_any_case(term):
    rows = f"{CURRICULA}New,1,10,mat101,50%,Science\nnew,1,10,X1,50%,SCIENCE"
    load(term, curricula=rows)
    made = term.curricula.get(code="New")
    assert {course.code for course in made.courses.all()} == {"MAT101", "X1"}
    assert made.groups.get().name == "Science"
    (year,) = read_curricula(rows.encode())
    assert [course.one_of for course in year.courses] == [("Science",)] * 2


@pytest.mark.parametrize("mark", [b"", b"\xef\xbb\xbf"], ids=["plain", "marked"])
def test_a_stray_byte_in_utf8_is_found_and_garbles_nothing(mark):
    with pytest.raises(InputError, match="line 3: The file is UTF-8"):
        decode(mark + "name\nZoë Dvořák\n".encode() + b"Caf\xe9")


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("第一教学楼阶梯教室", "gbk"),
        ("Большая аудитория", "cp1251"),
        ("Příliš žluťoučký kůň, Jiří Dvořák", "cp1250"),
        ("Hörsaal Süd, Café Été", "cp1252"),
    ],
    ids=["gbk", "cyrillic", "czech", "western"],
)
def test_code_pages_are_told_apart(name, page):
    text = f"code,name\nA,{name}\n"
    assert decode(text.encode(page)) == text


def test_codes_survive_what_spreadsheets_and_pasting_do_to_them(term):
    rows = [["Room No.", "Seats"], [(1.1, "0.00"), 5], ["1.1", 6], ["\u200bAula", 7]]
    book = xlsx({"Rooms": rows, "Rooms (2)": rows[:1]})
    imported = import_term([("a.xlsx", book)], term.name)
    assert imported.rows() == [("rooms", 2, 1, 0)]
    assert term.rooms.get(code="1.10").capacity == 5
    assert imported.notes == ["a.xlsx: the sheets Rooms and Rooms (2) are all read as Rooms."]
    assert load(term, requests="Student ID|Course code\n42|MAT101").created["demands"] == 1
    with pytest.raises(InputError, match=r"row 2, column Student: .* shortened a long number"):
        load(term, requests="student,course\n1.23457E+11,MAT101")


def test_a_span_of_days_is_not_a_day_of_another_year(term):
    with pytest.raises(InputError, match="is not a date"):
        load(term, holidays="name,first day\nBreak,5-12 Oct")


@pytest.mark.parametrize(
    ("data", "remedy"),
    [(b"<html><table><tr><td>Code", r"save it as \.xlsx"), (b"%PDF-1.4", "Choose a workbook")],
    ids=["web page", "pdf"],
)
def test_a_file_of_another_kind_says_what_to_do(db, data, remedy):
    with pytest.raises(InputError, match=remedy):
        import_term([("rooms.xls", data)], "New")


def test_a_zip_file_gives_its_files_and_a_workbook_stays(example):
    folder = {"t/rooms.csv": b"code", "t/a.xlsx": example, "__MACOSX/t/._rooms.csv": b"\0"}
    assert unpacked([("t.zip", zipped(folder)), ("b.xlsx", example)]) == [
        ("t/rooms.csv", b"code"),
        ("t/a.xlsx", example),
        ("b.xlsx", example),
    ]


def test_zip_files_have_limits(monkeypatch):
    with pytest.raises(InputError, match="holds 101 files"):
        unpacked([("a.zip", zipped({f"{n}.csv": "" for n in range(archives.MOST_FILES + 1)}))])
    damaged = bytearray(zipped({"a.csv": "code\n" * 50}))
    damaged[38] ^= 0xFF
    with pytest.raises(InputError, match=r"a\.zip: The zip file is damaged"):
        unpacked([("a.zip", bytes(damaged))])
    monkeypatch.setattr("solver.tables.limits.MOST_UNZIPPED_BYTES", 150)
    with pytest.raises(InputError, match=r"b\.zip: The file unzips to more"):
        unpacked([(name, zipped({"a.csv": "x" * 100})) for name in ("a.zip", "b.zip")])


def test_a_small_gzip_file_of_much_is_a_long_import(db):
    data = gzip.compress(b"<problem>" + b" " * jobs.LONG_FROM_BYTES)
    job = jobs.start_import([("big.xml.gz", data)])
    assert (job.state, job.name) == ("queued", "big")


def test_deep_xml_is_refused_in_words():
    with pytest.raises(InputError, match="nested more than 256 levels"):
        read_problem(b"<problem>" * 300 + b"</problem>" * 300)
