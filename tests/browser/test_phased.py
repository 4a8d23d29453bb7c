"""The three phases on a small term, by way of a remedy."""

import pytest
from playwright.sync_api import expect

from tests.browser.axe import serious_faults
from tests.browser.test_journey import LONG, click
from tests.phased_flow import programme


def choose(page, files):
    page.locator("input[type=file]").set_input_files(
        [{"name": name, "mimeType": "text/csv", "buffer": data} for name, data in files]
    )


def expect_verdict(page, words):
    expect(page.locator(".verdict")).to_contain_text(words, timeout=LONG)
    assert serious_faults(page) == []


@pytest.mark.slow
def test_from_the_forecast_to_the_published_allocation(page):
    click(page, "Upload a term")
    choose(page, programme.files(periods=4))
    page.get_by_label("Name of the term").fill("Teachers")
    click(page, "Upload", "button")
    click(page, "Create the term", "button")
    click(page, "Go to the three phases")
    click(page, "Open 1. Align the main lectures")
    click(page, "Align the lectures", "button")
    expect_verdict(page, "2 of 2 main lectures moved")

    click(page, "Next: check the demand")
    expect_verdict(page, "Every course has enough places")
    click(page, "Next: make the timetable")
    click(page, "Solve", "button")
    expect_verdict(page, "No conflict-free plan exists")
    click(page, "Apply", "button")
    expect_verdict(page, "Every group can attend all its courses")

    click(page, "Next: the real students")
    click(page, "Import…")
    choose(page, programme.real_students())
    click(page, "Preview", "button")
    click(page, "Apply", "button")
    click(page, "Go to the three phases")
    click(page, "Open 3. Allocate the students")
    click(page, "Allocate", "button")
    expect_verdict(page, "of 16 students got their full load")
    click(page, "All students")
    page.get_by_label("Search the list").fill("real99")
    expect(page.locator("#rows tbody tr")).to_have_count(1)
    click(page, "Publish…")
    click(page, "Publish", "button")
    expect(page.get_by_role("heading", name="Share the timetable")).to_be_visible()
