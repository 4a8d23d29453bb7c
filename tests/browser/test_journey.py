"""A planner's way from a file to a published timetable, in Chromium, on a real worker."""

import json
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests import college
from tests.processes import PATIENCE

LONG = 1000 * PATIENCE
PHONE = {"width": 375, "height": 700}


def click(page, name, role="link"):
    page.get_by_role(role, name=name, exact=True).first.click()


def upload(page, name, *files):
    click(page, "Upload a term")
    page.get_by_label("File", exact=True).set_input_files(
        [
            {"name": f"file{n}.xml", "mimeType": "text/xml", "buffer": data}
            for n, data in enumerate(files, 1)
        ]
    )
    page.get_by_label("Name of the term").fill(name)
    click(page, "Upload", "button")


def solve(page, seconds):
    page.get_by_label("Time limit in seconds").fill(str(seconds))
    click(page, "Solve", "button")
    expect(page.get_by_role("img", name="Cost over time")).to_be_visible(timeout=LONG)


def publish(page):
    click(page, "Publish…")
    click(page, "Publish", "button")
    expect(page.get_by_role("heading", name="Share the timetable")).to_be_visible()


def solve_and_publish(page):
    page.get_by_label("Time limit in seconds").fill("1")
    click(page, "Solve", "button")
    expect(page.get_by_text("Every class is placed")).to_be_visible(timeout=LONG)
    click(page, "Review")
    publish(page)


def look_up(visitor, term, name):
    visitor.goto("/timetables/")
    visitor.get_by_role("link", name=term).click()
    visitor.get_by_role("searchbox").fill(name.lower())
    visitor.get_by_role("link", name=name).click()


@pytest.mark.slow
def test_a_real_university_from_upload_to_download(shared, page, open_page, tmp_path):
    original = shared / "data/itc2019/muni-fi-spr16.xml"
    upload(page, "Masaryk, spring 2016", original.read_bytes())
    solve(page, 600)
    unplaced = page.locator("dt:text-is('Unplaced classes') + dd")
    expect(unplaced).to_have_text("0", timeout=LONG)
    click(page, "Stop and keep the best", "button")
    expect(page.get_by_text("Every class is placed")).to_be_visible(timeout=LONG)
    click(page, "Review")
    cost = page.locator("dt:text-is('Cost') + dd").inner_text()
    with page.expect_download() as download:
        click(page, "Download")
    download.value.save_as(tmp_path / "solution.xml")
    click(page, "Week")
    expect(page.locator(".meeting").first).to_be_visible()
    publish(page)

    checker = [sys.executable, shared / "check/itc2019.py", original, tmp_path / "solution.xml"]
    verdict = json.loads(subprocess.run(checker, capture_output=True).stdout)
    assert (verdict["hard"], f"{verdict['total']:,}") == (0, cost)

    visitor = open_page()
    visitor.goto("/timetables/")
    visitor.get_by_role("link", name="Masaryk, spring 2016").click()
    click(visitor, "Courses")
    visitor.locator(".found a").first.click()
    click(visitor, "Whole term")
    expect(visitor.locator(".meeting").first).to_be_visible()


@pytest.mark.slow
def test_a_small_college_from_upload_to_a_phone(page, open_page):
    upload(page, "College", college.problem_file())
    solve(page, 2)
    expect(page.get_by_role("heading", name="Saved as Version 1")).to_be_visible()
    click(page, "Review")
    publish(page)

    phone = open_page(viewport=PHONE)
    phone.goto("/timetables/")
    phone.get_by_role("link", name="College").click()
    phone.get_by_role("searchbox").fill("bold")
    phone.get_by_role("link", name=college.INSTRUCTOR).click()
    click(phone, "Whole term")
    expect(phone.locator(".day", has_text="Wednesday")).to_contain_text("Algebra 1")
    assert phone.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


@pytest.mark.slow
def test_a_conflict_is_found_side_by_side_and_its_class_pinned(page):
    upload(page, "With a draft", college.problem_file(), college.draft_file())
    click(page, "Review")
    click(page, "Week")
    click(page, "Students")
    page.get_by_role("searchbox").fill("dvorak")
    expect(page.locator(".found a")).to_have_count(1)
    page.locator(".found a").click()
    expect(page.locator(".meeting", has_text="Overlap")).to_have_count(2)
    expect(page.locator(".week.arranged")).to_be_visible()
    left, right = (meeting.bounding_box() for meeting in page.locator(".meeting").all())
    assert left["y"] == right["y"]
    assert left["x"] + left["width"] <= right["x"] + 1
    click(page, "Biology 1")
    click(page, "Pin here", "button")
    expect(page.get_by_role("button", name="Unpin")).to_be_visible()


@pytest.mark.slow
def test_a_truncated_file_is_explained_and_adds_no_term(page):
    upload(page, "Truncated", college.problem_file()[:900])
    expect(page.get_by_role("alert")).to_contain_text("file1.xml, line")
    click(page, "Terms")
    expect(page.get_by_role("heading", name="Terms")).to_be_visible()
    expect(page.get_by_text("Truncated")).to_have_count(0)


@pytest.mark.slow
def test_the_api_documentation_works_offline(page, server):
    fetched = []
    page.on("request", lambda request: fetched.append(request.url))
    click(page, "API")
    page.get_by_placeholder("Filter by tag").fill("terms")
    page.get_by_role("link", name="terms", exact=True).click()
    page.get_by_text("List the terms").click()
    click(page, "Try it out", "button")
    click(page, "Execute", "button")
    expect(page.locator(".live-responses-table")).to_contain_text('"results"')
    assert all(url.startswith(server.url) for url in fetched)


def add_lessons(page, group, subject, periods, split=""):
    for box in page.get_by_role("group", name="Group").get_by_role("checkbox").all():
        box.uncheck()
    page.get_by_role("checkbox", name=group, exact=True).check()
    page.get_by_label("Subject").fill(subject)
    page.get_by_label("Periods a week").fill(str(periods))
    page.get_by_label("As", exact=True).fill(split)
    click(page, "Add the lessons", "button")
    expect(page.get_by_role("rowheader", name=subject)).to_be_visible()


@pytest.mark.slow
def test_a_school_from_bell_times_to_a_pupils_week(page, open_page):
    page.goto("/terms/new/")
    page.get_by_label("Name", exact=True).fill("Hill School")
    click(page, "Create term", "button")
    click(page, "School")
    page.get_by_label("Periods", exact=True).fill("8:00-8:45\n8:50-9:35\n9:55-10:40")
    click(page, "Save the bell times", "button")

    page.get_by_label("Names").fill("7A, 7B")
    click(page, "Add base groups", "button")
    page.get_by_label("Names").nth(1).fill("French, German")
    click(page, "Add optional groups", "button")
    click(page, "3. Overlaps")
    page.get_by_label("French, 7A").focus()
    for key in ("Space", "Shift+ArrowRight", "Shift+ArrowDown", "Shift+ArrowLeft"):
        page.keyboard.press(key)
    click(page, "Save the overlaps", "button")
    expect(page.get_by_text("The overlaps have been saved")).to_be_visible()
    expect(page.locator(".matrix :checked")).to_have_count(4)

    click(page, "4. Lessons")
    add_lessons(page, "7A", "Maths", 4, "2+1+1")
    add_lessons(page, "French", "French", 1)
    add_lessons(page, "German", "German", 1)
    click(page, "5. Rules")
    rule = page.locator("#late_start")
    rule.get_by_text("Set for some groups").click()
    rule.get_by_label("7A").check()
    rule.get_by_label("From period").fill("2")
    rule.get_by_label("How strongly").select_option(label="Required")
    click(rule, "Set", "button")
    expect(rule).to_contain_text("Start in period 2 or later")

    click(page, "Check and solve")
    page.get_by_label("Time limit in seconds").fill("2")
    click(page, "Solve", "button")
    expect(page.get_by_text("Every class is placed")).to_be_visible(timeout=LONG)
    click(page, "Review")
    publish(page)

    pupil = open_page(viewport=PHONE)
    pupil.goto("/timetables/")
    pupil.get_by_role("link", name="Hill School").click()
    pupil.get_by_role("link", name="7A").first.click()
    click(pupil, "Whole term")
    week = pupil.locator("main")
    for words in ("Maths 7A", "French", "German", "Elective", "10:40"):
        expect(week).to_contain_text(words)
    expect(week).not_to_contain_text("8:45")
