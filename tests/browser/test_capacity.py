"""Asking which rooms can go, reading the answer and its timetable, and deleting the study."""

import pytest
from playwright.sync_api import expect

import solver
from tests.browser.axe import serious_faults
from tests.browser.test_journey import LONG, click, upload
from tests.repairs.conftest import PROBLEM


@pytest.mark.slow
def test_ask_read_and_delete(page):
    upload(page, "School", solver.write_problem(PROBLEM, "itc2019"))
    expect(page.get_by_role("link", name="Capacity")).to_be_visible(timeout=LONG)
    click(page, "Capacity")
    click(page, "Which of our rooms can we give up?")
    page.get_by_label("Studio").check()
    page.get_by_label("Annex").check()
    page.get_by_label("Time limit in seconds").fill("2")
    assert serious_faults(page) == []
    click(page, "Find out", "button")

    expect(page.get_by_role("link", name="Change and ask again…")).to_be_visible(timeout=LONG)
    expect(page.locator(".answer")).to_contain_text("2 rooms of 3 can go together")
    assert serious_faults(page) == []
    page.locator("#mark-2").click()
    click(page, "See the timetable")
    expect(page.locator(".week .card")).to_have_count(3)
    assert serious_faults(page) == []
    click(page, "Which of our rooms can we give up?")
    click(page, "Delete…")
    click(page, "Delete study", "button")
    expect(page.get_by_text("Nothing has been asked yet.")).to_be_visible()
