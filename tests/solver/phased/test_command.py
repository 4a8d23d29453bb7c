"""`termplan phased`, judged by the benchmark's own check."""

import json
import shutil
import subprocess
import sys

import pytest
from click.testing import CliRunner

from benchmarks.phased import input_faults, reaching_credits, rows, timetable_faults
from timetabling.cli import main

COURSES = "course,subject,term,ects,main\nA,Art,1,10,{0}\nM,Maths,1,10,{0}\n"
ONE_PERIOD = {
    "courses.csv": COURSES.format("no"),
    "sections.csv": "course,section,lecturer,capacity\nA,1,=1+1,5\nM,1,Y,5\n",
    "students.csv": "student,first_subject,second_subject\n@s,Art,Maths\n",
    "periods.csv": "day,start,end\nTue,9:00,10:00\n",
}


def termplan(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def run_on(path, files, *flags):
    (path / "in").mkdir()
    for name, text in files.items():
        (path / "in" / name).write_text(text)
    return termplan("phased", path / "in", "--output-dir", path / "out", "--seconds", 60, *flags)


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    path = tmp_path_factory.mktemp("phased")
    termplan("generate", "teachers", "--scale", 0.05, "--output", path / "in")
    script = "import sys; sys.modules['django'] = None; from timetabling.cli import main; main()"
    flags = "--output-dir", "out", "--seconds", "2", "--threads", "1", "--json"
    command = [sys.executable, "-c", script, "phased", "in", *flags]
    run = subprocess.run(command, cwd=path, stdout=subprocess.PIPE, check=True)
    return path / "in", path / "out", json.loads(run.stdout)


def test_the_files_pass_the_independent_check_without_django(solved):
    folder, output, report = solved
    assert [*timetable_faults(output), *input_faults(folder, output)] == []
    headers = [",".join(rows(output / f"{name}.csv")[0]) for name in ("sections", "allocations")]
    assert headers == ["course,section,lecturer,capacity,day,period", "student,course,section"]
    students, short = (report["phase_3"][key] for key in ("students", "short_of_credits"))
    assert reaching_credits(folder, output) >= max(students - short, students / 2)
    assert len({row["student"] for row in rows(output / "shortfalls.csv")}) >= short


@pytest.mark.parametrize(
    ("file", "cells", "words"),
    [
        ("sections", {"day": "0", "period": "0", "lecturer": ""}, "The student "),
        ("sections", {"lecturer": "X"}, "The lecturer X"),
        ("sections", {"capacity": "1"}, "over capacity"),
        ("sections", {"capacity": "999"}, "differs from the input"),
        ("sections", {"day": ""}, "has no period"),
        ("sections", {"day": "5"}, "outside the week"),
        ("sections", {"day": "0", "period": "0"}, "Main lectures of term"),
        ("allocations", {"section": "99"}, "does not exist"),
        ("allocations", {"course": "GEN101"}, "does not need GEN101"),
    ],
)
def test_the_check_can_fail(solved, tmp_path, file, cells, words):
    folder, output = solved[0], shutil.copytree(solved[1], tmp_path / "out")
    spoilt = [row | cells for row in rows(output / f"{file}.csv")]
    lines = [",".join(spoilt[0]), *(",".join(row.values()) for row in spoilt)]
    (output / f"{file}.csv").write_text("\n".join(lines))
    assert any(words in f for f in (*timetable_faults(output), *input_faults(folder, output)))


def test_without_a_conflict_free_plan_the_best_comes_with_remedies(tmp_path):
    others = "".join(f"t{n},Art,Music\n" for n in range(9))
    files = {
        "courses.csv": ONE_PERIOD["courses.csv"] + "U,Music,2,10,no\n",
        "sections.csv": ONE_PERIOD["sections.csv"].replace("=1+1,5", "=1+1,10"),
        "students.csv": ONE_PERIOD["students.csv"] + others,
    }
    result = run_on(tmp_path, ONE_PERIOD | files)
    assert result.exit_code == 1
    assert "No conflict-free plan exists" in result.stdout
    assert "pair" in [row["kind"] for row in rows(tmp_path / "out/remedies.csv")]
    (shortfall,) = rows(tmp_path / "out/shortfalls.csv")
    assert (shortfall["student"], shortfall["reason"]) == ("'@s", "clash")
    assert "A,1,'=1+1,10,1,0" in (tmp_path / "out/sections.csv").read_text()


def test_a_week_that_is_too_full_is_remedied_by_fewer_credits(tmp_path):
    assert "with --target-ects 10" in run_on(tmp_path, ONE_PERIOD).stdout
    (change,) = rows(tmp_path / "out/remedies.csv")
    flags = "--output-dir", tmp_path / "out", "--target-ects", change["amount"]
    assert "The plan is conflict-free" in termplan("phased", tmp_path / "in", *flags).stdout


def test_a_remedy_gives_the_row_to_put_into_the_files(tmp_path):
    files = ONE_PERIOD | {
        "courses.csv": COURSES.format("yes"),
        "students.csv": ONE_PERIOD["students.csv"] + "".join(f"{n},Art,Maths\n" for n in range(6)),
        "sections.csv": "course,section,lecturer,capacity\nA,1,X,5\nM,1,Y,50\n",
        "periods.csv": "day,start,end",
    }
    assert "No conflict-free plan exists" in run_on(tmp_path, files).stdout
    (change,) = rows(tmp_path / "out/remedies.csv")
    assert [change[key] for key in ("course", "section", "lecturer", "capacity")] == [*"A1X7"]


def test_lists_cut_short_by_full_courses_are_not_passed_over(tmp_path):
    students = ONE_PERIOD["students.csv"] + "".join(f"t{n},Art,Maths\n" for n in range(5))
    result = run_on(
        tmp_path, ONE_PERIOD | {"students.csv": students, "periods.csv": "day,start,end"}
    )
    assert "for lack of seats: 1." in result.stdout
    assert [row["course"] for row in rows(tmp_path / "out/crowded_out.csv")] == ["A", "M"]


def test_real_students_stand_in_for_the_forecast_with_their_new_exams(tmp_path):
    files = ONE_PERIOD | {
        "courses.csv": "course,subject,term,ects\nA,Art,1,35\nM,Maths,2,5\n",
        "new_exams.csv": "student,course,term\n@s,A,1\n",
    }
    assert json.loads(run_on(tmp_path, files, "--json").stdout)["phase_3"]["matched"] == 1


def test_the_days_penalty_is_not_reported_as_minutes(tmp_path):
    courses = (
        "course,subject,term,ects,main,former_day,former_start\n"
        "A,Art,1,5,yes,Mon,9:00\nM,Maths,2,5,yes,Tue,9:20\n"
    )
    result = run_on(tmp_path, ONE_PERIOD | {"courses.csv": courses})
    assert "moved: 2, to another day: 1, shift within days: 20 minutes" in result.stdout


def test_proposed_sections_are_added_on_request(tmp_path):
    files = ONE_PERIOD | {
        "sections.csv": "course,section,capacity\nA,1,1\nM,1,5\n",
        "students.csv": ONE_PERIOD["students.csv"] + "t,Art,Maths\n",
        "periods.csv": "day,start,end\n",
    }
    result = run_on(tmp_path, files, "--add-sections", "--quantum-size", 1, "--json")
    assert json.loads(result.stdout)["phase_3"]["allocations"] == 4
    assert [row["section"] for row in rows(tmp_path / "out/sections.csv")] == ["1", "new 1", "1"]


def test_a_course_without_sections_counts_only_as_passed(tmp_path):
    files = ONE_PERIOD | {
        "courses.csv": "course,subject,term,ects,main,prerequisites\n"
        "A,Art,1,5,yes,\nM,Maths,2,5,no,A\n",
        "sections.csv": "course,section,capacity\nM,1,5\n",
        "exams.csv": "student,course,term\n@s,A,1\n",
    }
    report = json.loads(run_on(tmp_path, files, "--json").stdout)
    assert (report["phase_3"]["matched"], report["phase_3"]["allocations"]) == (1, 1)
    assert "such as A" in report["warnings"][0]


def test_main_lectures_that_cannot_be_aligned_exit_1(tmp_path):
    result = run_on(tmp_path, ONE_PERIOD | {"courses.csv": COURSES.format("yes")}, "--json")
    assert result.exit_code == 1
    assert "Term 1 has 2 main lectures" in json.loads(result.stdout)["phase_1"]["obstacle"]
    assert not (tmp_path / "out").exists()


def test_a_section_without_a_period_exits_1(tmp_path):
    sections = "course,section,lecturer,capacity\nA,1,Y,5\nM,1,Y,5\n"
    assert run_on(tmp_path, ONE_PERIOD | {"sections.csv": sections}).exit_code == 1
    assert sorted(row["day"] for row in rows(tmp_path / "out/sections.csv")) == ["", "1"]


def test_bad_options_exit_2_and_input_is_never_overwritten(tmp_path):
    folder = tmp_path / "in"
    for result, words in (
        (run_on(tmp_path, ONE_PERIOD, "--alpha", "nan"), "weight is not valid"),
        (termplan("phased", tmp_path / "none", "--output-dir", tmp_path), "cannot be read"),
        (termplan("phased", folder, "--output-dir", folder), "would be lost"),
        (termplan("generate", "teachers", "--scale", 0.05, "--output", folder), "not synthetic"),
    ):
        assert (result.exit_code, words in result.stderr) == (2, True)
    assert {path.name: path.read_text() for path in folder.iterdir()} == ONE_PERIOD
