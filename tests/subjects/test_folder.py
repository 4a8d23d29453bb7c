"""The files of `termplan phased` mean the same on a term."""

from datetime import timedelta

import pytest

from solver import InputError
from solver.phased.folder import files_of, read_files
from tests.factories import make_lecture, make_term
from tests.subjects.conftest import FOLDER, files
from tests.workbooks import cells_of
from timetabling.domain.subjects.dataset import build_dataset
from timetabling.domain.terms.rolling import PARTS, roll_forward
from timetabling.exchange import import_term
from timetabling.exchange.archives import unpacked
from timetabling.exchange.phased import export_folder
from timetabling.exchange.spreadsheets import Options, import_spreadsheets
from timetabling.exchange.spreadsheets.exporting import export_term, template
from timetabling.models import ExamRecord, PhasedSettings

EXACTLY = Options(remove_missing=True)


def changes(term, given):
    imported = import_spreadsheets(given, term, EXACTLY)
    return imported.created, imported.updated, imported.removed


def meaning(data):
    problem = data.programme.problem
    sections = [
        (
            item.key,
            item.limit,
            item.room_count,
            [problem.instructors[i].name for i in item.instructors],
            [(time.days, time.start, time.length, penalty) for time, penalty in item.times],
        )
        for item in problem.classes
    ]
    people = data.forecast, data.history, data.students, data.passes
    return data.programme.listings, sections, problem.rules, people


def test_a_term_means_what_its_folder_does(term):
    assert meaning(build_dataset(term)) == meaning(read_files(files(**FOLDER)))


def test_the_exported_folder_is_the_imported_one(term):
    exported = unpacked([("term.zip", export_folder(term).data)])
    assert dict(exported) == files_of(read_files(files(**FOLDER)))
    assert changes(term, exported) == ({}, {}, {})


def test_a_note_beside_the_files_is_passed_over(db):
    imported = import_term([*files(**FOLDER), ("README.txt", b"These are made up.")], "Winter")
    assert "README.txt holds no table, and is not read." in imported.notes


def test_the_workbook_and_its_sheets_change_nothing(term):
    workbook = [("term.xlsx", export_term(term).data)]
    assert changes(term, workbook) == ({}, {}, {})
    slugs = ("subjects", "subject-courses", "forecast", "registrations", "exams", "students")
    sheets = [export_term(term, slug) for slug in slugs]
    assert changes(term, [(one.name, one.data) for one in sheets]) == ({}, {}, {})
    copy = import_spreadsheets(workbook, "Copy").term
    assert meaning(build_dataset(copy)) == meaning(build_dataset(term))


def test_other_terms_are_spared_the_sheets(db):
    plain = make_term()
    for download in (template(), export_term(plain)):
        assert "Exams" not in cells_of(download.data)
    assert "Exams" in cells_of(export_term(plain, topic="three-phases").data)


def test_the_filled_template_is_a_programme(db):
    data = template(filled=True, topic="three-phases").data
    dataset = build_dataset(import_spreadsheets([("a.xlsx", data)], "Example").term)
    assert (len(dataset.programme.listings), len(dataset.history), len(dataset.passes)) == (5, 2, 3)


def test_later_files_replace_only_what_they_are_about(term):
    term.students.create(code="visitor")
    make_lecture(term, "OTHER")
    later = files(
        students="student,first_subject,second_subject\ns1,English,Maths\ns4,Art,English",
        new_exams="student,course,term\ns1,ENG1,2\ns1,MAT1,4\ns1,MAT1,3",
        courses=FOLDER["courses"],
        sections=FOLDER["sections"].replace("ENG1,b,L2; L3", "ENG1,c,L9"),
    )
    changes(term, later)
    assert {student.code for student in term.students.all()} == {"s1", "s4", "visitor"}
    assert set(
        ExamRecord.objects.values_list("student", "offering__code", "passed_in", "recent")
    ) == {
        ("s1", "ENG1", 2, False),
        ("gone", "ENG1", 1, False),
        ("s1", "MAT1", 3, True),
    }
    codes = set(term.classes.values_list("code", flat=True))
    assert (len(codes), "ENG1 b" in codes) == (7, False)
    added = term.classes.get(code="ENG1 c")
    assert (added.instructors.get().code, added.time_patterns.get().code) == ("L9", "GRID")


def test_a_student_is_found_in_the_records_however_the_code_is_written(db):
    tables = {"students": "student,first_subject,second_subject\n007,English,Maths"}
    tables |= {
        "exams": "student,course,term\n7,ENG1,1\nS1,ENG1,1",
        "new_exams": "student,course,term",
    }
    data = build_dataset(import_term(files(**FOLDER | tables), "Winter").term)
    assert [one.student for one in data.passes] == ["007", data.forecast[0].key]


def test_without_periods_the_grid_is_the_usual_one_within_the_hours(db):
    term = make_term(day_starts=96, day_ends=216)
    given = files(courses=FOLDER["courses"], sections=FOLDER["sections"])
    assert "10 periods of the time grid lie outside" in import_spreadsheets(given, term).notes[0]
    assert build_dataset(term).programme.grid.starts == (99, 120, 141, 162, 183)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("forecast", "Art", "Arts", "row 3, column First subject: .* Did you mean “Art”"),
        ("students", "Maths,Art", "Art,Art", "row 3, column Second subject: The two subjects"),
        ("sections", "200", "many", "row 2, column Capacity"),
        ("sections", "ENG1,b", "ENG1,a", "row 4.*already listed, differently, on row 3"),
        ("sections", "MAT1", "MAT2", "row 6, column Course: There is no course"),
        ("sections", "ENG1,a", "EDU1,a", "row 3.*main lecture, which has one section"),
        ("courses", "09:30", "", "row 2, column Former start"),
        ("courses", "Tue", "Mon-Tue", "row 2, column Former day: .* not one day"),
        ("courses", "1,10,no,,,\nENG3", "1,10,no,,,ENG3\nENG3", "row .*in a circle"),
        ("periods", "Tue,18:00,19:30", "Tue,18:00,19:00", "row 5: The periods differ"),
        ("exams", "ENG1,1", "ENG1,2024W", "row 3, column Term"),
        ("exams", "ENG1,1", "ENG1,1\ngone,ENG1,", "row 4, column Term"),
    ],
)
def test_a_mistake_names_its_file_and_row(db, name, old, new, message):
    with pytest.raises(InputError, match=f"^{name}.csv, .*{message}"):
        import_term(files(**FOLDER | {name: FOLDER[name].replace(old, new)}), "Bad")


def test_a_section_off_the_grid_is_named(term):
    other = term.time_patterns.create(code="1x50", minutes=50, day_sets=[1], starts=[108])
    term.classes.get(code="MAT1 1").time_patterns.set([other])
    with pytest.raises(InputError, match="MAT1 1 has no time on the grid"):
        build_dataset(term)


def test_rolling_forward_makes_the_real_students_the_forecast(term, admin_user):
    PhasedSettings.objects.create(term=term, parallel_cap=2)
    year = timedelta(weeks=52)
    dates = {"starts_on": term.starts_on + year, "ends_on": term.ends_on + year}
    rolled = roll_forward(admin_user, term, name="Next", **dates).term
    old, new = build_dataset(term), build_dataset(rolled)
    assert new.programme.listings == old.programme.listings
    assert (new.forecast, new.history, new.students) == (old.students, old.passes, ())
    assert rolled.phased_settings.parallel_cap == 2
    carry = PARTS.keys() - {"courses"}
    bare = roll_forward(admin_user, term, name="Bare", carry=carry, **dates).term
    assert not (bare.study_subjects.exists() or bare.expected_students.exists())
