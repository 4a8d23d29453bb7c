import csv
import io

import pytest
from hypothesis import given

from solver import InputError
from solver.enrollment import generate, read_curricula, write_curricula, write_enrollments
from tests.enrollment.cases import course, small_years, year

HEADER = "curriculum,classification,students,course,demand,together,one_of\n"
CLEAN = HEADER + "Génie,01,1200,A,66.6%,x|y,\nGénie,01,1200,B,19,,z\n"
EXPECTED = [year(1200, course("A", "66.6%", "xy"), course("B", 19, "", "z"), curriculum="Génie")]
FORMS = {
    "clean": CLEAN.encode(),
    "utf-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "decimal comma": ("sep=;\n" + CLEAN.replace(",", ";").replace(".6%", ",6 %")).encode(),
    "title and blanks": ("Autumn; draft, 2\n\n" + CLEAN.replace("\n", "\n,,,,,,\n")).encode(),
    "header case": CLEAN.replace("one_of", " One of ").replace("course", "COURSE").encode(),
    "padding": CLEAN.replace(",", " , ").replace("|", " | ").encode(),
    "short rows": CLEAN.replace(",\n", "\n").encode(),
    "formatted numbers": CLEAN.replace("1200", '"1,200"').replace("19", "19.00").encode(),
    "exponent": CLEAN.replace("1200", "1.2E+03").encode(),
    "mixed accents": CLEAN.replace("énie,01,1200,B", "e\u0301nie,01,1200,B").encode(),
    "pasted twice": (CLEAN * 2).encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_files_as_people_save_them_read_alike(form):
    assert read_curricula(FORMS[form]) == EXPECTED


def test_group_columns_may_be_absent_and_others_are_ignored():
    data = b"note,demand,course,students,classification,curriculum\nhello,2,A,3,01,P\n"
    assert read_curricula(data) == [year(3, course("A", 2))]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("P,01,20,B,0.4", "such as 40%"),
        ("P,01,20,B,-4", "such as 40%"),
        ("P,01,20,B,101%", "more than all 20"),
        ("P,01,20,B,40", "add %"),
        ("P,01,21,B,4", "20 on line 2"),
        ("P,01,20,A,4", "already lists A on line 2"),
        ("P,02,many,A,4", "not a number of students"),
        ("P,02,1.000,A,1", "digits only"),
        ("P,02,99999999,A,4", "not a number of students"),
        ("P,01,20,,4", "course cell is empty"),
        ("P,01,20,B,66,6%,,", "decimal comma"),
        ("P,01,20,B,4,,,x", "more cells"),
        ('P,01,20,B,4,"x,\nP,01,20,C,4,,', "quote"),
    ],
)
def test_errors_name_the_file_the_row_and_the_remedy(row, message):
    with pytest.raises(InputError, match=message) as raised:
        read_curricula(f"{HEADER}P,01,20,A,5,,\n\n{row}\n".encode(), "plan.csv")
    assert str(raised.value).startswith("plan.csv, line 4: ")
    assert raised.value.remedy


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "no column named curriculum"),
        (HEADER.encode(), "no rows"),
        (CLEAN.replace("demand", "share").encode(), "no column named demand"),
        (CLEAN.replace("together", "demand").encode(), "two columns"),
        (CLEAN.replace("together", "togther").encode(), "together"),
        (b"PK\x03\x04", "Save the table as CSV"),
    ],
)
def test_other_files_are_refused(data, message):
    with pytest.raises(InputError, match=message):
        read_curricula(data)


@given(small_years())
def test_what_is_written_reads_back(case):
    assert read_curricula(write_curricula([case])) == [case]


def test_written_text_is_never_a_formula():
    cases = [year(1, course("@A", 1), course("'+B", 1), course("C-1", 1), curriculum="=1+1")]
    assert read_curricula(write_curricula(cases)) == cases
    rows = list(csv.reader(io.StringIO(write_enrollments(cases, generate(cases)).decode())))
    assert [row[1::2] for row in rows[1:]] == [["'=1+1", c] for c in ("'@A", "''+B", "C-1")]
