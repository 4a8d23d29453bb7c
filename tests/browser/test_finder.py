"""Enter, pressed before a search has answered, takes a match of what is typed."""

import re

import pytest
from playwright.sync_api import expect

from tests import college
from tests.browser.test_journey import click, upload


@pytest.mark.slow
def test_the_editors_search_ignores_the_answer_to_earlier_words(page):
    upload(page, "Finding", college.problem_file(), college.draft_file())
    click(page, "Review")
    page.goto(f"{page.url}editor/")
    expect(page.locator(".sheet")).to_be_visible()
    box, held = page.get_by_role("combobox", name="Find a week or a class"), []
    page.route(re.compile(r"/subjects/\?kind=\w+$"), lambda route: held.append(route))
    with page.expect_request(re.compile("/subjects/")):
        box.evaluate("box => box.focus()")
    page.keyboard.insert_text("bold")
    for route in held:
        route.continue_()
    page.keyboard.press("Enter")
    expect(box).to_have_value(college.INSTRUCTOR)


@pytest.mark.slow
def test_a_rule_takes_the_class_that_is_typed(page):
    upload(page, "Ruling", college.problem_file())
    click(page, "Rules")
    click(page, "New rule")
    click(page, "Classes should meet on the same days")
    members = page.locator("#members li")
    for count, name in enumerate(("Algebra 1", "Biology 1"), 1):
        page.get_by_role("searchbox").select_text()
        page.keyboard.insert_text(name)
        page.keyboard.press("Enter")
        expect(members).to_have_count(count)
    expect(members).to_contain_text(["Algebra 1", "Biology 1"])
