"""The curriculum editor, as a planner uses it."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

import solver
from tests import college

FIGURE_1 = """A\t100
B\t100
C\t\t100
D\t\t100
E\t\t\t100
F\t\t\t100
G\t20\t80
H\t\t50\t50
I1\t40\t\t\tI1 or I2
I2\t60\t\t\tI1 or I2
J1\t\t66.6
J2\t\t66.6
J3\t\t66.6
K\t10\t10\t10
L1\t\t5\t20\t\tL1 and L2
L2\t\t5\t20\t\tL1 and L2"""
CODES = [line.split("\t")[0] for line in FIGURE_1.splitlines()]
LAST_LIKE, PROJECTED, REQUESTED = 2, 4, 5


def catalogue_file() -> bytes:
    """A class of 40 for each course of figure 1, and no students."""
    times = tuple(solver.TimeOption(college.at(day, h)) for day in (1, 2, 4) for h in (9, 11, 14))
    rooms = tuple(map(solver.RoomOption, range(3)))
    classes, courses = [], []
    for c, code in enumerate(CODES):
        classes.append(solver.Class(code, f"{code} Lecture", times=times, rooms=rooms, limit=40))
        config = solver.Config(code, "", subparts=(solver.Subpart(code, "", classes=(c,)),))
        courses.append(solver.Course(code, f"{code} Course {c}", configs=(config,)))
    empty = dict.fromkeys(("instructors", "cohorts", "students", "rules"), ())
    problem = replace(
        college.PROBLEM, classes=tuple(classes), courses=tuple(courses), travel={}, **empty
    )
    return college.problem_file(problem)


@pytest.fixture
def editor(page, request):
    """A new curriculum with 20, 18 and 15 students, in a term of its own."""
    page.goto("/terms/upload/")
    file = {"name": "catalogue.xml", "mimeType": "text/xml", "buffer": catalogue_file()}
    page.get_by_label("File", exact=True).set_input_files(file)
    page.get_by_label("Name of the term").fill(request.node.name)
    page.get_by_label("Name of the term").press("Enter")
    page.get_by_role("link", name="Go to the curricula").click()
    page.get_by_role("link", name="Type the first one").click()
    page.get_by_label("Code", exact=True).fill("Bachelor")
    cell(page, REQUESTED, 0, "enrollment").click()
    page.keyboard.type("20")
    type_cells(page, "\t18\t15")
    cell(page, 0, 0).click()
    return page


def cell(page, row, column, grid="courses"):
    return page.locator(f"#{grid} tbody tr").nth(row).locator("[role=gridcell]").nth(column)


def type_cells(page, text):
    for line in text.splitlines():
        for at, value in enumerate(line.split("\t")):
            if at:
                page.keyboard.press("Tab")
            page.keyboard.type(value)
        page.keyboard.press("Enter")


def paste(page, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+v")


def save(page):
    page.keyboard.press("Control+s")
    page.wait_for_url(re.compile(r"/curricula/\d+/$"))
    expect(page.locator("#status")).to_have_text("Saved")
    return int(page.url.split("/")[-2])


@pytest.mark.slow
def test_figure_1_is_typed_generated_and_solved(editor, server):
    type_cells(editor, FIGURE_1)
    save(editor)
    expect(cell(editor, 8, 4)).to_have_text("I1 or I2")
    editor.get_by_role("button", name="Generate students").click()
    expect(editor.locator("#state")).to_contain_text("Done", timeout=300_000)
    editor.get_by_label("Time limit").fill("2")
    editor.get_by_role("button", name="Solve").click()
    editor.get_by_role("link", name="Review").click(timeout=300_000)
    version = f"/api/versions/{editor.url.split('/')[-2]}"

    students = server.api(f"{version}/subjects/?kind=student")["results"]
    weeks = (server.api(f"{version}/week/?kind=student&subject={s['id']}") for s in students)
    taken = [{meeting["class"]["name"].split()[0] for meeting in week} for week in weeks]
    assert len(taken) == 20 + 18 + 15
    assert [sum(code in courses for courses in taken) for code in ("I1", "I2")] == [8, 12]
    assert not any({"I1", "I2"} <= courses for courses in taken)

    expect(editor.locator("#figures")).to_contain_text("0.00%")
    editor.get_by_role("link", name="Week", exact=True).click()
    expect(editor.get_by_role("heading", name="Bachelor, 01")).to_be_visible()
    expect(editor.locator(".meeting .name")).to_have_count(6)


@pytest.mark.slow
def test_it_behaves_like_a_spreadsheet(editor):
    paste(editor, 'A\t100%\t\r\nI1\t40,5 %\t10\r\n"I2"\t60\t\r\n')
    expect(cell(editor, 1, 1)).to_have_text("40.5%")
    editor.keyboard.press("Control+z")
    expect(editor.locator("#courses tbody tr")).to_have_count(1)
    editor.keyboard.press("Control+y")

    editor.get_by_label("Heads").check()
    expect(cell(editor, 2, 1)).to_have_text("12")
    cell(editor, 0, 1).click()
    editor.keyboard.press("ArrowDown")
    type_cells(editor, "5")
    editor.get_by_label("Percent").check()
    expect(cell(editor, 1, 1)).to_have_text("25%")

    cell(editor, 1, 0).click()
    editor.keyboard.press("Shift+ArrowDown")
    editor.keyboard.press("Control+c")
    assert editor.evaluate("navigator.clipboard.readText()") == "I1\nI2"
    editor.get_by_role("button", name="Group: one of").click()
    expect(cell(editor, 2, 4)).to_have_text("I1 or I2")

    cell(editor, 3, 0).click()
    editor.keyboard.type("course 13")
    expect(editor.locator("#suggestions li")).to_have_text(["K Course 13"])
    editor.keyboard.press("ArrowDown")
    editor.keyboard.press("Enter")
    expect(cell(editor, 3, 0)).to_contain_text("Course 13")

    paste(editor, "Title\tCourse\t2\t04\tRole\nx\tK\t10\t30\tel\ny\tB\t\t5\t")
    expect(cell(editor, 3, 4)).to_have_text("30%")
    expect(cell(editor, 3, 7)).to_have_text("elective")
    cell(editor, LAST_LIKE, 3, "enrollment").click()
    type_cells(editor, "50\n110")
    expect(cell(editor, PROJECTED, 3, "enrollment")).to_have_text("55")
    save(editor)
    expect(cell(editor, 4, 4)).to_have_text("5%")


@pytest.mark.slow
def test_it_warns_while_typing(editor):
    type_cells(editor, "I1\t70\t\t\tI\tBoth\nI2\t20\t\t\tI\tBoth\nJ11\t10\nK\t100\t100\t100")
    warnings = editor.locator("#warnings")
    expect(warnings).to_contain_text("I1 and I2 are taken together")
    expect(warnings).to_contain_text("J11 is not offered this term")
    expect(warnings).to_contain_text("K has 40 seats for 53 students")
    cell(editor, 1, 1).click()
    editor.keyboard.type("60")
    expect(warnings).to_contain_text("adds up to 130%")

    type_cells(editor, "x")
    editor.get_by_role("button", name="Save").click()
    expect(editor.locator("#notice")).to_contain_text("“60x” is not a percentage")
    expect(cell(editor, 1, 1)).to_be_focused()


@pytest.mark.slow
def test_two_planners_lose_nothing(editor, server):
    type_cells(editor, "A\t100\nG\t20\nK\t10\nH\t50")
    address = f"/api/curricula/{save(editor)}/"
    other = editor.context.new_page()
    other.goto(editor.url)
    cell(other, 1, 1).click()
    type_cells(other, "25\n15")
    cell(other, 3, 0).click()
    other.get_by_role("button", name="Remove rows").click()
    type_cells(other, "B\t100")

    cell(editor, 0, 1).click()
    type_cells(editor, "90\n30\n35\n55")
    save(editor)
    other.get_by_role("button", name="Save").click()
    expect(other.locator("#notice")).to_contain_text("admin saved this curriculum while")
    assert server.api(address)["courses"][1]["demands"][0] == "30%"

    other.get_by_label("K in 01: use theirs").check()
    other.on("dialog", lambda dialog: dialog.accept())
    other.reload()
    expect(other.locator("#notice")).to_contain_text("Your unsaved changes are back")
    save(other)
    saved = {row["code"]: row["demands"][0] for row in server.api(address)["courses"]}
    assert saved == {"A": "90%", "G": "25%", "K": "35%", "H": "55%", "B": "100%"}


@pytest.mark.slow
def test_last_year_is_pasted_and_stands_beside_this_year(editor):
    type_cells(editor, "A\t100\nG\t20")
    save(editor)
    address = editor.url
    editor.get_by_role("link", name="Load last year's enrollments").click()
    rows = "student\tcurriculum\tclassification\tcourse\na\tBachelor\t1\tG\nb\tBachelor\t1\tA"
    editor.get_by_label("Paste the rows").fill(rows)
    editor.get_by_role("button", name="Check the rows").click()
    editor.get_by_role("button", name="Load", exact=True).click()
    expect(editor.locator("#outcome")).to_contain_text("Loaded.")
    editor.goto(address)
    expect(editor.locator("td.beside").nth(1)).to_have_text("50%")
    expect(cell(editor, LAST_LIKE, 0, "enrollment")).to_have_text("2")
