"""The week painter and the term calendar."""

import pytest
from playwright.sync_api import expect


@pytest.fixture(scope="module")
def term(server):
    dates = {"starts_on": "2027-09-13", "ends_on": "2027-12-17"}
    return server.api("/api/terms/new/", {"name": "Autumn", **dates})["id"]


def cell(page, words):
    return page.locator(f".painter td[title^='{words}']")


def drag(page, first, last):
    cell(page, first).hover()
    page.mouse.down()
    cell(page, last).hover()
    page.mouse.up()


def save(page):
    page.get_by_role("button", name="Save", exact=True).click()


@pytest.mark.slow
def test_painting_keeps_fine_data_and_another_persons_save(page, open_page, server, term):
    pk = server.api("/api/instructors/", {"term": term, "name": "Teacher"})["id"]
    url = f"/instructors/{pk}/times/"
    phone = open_page(
        has_touch=True,
        is_mobile=True,
        viewport={"width": 390, "height": 800},
        storage_state=page.context.storage_state(),
    )
    phone.goto(url)
    page.goto(url)
    page.get_by_label("Steps of").select_option("5")
    page.get_by_label("Reason", exact=True).fill("Dentist")
    drag(page, "Mon 9:10", "Mon 10:15")
    page.get_by_label("Steps of").select_option("60")
    page.get_by_label("Required").check()
    drag(page, "Wed 9:00", "Thu 11:00")
    for key in ("2", "Shift+ArrowUp", "Space", "ArrowLeft", "Delete", "Control+z"):
        page.keyboard.press(key)
    page.get_by_text("Add an absence").click()
    page.get_by_label("First day").fill("2027-10-01")
    save(page)
    expect(page.locator("#state")).to_have_text("Saved")

    cell(phone, "Mon 10:00").tap()
    warnings = []
    phone.on("dialog", lambda dialog: (warnings.append(dialog.type), dialog.dismiss()))
    phone.evaluate("location.href = '/'")
    save(phone)
    expect(phone.get_by_role("alert")).to_contain_text("Someone else")
    save(phone)
    expect(phone.locator("#state")).to_have_text("Saved")

    assert warnings == ["beforeunload"]
    blocks = server.api(f"/api{url}")["blocks"]
    assert {(b["mark"], *b["days"], b["start"], b["end"], b["reason"]) for b in blocks} == {
        ("unavailable", "Mon", "9:10", "10:20", "Dentist"),
        ("unavailable", "Mon", "10:20", "11:00", ""),
        ("unavailable", "Fri", "0:00", "24:00", ""),
        ("required", "Wed", "Thu", "9:00", "12:00", ""),
        ("preferred", "Thu", "10:00", "12:00", ""),
    }
    assert [b["dates"] for b in blocks if b["dates"]] == [["2027-10-01"]]


@pytest.mark.slow
def test_a_date_pattern_is_painted_around_holidays(page, server, term):
    day = {"starts_on": "2027-09-28", "ends_on": "2027-09-28"}
    server.api("/api/holidays/", {"term": term, "name": "Open day", **day})
    page.goto(f"/terms/{term}/date-patterns/new/")
    expect(cell(page, "Tuesday 28 September")).to_contain_text("Open day")
    page.get_by_label("Name").fill("Fortnightly")
    page.get_by_role("button", name="Odd weeks").click()
    save(page)
    expect(page.get_by_role("heading", name="Fortnightly")).to_be_visible()
    drag(page, "Tuesday 14 September", "Sunday 19 September")
    save(page)
    expect(page.get_by_text("Saved Fortnightly")).to_be_visible()

    dates = server.api(f"/api{page.url.removeprefix(server.url)}")["dates"]
    assert (dates[:2], len(dates)) == (["2027-09-13", "2027-09-27"], 43)
