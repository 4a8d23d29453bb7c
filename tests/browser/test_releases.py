"""Publishing a change, reading what moved, and restoring the release before."""

from playwright.sync_api import expect

import solver
from tests import college
from tests.browser.axe import serious_faults
from tests.browser.test_journey import LONG, click, upload


def test_publish_a_change_and_restore(page):
    moved = college.draft_with(
        algebra=solver.Placement(college.at(college.WEDNESDAY, 9), (college.AULA,)),
        drawing=solver.Placement(college.at(college.TUESDAY, 14, (0,)), (college.AULA,)),
    )
    second = solver.write_solution(college.PROBLEM, moved, "itc2019")
    upload(page, "College", college.problem_file(), college.draft_file(), second)
    expect(page.get_by_role("link", name="Releases")).to_be_visible(timeout=LONG)
    later, earlier = (row["id"] for row in page.request.get("/api/versions/").json()["results"])
    page.goto(f"/versions/{earlier}/publish/")
    click(page, "Publish", "button")
    expect(page.get_by_text("is published.")).to_be_visible()

    page.goto(f"/versions/{later}/publish/")
    classes = page.get_by_role("rowheader")
    expect(classes).to_have_text(["Algebra 1", "Drawing 1"])
    page.get_by_label("Note").fill("Algebra moves to Wednesday.")
    page.get_by_label("For", exact=True).select_option(label="Art, year 1 (1)")
    expect(classes).to_have_text(["Drawing 1"])
    assert serious_faults(page) == []
    click(page, "Publish", "button")
    expect(page.get_by_role("heading", name="Release 2 Published")).to_be_visible()
    expect(page.get_by_text("Algebra moves to Wednesday.")).to_be_visible()

    click(page, "Releases")
    expect(classes).to_have_text(["Release 2 Published", "Release 1"])
    assert serious_faults(page) == []
    click(page, "Restore release 1")
    click(page, "Restore", "button")
    expect(page.get_by_role("heading", name="Release 3 Published")).to_be_visible()
    expect(page.get_by_role("row", name="Algebra 1").get_by_role("cell").last).to_contain_text(
        "Mon"
    )
