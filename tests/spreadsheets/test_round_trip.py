"""Export, then import."""

import csv
import io
from dataclasses import replace
from pathlib import Path

import pytest

from solver.enrollment import read_curricula
from tests.workbooks import cells_of, parts_of
from timetabling.exchange import import_term
from timetabling.exchange.spreadsheets import Options, import_spreadsheets, is_spreadsheet
from timetabling.exchange.spreadsheets.exporting import BY_SLUG, export_term, template
from timetabling.exchange.spreadsheets.sheets import SHEETS
from timetabling.exchange.spreadsheets.sheets.students import without_generated
from timetabling.snapshot.problem import problem_of
from timetabling.storage.reading import read_snapshot
from timetabling.storage.tables import TABLES
from timetabling.synthetic import load_demo_term

FIXTURES = Path(__file__).parents[2] / "fixtures"
EXACTLY = Options(remove_missing=True)


def assert_round_trip(term):
    """The term's own files change nothing, and make a new term that means the same."""
    before, download = read_snapshot(term.pk), export_term(term)
    workbook = [(download.name, download.data)]
    imported = import_spreadsheets(workbook, term, EXACTLY)
    assert (imported.created, imported.updated, imported.removed) == ({}, {}, {})
    assert read_snapshot(term.pk) == before
    copy = import_spreadsheets(workbook, "Copy").term
    original = replace(without_generated(before), name="Copy", source_name="")
    assert problem_of(read_snapshot(copy.pk)) == problem_of(original)
    assert cells_of(export_term(copy).data) | {"Term": 0} == cells_of(download.data) | {"Term": 0}


@pytest.mark.slow
def test_the_demo(db):
    assert_round_trip(load_demo_term())


def test_a_preference_for_a_time_that_its_pattern_has_lost(term):
    pattern = term.time_patterns.first()
    lost = {"days": pattern.day_sets[0], "start": pattern.starts[0] + 1, "length": 12}
    term.time_preferences.create(klass=term.classes.first(), time_pattern=pattern, level=1, **lost)
    download = export_term(term)
    imported = import_spreadsheets([(download.name, download.data)], "Copy")
    assert imported.term.time_preferences.filter(time_pattern__isnull=False, **lost).exists()
    assert any("their pattern does not offer" in note for note in imported.notes)


@pytest.mark.parametrize("name", ["small.xml", "small.ctt", "small-cpsolver.xml"])
def test_problem_files(db, name):
    data = (FIXTURES / name).read_bytes()
    assert not is_spreadsheet(data)
    assert_round_trip(import_term([(name, data)], "Original").term)


def test_an_extended_problem_file(db, shared):
    data = (shared / "data/cbctt/toy.ectt").read_bytes()
    assert_round_trip(import_term([("toy.ectt", data)], "Original", "UD4").term)


def test_every_sheet_as_csv(term):
    downloads = [export_term(term, slug) for slug in BY_SLUG]
    files = [(download.name, download.data) for download in downloads]
    imported = import_spreadsheets(files, term, EXACTLY)
    assert (imported.created, imported.updated, imported.removed, imported.notes) == (
        {},
        {},
        {},
        [],
    )
    copy = import_term(files, "Copy").term
    assert replace(problem_of(read_snapshot(copy.pk)), name="Autumn") == problem_of(
        read_snapshot(term.pk)
    )


def test_every_table_is_in_a_sheet():
    own = {sheet.table for sheet in SHEETS} | {c.links for sheet in SHEETS for c in sheet.columns}
    folded_in = {"rule_members", "classification_students"}
    folded_in |= {"course_groups", "curriculum_courses", "group_memberships"}
    assert {table.attribute for table in TABLES} - own == folded_in


def test_sheets_speak_of_names_days_and_clock_times(term):
    sheets = cells_of(export_term(term).data)
    assert sheets["Pins"][1] == [
        "MAT102-L",
        "Tue Thu",
        "10:30",
        "11:45",
        "15",
        "every week",
        "Aula",
    ]
    assert sheets["Rules"][2][:3] == [
        "instructor: Chloé Marin",
        "take at most 5 h a day",
        "required",
    ]
    assert sheets["Room preferences"][1][::2] == ["subpart: BIO101 / Lab", "feature: Lab benches"]


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(A1)", "'=1", "{=A1}"])
def test_exported_text_is_never_a_formula(term, text):
    term.rooms.filter(code="Aula").update(code=text, name=text)
    rows = csv.reader(io.StringIO(export_term(term, "rooms").data.decode("utf-8-sig")))
    assert not any(cell.startswith(("=", "+", "-", "@")) for row in rows for cell in row)
    data = export_term(term).data
    assert not any(b"<f>" in xml or b"<f " in xml for xml in parts_of(data).values())
    assert import_spreadsheets([("a.xlsx", data)], "Copy").term.rooms.get(code=text).name == text


def test_the_enrollment_library_reads_the_exports(term):
    years = read_curricula(export_term(term).data)
    assert [(year.label, year.students) for year in years] == [("B-MAT/01", 30), ("B-BIO/01", 25)]
    assert read_curricula(export_term(term, "curricula").data) == years


@pytest.mark.parametrize("filled", [False, True])
def test_the_fixtures_are_the_templates(filled):
    download = template(filled)
    assert cells_of((FIXTURES / download.name).read_bytes()) == cells_of(download.data)


def test_a_term_from_unitime(db):
    files = [(path.name, path.read_bytes()) for path in sorted(FIXTURES.glob("unitime/*.xml"))]
    assert_round_trip(import_term(files, "Original").term)
