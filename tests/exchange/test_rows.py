"""Loading pasted and uploaded rows."""

import pytest

from solver import InputError
from tests.curricula import double_major
from timetabling.domain.curricula.drafts import read_draft
from timetabling.domain.curricula.enrollments import current_students, refresh_enrollments
from timetabling.exchange.curricula import load_rows

CURRICULA = "curriculum,classification,students,course,demand,together,one_of\n"
PEOPLE = "student,curriculum,classification,course\n"
PAIRS = "curriculum,classification,second_curriculum,students\n"


@pytest.fixture
def term(draft):
    double_major(draft.term)
    return draft.term


def science(term):
    return read_draft(term.curricula.get(code="SCI"))


def test_curricula_replace_only_the_classifications_listed(term):
    rows = CURRICULA + "SCI,02,9,2,3,,I\nSCI,02,9,Latin,66.6%,,I\nNEW,01,5,1,100%,,"
    loaded = load_rows(term, "curricula", rows.encode())
    assert (loaded.added, loaded.replaced) == (1, 1)
    assert "Latin" in loaded.notes[0]
    assert [(row.code, row.demands, row.one_of) for row in science(term).courses] == [
        ("2", ["100%", "3"], ["I"]),
        ("3", ["50%", ""], []),
        ("Latin", ["", "66.6%"], ["I"]),
    ]
    load_rows(term, "curricula", (CURRICULA + "SCI,1,4,2,1,,").encode())
    assert [(row.code, row.demands) for row in science(term).courses] == [
        ("2", ["1", "3"]),
        ("Latin", ["", "66.6%"]),
    ]
    assert term.combinations.count() == 1


def test_the_papers_figures_load(draft, shared):
    data = (shared / "data/curricula/examples.csv").read_bytes()
    assert load_rows(draft.term, "curricula", data).added == 3
    tracks = read_draft(draft.term.curricula.get(code="Tracks"))
    assert (tracks.courses[0].together, tracks.courses[0].one_of) == (["M"], ["Track"])


def test_last_year_sets_the_last_like_enrollment_and_the_revision(term):
    rows = (PEOPLE + "a,SCI,1,2\na,SCI,1,2\nb,SCI,01,2\nb,SCI,01,Old").replace(",", "\t")
    assert load_rows(term, "history", rows.encode("utf-16")).added == 1
    (year,) = science(term).classifications
    assert (year.last_like, year.last_year) == (2, {"2": 2, "Old": 1})
    assert science(term).revision == 2


def test_real_students_take_the_place_of_generated_ones(term):
    rows = PEOPLE + "1,SCI,01,\nnew,SCI,01,2\nnew,ART,01,4"
    loaded = load_rows(term, "students", rows.encode())
    assert (loaded.added, loaded.replaced, science(term).classifications[0].current) == (1, 1, 2)
    refresh_enrollments(term)
    assert current_students(term).filter(classifications__curriculum__code="SCI").count() == 4
    load_rows(term, "students", b"student,curriculum,classification\n1,,")
    assert science(term).classifications[0].current == 1


def test_a_list_of_requests_leaves_classifications_alone(term):
    load_rows(term, "students", (PEOPLE + "1,SCI,01,").encode())
    load_rows(term, "students", b"student,course\n1,5")
    student = term.students.get(code="1")
    assert (student.classifications.count(), student.demands.count()) == (1, 3)


def test_a_preview_changes_nothing(term):
    rows = (PAIRS + "ART,01,SCI,1").encode()
    assert load_rows(term, "combinations", rows, preview=True).replaced == 1
    assert term.combinations.get().students == 2
    load_rows(term, "combinations", rows)
    assert term.combinations.get().students == 1


@pytest.mark.parametrize(
    ("kind", "rows", "message"),
    [
        ("combinations", PAIRS + "ART,01,SCI,1\nSCI,01,ART,3", "line 3: This double major is"),
        ("combinations", PAIRS + "ART,01,SCI,many", "line 2: 'many' is not a number"),
        ("history", PEOPLE + "a,SCI,01,2\na,SCII,01,2", "line 3: .* Did you mean SCI?"),
        ("history", PEOPLE + "a,SCI,07,2", "line 2: .* no classification 07"),
        ("history", PEOPLE + "a,SCI,01,", "line 2: The course cell is empty"),
        ("students", PEOPLE + "a,SCI,01,Latin", "line 2: Latin is not offered"),
        ("students", PEOPLE, "no rows"),
        ("curricula", CURRICULA + "X" * 300 + ",01,5,1,1,,", "line 2: The curriculum cell"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_loaded(term, kind, rows, message):
    with pytest.raises(InputError, match=f"rows.csv.*{message}"):
        load_rows(term, kind, rows.encode(), "rows.csv")
    assert (term.combinations.get().students, term.students.count()) == (2, 3)
    assert science(term).revision == 1
