"""Describing a disruption, watching its repair, and applying it."""

import pytest
from playwright.sync_api import expect

from tests import college
from tests.browser.axe import serious_faults
from tests.browser.test_journey import LONG, click, upload


@pytest.mark.slow
def test_describe_watch_and_apply(page):
    upload(page, "College", college.problem_file(), college.draft_file())
    expect(page.get_by_role("link", name="Repairs")).to_be_visible(timeout=LONG)
    click(page, "Repairs")
    click(page, "Repair…")
    click(page, "A room closes", "button")
    page.get_by_label("Room", exact=True).select_option(index=1)
    page.get_by_label("Tue").check()
    page.get_by_label("From", exact=True).fill("13:00")
    click(page, "An instructor is away", "button")
    away = page.get_by_role("group", name="An instructor is away")
    away.get_by_label("Instructor").select_option(index=1)
    away.get_by_label("Mon").check()
    assert serious_faults(page) == []
    click(page, "Find repairs", "button")

    expect(page.get_by_role("link", name="Change and run again…")).to_be_visible(timeout=LONG)
    page.locator("#mark-1").click()
    expect(page.get_by_role("row", name="Algebra 1")).to_contain_text("Wed 9:00")
    expect(page.get_by_text("An absence is added to")).to_contain_text(college.INSTRUCTOR)
    assert serious_faults(page) == []
    click(page, "Apply as a new draft", "button")
    expect(page.get_by_role("heading", level=1)).to_contain_text("repaired, 1 change", timeout=LONG)
