import csv
import io
import zipfile
from datetime import date

import pytest
from python_calamine import CalamineWorkbook

from tests.students import school
from timetabling.models import Term

MOMENTS = {
    "2027-03-20 12:00": ("before", [], "2027-03-22"),
    "2027-03-21 23:30": ("during", ["next"], None),  # Monday already, in Prague
    "2027-03-22 08:00": ("during", ["now"], None),
    "2027-03-22 09:00": ("during", ["over"], "2027-03-24"),
    "2027-03-29 07:30": ("during", [], "2027-03-31"),  # the holiday
    "2027-03-31 07:00": ("during", ["now"], None),  # summer time
    "2027-04-08 07:00": ("during", [], None),
    "2027-04-12 07:00": ("after", [], None),
}


def test_today_follows_the_terms_clock(site, client, clock):
    for moment, expected in MOMENTS.items():
        clock(moment)
        asked = {"kind": "course", "subject": site.courses["Mathematics"]}
        today = client.get(f"/api{site.url}today/", asked).json()
        states = [meeting["state"] for meeting in today["meetings"]]
        assert (today["phase"], states, today["next_date"]) == expected, moment
        # The page was cached at the moment before.
        page = client.get(site.maths).text
        assert (">Now<" in page) == (states == ["now"]), moment
        assert f"<h2>{date.fromisoformat(today['date']):%A %-d %B}" in page


def test_a_weekend_looks_ahead_and_a_holiday_is_named(site, client, clock):
    clock("2027-03-27 10:00")
    page = client.get(site.maths).text
    assert "Week 2 of 3" in page
    assert "Easter Monday" in page


def test_a_warm_hit_makes_one_query_and_can_be_revalidated(site, client, django_assert_num_queries):
    for address in ("/timetables/", site.url, site.maths, f"{site.maths}?file=csv"):
        first = client.get(address)
        with django_assert_num_queries(1):
            again = client.get(address, headers={"If-None-Match": first["ETag"]})
        assert (again.status_code, again["Cache-Control"]) == (304, "public, no-cache")
        assert not first.cookies


def test_a_release_shows_at_once_and_says_what_changed(site, client):
    before = client.get(site.maths)["ETag"]
    site.publish(late=["Maths"])
    page = client.get(site.maths, headers={"If-None-Match": before}).text
    assert "1 change in the last two weeks" in page
    assert "15:00" in client.get(f"{site.url}changes/").text
    assert "last two weeks" not in client.get(f"{site.url}course/{site.courses['Physics']}/").text
    assert client.get(f"/api{site.url}changes/").json()["results"][0]["name"] == "Maths"


def test_what_an_account_sees_reaches_nobody_else(site, client, client_as):
    student = client_as("student", code="7")
    signed_in = student.get(site.maths)
    assert signed_in["Cache-Control"] == "private, no-cache"
    known = {"If-None-Match": signed_in["ETag"]}
    assert student.get(site.maths, headers=known).status_code == 304
    assert "Sign in" in client.get(site.maths, headers=known).text
    assert "Spring" in client.get("/timetables/").text

    Term.objects.update(requires_sign_in=True)
    for address in (site.url, site.maths, f"{site.maths}?file=csv", f"{site.url}pick/"):
        assert student.get(address)["Cache-Control"] == "private, no-cache"
        assert client.get(address)["Location"].startswith("/sign-in/?next=")
    assert "Spring" in student.get("/timetables/").text
    assert "Spring" not in client.get("/timetables/").text
    assert client.get(f"/api{site.url}picks/").status_code == 401


def test_files_hold_each_real_meeting_and_no_formula(site, client):
    text = client.get(site.maths, {"file": "csv"}).content.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [row["Date"][5:] for row in rows] == ["03-22", "03-24", "03-31", "04-05", "04-07"]
    assert (rows[0]["Starts"], rows[0]["Rooms"]) == ("09:00", f"'{school.FORMULA}")
    book = io.BytesIO(client.get(site.maths, {"file": "xlsx"}).content)
    assert b"<f>" not in zipfile.ZipFile(book).read("xl/worksheets/sheet1.xml")
    book.seek(0)
    first = CalamineWorkbook.from_filelike(book).get_sheet_by_index(0).to_python()[1]
    assert (first[0], first[7]) == (school.FIRST_DAY, school.FORMULA)


def test_a_large_programme_begins_with_its_compulsory_courses(site, client, monkeypatch):
    monkeypatch.setattr("timetabling.domain.students.timetables.GLANCE", 3)
    address = f"{site.url}classification/{site.year}/?file=csv"
    core, whole = (client.get(address + more).text for more in ("", "&show=all"))
    assert "One of 4 sections" in core
    assert "Fine art" not in core
    assert "Elective" in whole


def test_accounts_have_their_own_timetables(site, client, client_as):
    student, instructor = client_as("student", code="7"), client_as("instructor", code="1")
    assert "Lab B1" in student.get("/me/").text
    assert "Lab B1" not in instructor.get("/me/").text
    assert "Maths" in instructor.get(f"/me/{site.term.pk}/?file=csv").text
    assert client_as("student", code="8").get(f"/me/{site.term.pk}/")["Location"] == "/me/"
    assert client.get(f"/api{site.url}week/?own=true").status_code == 401
    site.publish(attends=(0, 2, 6))
    assert "You no longer attend Lab B1" in student.get("/me/").text
    week = student.get(f"/api{site.url}week/?own=true").json()
    assert {meeting["class"]["name"] for meeting in week} == {"Maths", "Physics B", "Lab B2"}


@pytest.mark.parametrize("odd", ["0", "²", "9" * 5000, "\0", "room:x"], ids=range(5))
def test_odd_parameters_are_passed_over(site, client, odd):
    names = [
        "week",
        "view",
        "show",
        "file",
        "page",
        "q",
        "kind",
        "add",
        "programme",
        "course",
        "class",
    ]
    for address in (site.url, site.maths, f"{site.url}changes/", f"{site.url}pick/"):
        assert client.get(address, dict.fromkeys(names, odd), follow=True).status_code == 200


def test_the_api_gives_a_file_to_a_client_that_accepts_only_that(site, client):
    asked = {"kind": "course", "subject": site.courses["Mathematics"], "file": "csv"}
    answer = client.get(f"/api{site.url}download/", asked, headers={"Accept": "text/csv"})
    assert answer.status_code == 200 and "Mathematics" in answer.text
