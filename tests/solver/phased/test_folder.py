from collections import Counter

import pytest

from solver import InputError
from solver.phased.folder import files_of, read_files
from solver.phased.model import FormerTime
from timetabling.synthetic.teachers import generate_teachers

FILES = {
    "courses.csv": "course,subject,term,ects,main,former_day,former_start,prerequisites\n"
    "M1,Maths,1,2.5,yes,tuesday,2:30 pm,\nA1,Art,1,3,,,,\nA2,art,2,3,no,,,a1; M1\n",
    "sections.csv": "course,section,lecturer,capacity\nM1,1,X; Y,90\nA1,1,x,9\nA2,1,,9\n",
    "students.csv": "student,first_subject,second_subject,ects\n007,Maths,ART,\n",
    "exams.csv": "student,course,term\n7,A1,1\n",
    "periods.csv": "day,start,end\nMon,9:00,9:50\nMon,10:00,10:50\n"
    "Wed,9:00,9:50\nWed,10:00,10:50\n",
}


def read(files):
    return read_files((name, text.encode()) for name, text in files.items())


def test_names_match_however_they_are_typed():
    data = read(FILES)
    listings, problem, grid = data.programme.listings, data.programme.problem, data.programme.grid
    assert listings[0].former == FormerTime(1, 870)
    assert (listings[2].subject, listings[2].prerequisites) == ("Art", (1, 0))
    assert [item.instructors for item in problem.classes] == [(0, 1), (0,), ()]
    assert (data.students[0].subjects, data.passes[0].student) == (("Maths", "Art"), "007")
    assert [(s.key, s.credits) for s in data.forecast] == [("007", 3)]
    assert (len(grid.times), str(grid.times[-1])) == (4, "Wed 10:00-10:50")


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("courses", "A2,art", "A1,art", "line 4: The course A1 is listed twice"),
        ("courses", "2.5", "-2", 'line 2: "-2" is not valid under ects'),
        ("courses", "A1,Art,1,3,,,,", "A1,Art,1,3,,,,A2", "go round in a circle"),
        ("courses", "tuesday", "3", "line 2: .*Write a weekday"),
        ("courses", "2:30 pm", "", "line 2: The former_start is empty"),
        ("courses", "yes", "no", "line 2: Only a main lecture has a former time"),
        ("courses", "ects", "ect", "line 1: The header has no column named ects"),
        ("sections", "A2,1,,9", "M1,2,,9", "line 4: M1 is a main lecture"),
        ("sections", "A2,1,,9", "A1,1,,9", "line 4: The section 1 of A1 is listed twice"),
        ("sections", ",90", ",0", "line 2: .*Use a whole number from 1"),
        ("students", "Maths", "Math", "line 2: The subject Math is not .* Did you mean Maths"),
        ("students", "Maths", "Art", "line 2: 007 has Art twice"),
        ("exams", "A1", "B7", "line 2: The course B7 is not in courses.csv"),
        ("periods", "Wed,9:00,9:50\n", "", "line 2: Wed has no period at 9:00"),
        ("periods", "Wed,9:00,9:50", "Wed,9:00,9:45", "line 4: The periods differ in length"),
        ("periods", "9:00,9:50", "9:30,10:20", "line 3: Two periods overlap"),
    ],
)
def test_bad_input_names_the_file_and_the_line(file, old, new, words):
    with pytest.raises(InputError, match=f"{file}.csv.*{words}"):
        read(FILES | {f"{file}.csv": FILES[f"{file}.csv"].replace(old, new)})


@pytest.mark.parametrize(("file", "words"), [("sections", "no file"), ("students", "no students")])
def test_a_missing_file_is_named(file, words):
    with pytest.raises(InputError, match=f"{words}.*{file}.csv"):
        read({name: text for name, text in FILES.items() if name != f"{file}.csv"})


def test_doubtful_input_is_warned_of():
    files = {name: text.encode() for name, text in FILES.items()}
    assert read(FILES).warnings == ()
    files["students.csv"] += "Zoë,Art,Maths,40\n".encode("cp1252")
    encoding, records = read_files(files.items()).warnings
    assert "students.csv is not Unicode" in encoding
    assert "with nothing passed: 1" in records


def test_a_generated_programme_is_repeatable_and_survives_its_files():
    data = generate_teachers(0.05, seed=3)
    assert data == generate_teachers(0.05, seed=3) != generate_teachers(0.05, seed=4)
    assert read_files(files_of(data).items(), name=data.programme.problem.name) == data


def test_the_generator_has_the_papers_shape():
    data = generate_teachers()
    listings, problem = data.programme.listings.values(), data.programme.problem
    assert len({listing.subject for listing in listings} - {None}) == 8
    assert (len(listings), len(problem.classes)) == (767, 1454)
    assert len(data.forecast) == len(data.students) == 2240
    assert Counter(listing.term % 2 for listing in listings if listing.main) == {1: 71, 0: 38}
    pairs = Counter(learner.pair for learner in data.forecast).values()
    assert max(pairs) > 5 * min(pairs)
    assert {s.key for s in data.forecast} != {s.key for s in data.students}


@pytest.mark.slow
def test_scale_2_is_the_whole_programme():
    data = generate_teachers(2)
    assert len({subject for learner in data.students for subject in learner.subjects}) == 28
    assert len(data.students) == 4200
