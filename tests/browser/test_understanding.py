"""Comparing versions, and axe-core's verdict on the main pages of the demo, in Chromium."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

import solver
from solver import Placement, RoomOption
from tests import college
from tests.browser.axe import serious_faults
from tests.server import serving
from timetabling.synthetic import DEMO_NAME

PHONE = {"viewport": {"width": 375, "height": 667}, "is_mobile": True, "has_touch": True}
# Each {name} is the id of the demo's first row in that list of the API.
PLANNING = """
/ /terms/new/ /terms/upload/ /people/ /people/new/ /account/
/terms/{terms}/ /terms/{terms}/settings/ /terms/{terms}/checks/ /terms/{terms}/spreadsheets/
/terms/{terms}/rooms/ /terms/{terms}/rooms/new/ /rooms/{rooms}/ /rooms/{rooms}/times/
/terms/{terms}/classes/ /terms/{terms}/courses/new/ /courses/{courses}/ /classes/{classes}/
/classes/{classes}/times/ /instructors/{instructors}/times/ /curricula/{curricula}/
/terms/{terms}/rules/ /terms/{terms}/rules/new/ /rules/{rules}/ /terms/{terms}/releases/
/versions/{versions}/ /versions/{versions}/editor/ /versions/{versions}/editor/?class={classes}
/versions/{versions}/week/ /versions/{versions}/classes/ /versions/{versions}/classes/{classes}/
/versions/{versions}/conflicts/ /versions/{versions}/curricula/ /versions/{versions}/rules/
/versions/{versions}/walks/ /versions/{versions}/room-use/?by=building
/versions/{versions}/publish/
"""


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server"), "--demo") as running:
        yield running


@pytest.fixture(scope="module")
def demo(server):
    (term,) = (t["id"] for t in server.api("/api/terms/")["results"] if t["name"] == DEMO_NAME)
    lists = set(re.findall(r"{(\w+)}", PLANNING)) - {"terms"}
    firsts = {name: server.api(f"/api/{name}/?term={term}")["results"][0] for name in lists}
    return {name: row["id"] for name, row in firsts.items()} | {"terms": term}


def faults_at(page, address):
    assert page.goto(address).ok, address
    if "/editor/" in address:  # its scripts draw it
        expect(page.locator(".lesson").first).to_be_visible()
    return serious_faults(page)


def follow(scope, name):
    scope.get_by_role("link", name=name, exact=True).first.click()


@pytest.mark.slow
def test_axe_finds_nothing_serious_on_the_planners_pages(page, demo):
    found = [fault for path in PLANNING.split() for fault in faults_at(page, path.format(**demo))]
    assert not found, "\n".join(found)


@pytest.mark.slow
def test_axe_finds_nothing_serious_on_a_phone(open_page, demo):
    phone, term = open_page(**PHONE), f"/timetables/{demo['terms']}/"
    pages = ["/sign-in/", "/timetables/", term, f"{term}?q=a", f"{term}changes/", f"{term}pick/"]
    found = [fault for address in pages for fault in faults_at(phone, address)]
    programmes = phone.request.get(f"/api{term}subjects/?kind=classification").json()["results"]
    found += faults_at(phone, f"{term}room/{demo['rooms']}/")
    found += faults_at(phone, f"{term}classification/{programmes[0]['id']}/")
    found += faults_at(phone, f"{term}classification/{programmes[0]['id']}/calendar/")
    found += faults_at(phone, f"{term}pick/?add=classification:{programmes[0]['id']}")
    phone.get_by_role("button", name="Save").first.click()
    phone.wait_for_url(re.compile("/personal/"))
    found += serious_faults(phone)
    assert not found, "\n".join(found)


def test_axe_does_notice_a_fault(open_page):
    page = open_page()
    page.goto("/sign-in/")
    page.get_by_text("Username").evaluate("label => label.remove()")
    page.get_by_role("heading").evaluate("heading => heading.style.color = '#ddd'")
    assert {fault.split()[1] for fault in serious_faults(page)} == {"label", "color-contrast"}


@pytest.mark.slow
def test_two_versions_are_compared_and_an_edit_overtakes_one(page):
    algebra, biology, chemistry, drawing, etching = college.CLASSES
    drawing = replace(drawing, rooms=(*drawing.rooms, RoomOption(college.LAB_2)))
    problem = replace(college.PROBLEM, classes=(algebra, biology, chemistry, drawing, etching))
    mended = college.draft_with(
        algebra=Placement(college.at(college.WEDNESDAY, 9), (college.AULA,)),
        drawing=Placement(college.at(college.TUESDAY, 14, (0,)), (college.LAB_2,)),
    )
    files = {
        "college": college.problem_file(problem),
        "draft": college.draft_file(),
        "mended": solver.write_solution(problem, mended, "itc2019"),
    }
    follow(page, "Upload a term")
    page.get_by_label("File", exact=True).set_input_files(
        [{"name": f"{n}.xml", "mimeType": "text/xml", "buffer": f} for n, f in files.items()]
    )
    page.get_by_role("button", name="Upload", exact=True).click()
    page.wait_for_url(re.compile(r"/terms/\d+/$"))
    term = page.url
    follow(page.get_by_role("table"), re.compile("mended"))
    follow(page, "Compare")

    expect(page.locator("#changes dd")).to_have_text(["2", "2", "1"])
    conflicts = page.locator("#sides tr").filter(has_text=re.compile(r"^\s*Student conflicts"))
    expect(conflicts.get_by_role("cell")).to_have_text(["2", "0", "\N{MINUS SIGN}2 better"])
    moved = page.locator(".moved tbody tr")
    expect(moved).to_contain_text(["now Wed 9:00", "now Lab 2"])
    assert not serious_faults(page)
    follow(page.locator("#listed"), "Room")
    expect(moved).to_contain_text(["Drawing 1"])
    expect(moved).to_have_count(1)
    follow(page.locator("#affected div", has_text="Students"), "3")
    follow(page.get_by_role("row", name="Pat Quill"), "1")
    expect(moved).to_contain_text(["Algebra 1"])
    expect(moved).to_have_count(1)
    follow(page, "Swap the two")
    expect(conflicts).to_contain_text("+2 worse")

    follow(page, "Room use")
    page.get_by_label("Show").select_option("Seats filled")
    expect(page.get_by_role("row", name="Aula").locator(".heat-1")).to_have_text("15")

    page.goto(f"{term}rooms/")
    follow(page, "Lab 10")
    page.get_by_role("link", name=re.compile("^Delete")).click()
    page.get_by_role("button", name=re.compile("^Delete")).click()
    page.wait_for_url(f"{term}rooms/")
    page.goto(term)
    follow(page, "Data changed since")
    expect(page.locator("#no-longer tbody tr")).to_contain_text(["Biology 1"])
    assert not serious_faults(page)
