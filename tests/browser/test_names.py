"""Scripts that build the page leave names as text."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

import solver
from tests import college

MARKUP = """<x-tag>" x-attr="' x-attr='</script>"""


def marked(parts):
    return tuple(replace(part, name=f"{part.name} {MARKUP}") for part in parts)


def expect_text_in(page, selector):
    expect(page.locator(selector).filter(has_text="<x-tag>").first).to_be_visible()
    expect(page.locator("x-tag, [x-attr]")).to_have_count(0)


@pytest.mark.slow
def test_the_editor_and_a_curriculum(page, server):
    parts = ("classes", "rooms", "courses", "instructors", "cohorts", "students")
    problem = replace(college.PROBLEM, **{p: marked(getattr(college.PROBLEM, p)) for p in parts})
    draft = solver.write_solution(problem, college.draft_with(etching=None), "itc2019")
    files = enumerate((college.problem_file(problem), draft))
    page.goto("/terms/upload/")
    page.get_by_label("File", exact=True).set_input_files(
        [{"name": f"{n} <x-tag>.xml", "mimeType": "text/xml", "buffer": f} for n, f in files]
    )
    page.get_by_label("Name of the term").fill(MARKUP)
    page.get_by_label("Name of the term").press("Enter")
    expect_text_in(page, "h1")
    (version,) = server.api("/api/versions/")["results"]

    page.goto(f"/versions/{version['id']}/editor/")
    expect_text_in(page, ".lesson")
    box = page.get_by_role("combobox", name="Find a week or a class")
    box.fill("Aula")
    expect(page.locator("#found li")).to_contain_text(["Aula"])
    expect_text_in(page, "#found li")
    box.press("Enter")
    expect(page.locator(".sheet:not(.all-rooms)")).to_be_visible()
    page.locator(".lesson[aria-label^='Algebra']").hover()
    page.mouse.down()
    page.locator(".ruler").hover()
    page.locator(".cell[aria-label^='Wed 9:00']").hover()
    expect_text_in(page, "#tip")
    page.mouse.up()
    page.locator("#outcome summary").first.click()
    expect_text_in(page, "#outcome")

    rows = [{"code": code, "demands": ["50%"], "one_of": [MARKUP]} for code in ("1", MARKUP)]
    body = {"term": version["term"], "code": MARKUP, "name": MARKUP, "courses": rows}
    body["classifications"] = [{"code": MARKUP, "requested": 4}]
    page.goto(f"/curricula/{server.api('/api/curricula/', body)['id']}/")
    expect_text_in(page, "#courses [role=gridcell]")
    expect_text_in(page, "#enrollment")
