from pathlib import Path

import pytest

from solver import InputError
from tests.workbooks import cells_of
from timetabling.domain.problems import build_problem
from timetabling.exchange.spreadsheets.exporting import export_term, template
from timetabling.exchange.spreadsheets.importing import import_spreadsheets
from timetabling.exchange.spreadsheets.planning import Options

HEADER = "Group,Subject,Teacher,Periods,Split,Room\n"


def load(term, rows, **options):
    return import_spreadsheets(
        [("lessons.csv", (HEADER + rows).encode())], term, Options(**options)
    )


def lessons(term, name):
    return list(term.classes.filter(name__startswith=name).values_list("pk", "periods"))


def test_the_fixture_is_the_filled_template():
    stored = (Path(__file__).parents[2] / "fixtures/school.xlsx").read_bytes()
    assert cells_of(stored) == cells_of(template(filled=True, topic="schools").data)


def test_a_school_survives_its_workbook(school):
    files = [("school.xlsx", export_term(school).data)]
    again = import_spreadsheets(files, school, Options(remove_missing=True))
    assert (again.created, again.updated, again.removed) == ({}, {}, {})
    copy, problem = import_spreadsheets(files, "Copy").term, build_problem(school).problem
    copied = build_problem(copy).problem
    assert (copied.classes, copied.cohorts) == (problem.classes, problem.cohorts)
    assert copied.rules == problem.rules


def test_a_changed_row_keeps_the_lessons_that_remain(school):
    (first, _), (second, _), _ = lessons(school, "Maths 7A")
    load(school, "7A,Maths,Sport teacher,4,2+2,Lab")
    assert lessons(school, "Maths 7A") == [(first, 2), (second, 2)]
    problem = build_problem(school).problem
    for item in (one for one in problem.classes if one.name.startswith("Maths 7A")):
        assert [problem.rooms[r].name for r, _ in item.rooms] == ["Lab"]
        assert [problem.instructors[i].name for i in item.instructors] == ["Sport teacher"]


def test_rows_that_are_left_out_can_be_removed(school):
    kept = lessons(school, "Sport")
    load(school, "7B; 7A,Sport,Sport teacher,3,2+1,Gym", remove_missing=True)
    assert lessons(school, "") == kept
    assert not school.rules.filter(kind="Precedence").exists()


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("7A,Art,,4,2+1,", "2\\+1 makes 3 periods, not 4"),
        ("7A,Art,,5,5,", "no 5 periods without a long break"),
        ("7A,Art,,2,two,", "like 2\\+1\\+1"),
        ("7C,Art,,2,,", "There is no cohort “7C”"),
        ("7A,Art,,2,,Labs", "Did you mean “Lab”"),
    ],
)
def test_a_bad_row_is_named(school, row, words):
    with pytest.raises(InputError, match=f"lessons.csv.*row 2.*{words}"):
        load(school, row)


def test_bell_times_set_the_hours_unless_the_sheet_does(db):
    rows = b"Setting,Value\nBell times,7:30-8:15; 8:20-9:05\nLunch break for students,preferred\n"
    term = import_spreadsheets([("term.csv", rows)], "Early school").term
    assert (term.day_starts, term.student_load, term.student_lunch) == (90, 0, -1)
