"""The student pages on a small phone, and on paper."""

import re

import pytest
from playwright.sync_api import expect

import solver
from tests import college
from tests.browser.axe import serious_faults
from tests.browser.test_journey import click, upload
from tests.processes import wait_until
from tests.students import school

PHONE = {"width": 360, "height": 740}


def publish(page, server, name, *files):
    upload(page, name, *files)
    (term,) = wait_until(
        lambda: [t for t in server.api("/api/terms/")["results"] if t["name"] == name]
    )
    (version,) = server.api(f"/api/versions/?term={term['id']}")["results"]
    server.api(f"/api/versions/{version['id']}/publish/", {"accept_faults": True})


def open_term(open_page, name, **options):
    phone = open_page(viewport=PHONE, **options)
    phone.goto("/timetables/")
    phone.get_by_role("link", name=name).click()
    return phone


def check(phone):
    assert phone.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], phone.url
    assert serious_faults(phone) == []


@pytest.fixture
def spring(server, request):
    if "Spring" not in [term["title"] for term in server.api("/api/timetables/")["results"]]:
        publish(
            request.getfixturevalue("page"),
            server,
            "Spring",
            *(data for _name, data in school.files()),
        )


def test_a_student_finds_picks_keeps_and_subscribes(spring, open_page):
    phone = open_term(open_page, "Spring")
    phone.get_by_role("searchbox").fill("physics")
    expect(phone.locator(".found a")).to_have_count(1)
    check(phone)
    phone.locator(".found a").click()
    check(phone)
    click(phone, "By week")
    check(phone)

    click(phone, "Start a timetable with it")
    phone.get_by_role("searchbox").fill("math")
    phone.get_by_role("button", name="Mathematics").click()
    expect(phone.locator("#clashes")).to_contain_text("Physics A")
    check(phone)
    click(phone, "Switch to them", "button")
    expect(phone.locator(".saving")).to_contain_text("no clash")
    phone.get_by_label("Physics: Lab").select_option(index=1)
    expect(phone.locator(".preview")).to_contain_text("Lab B2")
    click(phone, "Save", "button")
    expect(phone.get_by_role("heading", name="Personal timetable")).to_be_visible()
    check(phone)

    elsewhere = open_page(viewport=PHONE)
    elsewhere.goto(phone.url)
    click(elsewhere, "Whole term")
    expect(elsewhere.locator(".day", has_text="Tuesday")).to_contain_text("Lab B2")
    click(phone, "Subscribe")
    click(phone, "Make my calendar link", "button")
    assert "Lab B2" in phone.request.get(phone.locator("#address").input_value()).text()
    check(phone)


def test_picking_needs_no_script(spring, open_page):
    phone = open_term(open_page, "Spring", java_script_enabled=False)
    click(phone, "Pick my classes")
    phone.get_by_role("searchbox").fill("physics")
    phone.get_by_role("searchbox").press("Enter")
    phone.get_by_role("button", name="Physics").click()
    phone.get_by_label("How to take Physics").select_option(index=1)
    click(phone, "Update", "button")
    click(phone, "Save", "button")
    click(phone, "Whole term")
    expect(phone.locator(".meeting")).to_have_text([re.compile("Reading")])


@pytest.mark.slow
def test_a_crowded_week_prints_whole_on_one_page(page, server, open_page):
    times = [college.at(1 << c % 5, 8 + c % 7) for c in range(140)]
    classes = tuple(
        solver.Class(
            str(c + 1),
            f"Workshop {c}{' on a long subject' * (c % 3)}",
            times=(solver.TimeOption(time),),
            rooms=(solver.RoomOption(0),),
        )
        for c, time in enumerate(times)
    )
    problem = solver.Problem(name="fair", weeks=2, classes=classes, rooms=college.PROBLEM.rooms[:1])
    placed = solver.Timetable(tuple(solver.Placement(time, (0,)) for time in times), ())
    files = (
        solver.write_problem(problem, "itc2019"),
        solver.write_solution(problem, placed, "itc2019"),
    )
    publish(page, server, "Fair", *files)
    phone = open_term(open_page, "Fair")
    click(phone, "Aula")
    expect(phone.get_by_role("heading", name="Aula")).to_be_visible()
    assert phone.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    for paper in ({"format": "A4"}, {"format": "Letter"}, {"prefer_css_page_size": True}):
        assert len(re.findall(rb"/Type /Page\b", phone.pdf(**paper))) == 1
    phone.emulate_media(media="print")
    expect(phone.locator(".paper rect:visible")).to_have_count(len(classes))
