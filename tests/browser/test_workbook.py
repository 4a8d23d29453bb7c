"""From nothing to a published timetable by workbook alone."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_journey import click, look_up, solve_and_publish
from tests.workbooks import cells_of, xlsx


def download(page, link):
    with page.expect_download() as started:
        click(page, link)
    return cells_of(started.value.path().read_bytes())


def choose(page, label, sheets):
    file = {"name": "autumn.xlsx", "mimeType": "application/octet-stream", "buffer": xlsx(sheets)}
    page.get_by_label(label, exact=True).set_input_files(file)


@pytest.mark.slow
def test_from_the_template_to_a_published_timetable(page, open_page):
    click(page, "Upload a term")
    sheets = download(page, "Filled example")
    sheets["Term"][1][1] = "Autumn by workbook"
    sheets["Holidays"][1][1] = "06/10/2027"
    sheets["Absences"][1][0] = "Ada Nowak"
    choose(page, "File", sheets)
    click(page, "Upload", "button")
    expect(page.get_by_text("can be 6 October 2027 or 10 June 2027").first).to_be_visible()
    click(page, "The day comes first", "button")
    error = page.get_by_role("row", name="Absences 2 Instructor")
    expect(error).to_contain_text("Did you mean “Ada Novak”?")

    sheets["Absences"][1][0] = "Ada Novak"
    choose(page, "Corrected files", sheets)
    click(page, "Preview", "button")
    click(page, "The day comes first", "button")
    click(page, "Create the term", "button")
    click(page, "Open the term")

    sheets = download(page, "Download the workbook")
    sheets["Rooms"][1][1] = "Great Hall"
    click(page, "Import, or CSV…")
    choose(page, "Workbook or CSV files", sheets)
    click(page, "Preview", "button")
    expect(page.locator(".changes li")).to_have_count(1)
    expect(page.locator(".changes li")).to_contain_text("Name: (empty) → Great Hall")
    click(page, "Apply", "button")
    click(page, "Open the term")

    solve_and_publish(page)

    visitor = open_page()
    look_up(visitor, "Autumn by workbook", "Great Hall")
    click(visitor, "Whole term")
    expect(visitor.locator(".day", has_text="Tuesday")).to_contain_text("Statistics lecture")
