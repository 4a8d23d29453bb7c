"""Changing a timetable by hand, in Chromium."""

import re

import pytest
from playwright.sync_api import expect

import solver
from solver import Class, Placement, Request, RoomOption, Student, TimeOption
from tests.browser.axe import serious_faults
from tests.college import INSTRUCTOR, at

MON, TUE, WED, THU, FRI = (1 << day for day in range(5))
AULA, LAB, ANNEX = range(3)


def lesson(key, name, rooms, *times, **rest):
    options = {"times": tuple(map(TimeOption, times)), "rooms": tuple(map(RoomOption, rooms))}
    return Class(str(key), name, limit=10, **options, **{"department": "S"} | rest)


def course(key, name, *classes):
    subparts = (solver.Subpart(str(key), "", classes=classes),)
    return solver.Course(str(key), name, configs=(solver.Config(str(key), "", subparts=subparts),))


ALGEBRA_TIMES = at(MON, 9), at(MON, 11), at(TUE, 9), at(WED, 9)
DRAWING_TIMES = at(MON | WED, 14), at(TUE | THU, 14, (0,)), at(TUE | THU, 14, (1,))
CLASSES = (
    lesson(1, "Algebra", [AULA], *ALGEBRA_TIMES, department="M", instructors=(0,)),
    lesson(2, "Biology", [AULA], at(TUE, 9), at(THU, 9)),
    lesson(3, "Chemistry 1", [LAB, ANNEX], at(MON, 9)),
    lesson(4, "Chemistry 2", [LAB], at(FRI, 9)),
    lesson(5, "Drawing", [AULA], *DRAWING_TIMES),
)
PROBLEM = solver.Problem(
    name="school",
    weeks=2,
    classes=CLASSES,
    rooms=tuple(
        solver.Room(str(key), name, capacity=20)
        for key, name in enumerate(("Aula", "Lab", "Annex"), 1)
    ),
    courses=(
        course(1, "Algebra", 0),
        course(2, "Biology", 1),
        course(3, "Chemistry", 2, 3),
        course(4, "Drawing", 4),
    ),
    instructors=(solver.Instructor("1", INSTRUCTOR),),
    students=(Student("1", "Zoë", requests=(Request(0), Request(2))),),
    weights=solver.Weights(student=5),
)
# Each class has its first time and room, but Drawing is unplaced. Zoë's two classes overlap.
DRAFT = solver.Timetable(
    (*(Placement(c.times[0].time, (c.rooms[0].room,)) for c in CLASSES[:4]), None), ((0, 2),)
)


def write(page, path, **body):
    token = next(c["value"] for c in page.context.cookies() if c["name"] == "csrftoken")
    return page.request.post(path, headers={"X-CSRFToken": token}, **body).json()


@pytest.fixture
def editor(page, server, request):
    """The page, on the Aula's week in a term of its own."""
    page.get_by_role("link", name="Upload a term").first.click()
    files = (
        solver.write_problem(PROBLEM, "itc2019"),
        solver.write_solution(PROBLEM, DRAFT, "itc2019"),
    )
    page.get_by_label("File", exact=True).set_input_files(
        [{"name": f"{n}.xml", "mimeType": "text/xml", "buffer": f} for n, f in enumerate(files)]
    )
    page.get_by_label("Name of the term").fill(request.node.name)
    page.get_by_role("button", name="Upload", exact=True).click()
    page.wait_for_url(re.compile(r"/terms/\d+/$"))
    term = page.url.split("/")[-2]
    page.goto(f"/versions/{server.api(f'/api/versions/?term={term}')['results'][0]['id']}/editor/")
    find(page, "Aula")
    return page


def find(page, name):
    box = page.get_by_role("combobox", name="Find a week or a class")
    expect(page.locator(".sheet")).to_be_visible()
    box.fill(name)
    expect(page.locator("#found li").first).to_contain_text(name)
    expect(page.locator("#found li")).to_have_count(1)
    box.press("Enter")
    expect(box).not_to_be_focused()
    expect(page.locator(".sheet:not(.all-rooms)")).to_be_visible()
    expect(box).to_have_value(name)


def card(page, words):
    return page.locator(f".lesson[aria-label^='{words}']")


def cell(page, words):
    return page.locator(f".cell[aria-label^='{words}']")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def expect_total(page, total):
    expect(page.locator("#totals .sum b")).to_have_text(str(total))


def expect_accessible(page):
    assert serious_faults(page) == []


def test_drag_undo_redo_and_pin(editor):
    page = editor
    expect_total(page, 5)
    card(page, "Algebra").hover()
    page.mouse.down()
    page.locator(".ruler").hover()
    cell(page, "Wed 9:00").hover()
    expect(cell(page, "Wed 9:00")).to_contain_text("\N{MINUS SIGN}5")
    expect(page.locator("#tip")).to_contain_text("Student conflicts")
    page.mouse.up()
    expect(card(page, "Algebra, Wed 9:00")).to_be_visible()
    expect_total(page, 0)
    page.locator("#outcome summary").click()
    expect(page.locator("#outcome")).to_contain_text("Conflicts resolved")
    expect(page.locator("#outcome").get_by_role("link", name="Zoë")).to_be_visible()
    expect(page.locator("#outcome").get_by_role("link", name=INSTRUCTOR)).to_be_visible()
    expect_accessible(page)

    press(page, "Undo")
    expect(card(page, "Algebra, Mon 9:00")).to_be_visible()
    expect_total(page, 5)
    page.keyboard.press("Control+y")
    card(page, "Algebra, Wed 9:00").click()
    press(page, "Pin")
    expect(page.locator("#chosen")).to_contain_text("Unpin it to move it")
    expect(page.locator(".cell")).to_have_count(0)
    page.reload()
    press(page, "Unpin")
    expect(page.locator(".cell")).to_have_count(len(ALGEBRA_TIMES))
    expect(page.locator("#log li")).to_have_count(5)


@pytest.mark.slow
def test_keyboard_and_a_class_of_several_days_and_weeks(editor):
    page = editor
    card(page, "Biology").focus()
    page.keyboard.press("ArrowUp")
    page.keyboard.press("Enter")
    expect(cell(page, "Mon 9:00")).to_be_focused()
    expect(page.locator("#announcer")).to_contain_text("Algebra picked up")
    page.keyboard.press("ArrowDown")
    expect(cell(page, "Tue 9:00")).to_be_focused()
    expect(cell(page, "Tue 9:00")).to_have_accessible_name(re.compile("Blocked: .*Biology"))
    expect_accessible(page)
    page.keyboard.press("Escape")
    expect(card(page, "Algebra, Mon 9:00")).to_be_focused()
    page.keyboard.press("Enter")
    expect(cell(page, "Mon 9:00")).to_be_focused()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Enter")
    expect(card(page, "Algebra, Mon 11:00")).to_be_focused()

    card(page, "Drawing, Unplaced").click()
    cell(page, "Tue/Thu 14:00").last.click()
    page.get_by_role("radio", name="week 2").check()
    expect(page.locator("#proposal ins")).to_contain_text("week 2")
    press(page, "Make the change")
    expect(card(page, "Drawing, Tue/Thu")).to_have_count(2)
    page.get_by_role("button", name="Next week").click()
    expect(card(page, "Drawing")).to_have_count(0)
    page.keyboard.press("]")
    page.reload()
    card(page, "Drawing, Tue/Thu").last.press("Delete")
    expect(page.locator("#tray .lesson")).to_have_count(1)


def test_a_blocked_time_needs_an_override_or_a_suggestion(editor):
    page = editor
    card(page, "Algebra").click()
    cell(page, "Tue 9:00").hover(position={"x": 9, "y": 9})
    expect(page.locator("#tip .reason")).to_contain_text("Biology")
    cell(page, "Tue 9:00").click(position={"x": 9, "y": 9})
    expect(page.get_by_role("button", name="Cancel")).to_be_focused()
    expect(card(page, "Algebra, Mon 9:00")).to_be_visible()
    press(page, "Override and move")
    expect(page.locator(".lesson.broken")).to_have_count(2)
    page.reload()
    expect(page.locator("#flagged")).to_contain_text("Overridden by admin")
    above, below = (card(page, name).bounding_box() for name in ("Algebra", "Biology"))
    assert above["y"] + above["height"] <= below["y"]

    press(page, "Undo")
    card(page, "Algebra, Mon 9:00").click()
    cell(page, "Tue 9:00").click(position={"x": 9, "y": 9})
    press(page, "Make way for it instead")
    page.locator(".suggestion").first.hover()
    expect(page.locator(".ghost")).to_have_count(2)
    press(page, "Apply")
    expect(card(page, "Algebra, Tue 9:00")).to_be_visible()
    expect(card(page, "Biology, Thu 9:00")).to_be_visible()
    expect(page.locator(".lesson.broken")).to_have_count(0)
    expect_total(page, 0)


@pytest.mark.slow
def test_a_room_a_student_and_improving_the_rest(editor):
    page = editor
    page.get_by_label("Show the week of").select_option("All rooms")
    card(page, "Chemistry 1").click()
    page.get_by_role("group", name="Annex").locator(".cell").click()
    expect(page.get_by_role("group", name="Annex").locator(".lesson")).to_have_count(1)

    card(page, "Chemistry 1").click()
    press(page, "Students")
    page.get_by_role("button", name="Zoë").click()
    page.locator(".option", has_text="Chemistry 2").click()
    expect_total(page, 0)
    page.locator("#outcome").get_by_role("link", name="Zoë").first.click()
    expect(page.locator("#board .lesson b")).to_have_text(["Algebra", "Chemistry 2"])

    press(page, "Improve the rest…")
    page.get_by_label("Seconds").fill("1")
    press(page, "Improve")
    page.wait_for_url(re.compile(r"/solves/\d+/"))


@pytest.mark.slow
def test_two_planners(editor, open_page):
    page = editor
    account = {"username": "maths", "role": "planner", "departments": ["M"]}
    other = open_page(has_touch=True)
    other.goto(write(page, "/api/people/", data=account)["invitation"])
    for field in other.locator("input[type=password]").all():
        field.fill("a long enough phrase")
    field.press("Enter")
    expect(other.get_by_role("button", name="Sign out")).to_be_visible()
    other.goto(page.url)
    card(other, "Biology").tap()
    expect(other.locator("#chosen")).to_contain_text("only its department")
    expect(other.locator(".cell")).to_have_count(0)

    card(other, "Algebra").tap()
    cell(other, "Wed 9:00").tap()
    other.get_by_role("button", name="Make the change").tap()
    expect(card(page, "Algebra, Wed 9:00")).to_be_visible()
    expect(page.locator("#log")).to_contain_text("maths")

    # The admin's poll is left unanswered, so that they move a class that has moved since.
    polls = []
    page.route("**/changes/*", lambda route: polls.append(route), times=1)
    while not polls:
        page.wait_for_timeout(100)
    card(page, "Algebra").click()
    expect(cell(page, "Mon 11:00")).to_be_visible()
    press(other, "Undo")
    expect(card(other, "Algebra, Mon 9:00")).to_be_visible()
    cell(page, "Mon 11:00").click()
    expect(page.locator("#proposal .warning")).to_be_visible()
    expect(card(page, "Algebra, Mon 9:00")).to_be_visible()
    expect(page.locator("#proposal .warning")).to_contain_text("maths")
    press(page, "Make the change")
    expect(card(other, "Algebra, Mon 11:00")).to_be_visible()

    # A redo that has been overtaken is refused, and then no longer offered.
    press(other, "Redo")
    expect(other.get_by_role("button", name="Redo")).to_be_disabled()
