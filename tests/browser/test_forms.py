"""From no term to a published timetable by forms alone."""

import re
from datetime import date

from playwright.sync_api import expect

from tests.browser.test_journey import click, look_up, solve_and_publish


def fill(within, values):
    for label, value in values.items():
        within.get_by_label(label, exact=True).fill(str(value))


def add(page, menu, noun, *rows):
    click(page, menu)
    click(page, f"New {noun}")
    for row in rows:
        fill(page, row)
        click(page, "Save and add another", "button")
        expect(page.get_by_text(f"Added {row['Name']}.")).to_be_visible()


def paint(page, first, last):
    page.locator(f"#week td[title^='{first}']").hover()
    page.mouse.down()
    page.locator(f"#week td[title^='{last}']").hover()
    page.mouse.up()


def plan_course(page, code, name, teacher, **kinds):
    click(page, "Courses")
    click(page, "New course")
    fill(page, {"Code": code, "Name": name, "Expected students": 50})
    for kind, values in kinds.items():
        fill(page.get_by_role("group", name=kind), values)
    page.get_by_role("group", name="Lecture").get_by_label(teacher).check()
    page.get_by_label("First year").check()
    expect(page.locator(".outlook")).to_contain_text("Attended by First year")


def test_from_no_term_to_a_published_timetable(page, open_page):
    click(page, "New term")
    year = date.today().year + 1  # a term under way is solved and shown differently
    first, last = date.fromisocalendar(year, 37, 1), date.fromisocalendar(year, 50, 5)
    dates = {"First day of teaching": first, "Last day of teaching": last}
    fill(page, {"Name": "Autumn by forms", **dates})
    click(page, "Create term", "button")
    add(page, "Rooms", "room", {"Name": "Hall", "Seats": 60}, {"Name": "Studio", "Seats": 25})
    add(page, "Instructors", "instructor", {"Name": "Lecturer A"}, {"Name": "Lecturer B"})
    add(page, "Cohorts", "cohort", {"Name": "First year"})

    lectures = {"Hours a week": 3, "Meetings a week": 2}
    seminars = {"Hours a week": 1, "Group size": 25}
    plan_course(page, "MAT", "Algebra", "Lecturer A", Lecture=lectures, Seminar=seminars)
    expect(page.locator(".outlook")).to_contain_text("2 groups of up to 25")
    click(page, "Create the course", "button")
    click(page, "Edit MAT Seminar 2")
    page.get_by_label("Lecturer B").check()
    click(page, "Save", "button")
    expect(page.locator(".tree tr", has_text="Seminar 2")).to_contain_text("Lecturer B")
    plan_course(page, "PHY", "Optics", "Lecturer B", Lecture={"Hours a week": 2})
    click(page, "Create the course", "button")

    click(page, "Instructors")
    click(page, "Lecturer A")
    click(page, "Paint times")
    page.get_by_label("Required").check()
    paint(page, "Tue 8:00", "Tue 9:00")
    paint(page, "Fri 14:00", "Fri 15:00")
    click(page, "Save", "button")
    expect(page.locator("#state")).to_have_text("Saved")

    click(page, "Rules")
    click(page, "New rule")
    click(page, "Classes should meet on the same days")
    for name in ("PHY Lecture", "MAT Seminar 1"):
        page.get_by_role("searchbox").fill(name)
        page.locator("#found").get_by_role("button", name=name).first.click()
    page.get_by_role("radio", name=re.compile("^(must|required)", re.IGNORECASE)).first.check()
    click(page, "Save", "button")

    click(page, "Overview")
    solve_and_publish(page)

    visitor = open_page()
    look_up(visitor, "Autumn by forms", "First year")
    expect(visitor.locator(".meeting")).to_have_count(5)
    for day, hours in (("Tuesday", "8:00.9:20"), ("Friday", "14:00.15:20")):
        lecture = visitor.locator(".day", has_text=day).locator(".meeting", has_text="Lecturer A")
        expect(lecture).to_contain_text(re.compile(hours))
    expect(visitor.locator(".day", has_text="PHY Lecture")).to_contain_text("MAT Seminar 1")
