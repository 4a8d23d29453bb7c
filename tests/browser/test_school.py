"""A school's way from its forms to a pupil's timetable."""

from playwright.sync_api import expect

from tests.browser.test_journey import LONG, PHONE, click, publish


def add_lessons(page, group, subject, periods, split=""):
    for box in page.get_by_role("group", name="Group").get_by_role("checkbox").all():
        box.uncheck()
    page.get_by_role("checkbox", name=group, exact=True).check()
    page.get_by_label("Subject").fill(subject)
    page.get_by_label("Periods a week").fill(str(periods))
    page.get_by_label("As", exact=True).fill(split)
    click(page, "Add the lessons", "button")
    expect(page.get_by_role("rowheader", name=subject)).to_be_visible()


def test_from_bell_times_to_a_pupils_week(page, open_page):
    page.goto("/terms/new/")
    page.get_by_label("Name", exact=True).fill("Hill School")
    click(page, "Create term", "button")
    click(page, "School")
    page.get_by_label("Periods", exact=True).fill("8:00-8:45\n8:50-9:35\n9:55-10:40")
    click(page, "Save the bell times", "button")

    page.get_by_label("Names").fill("7A, 7B")
    click(page, "Add base groups", "button")
    page.get_by_label("Names").nth(1).fill("French, German")
    click(page, "Add optional groups", "button")
    click(page, "3. Overlaps")
    page.get_by_label("French, 7A").focus()
    for key in ("Space", "Shift+ArrowRight", "Shift+ArrowDown", "Shift+ArrowLeft"):
        page.keyboard.press(key)
    click(page, "Save the overlaps", "button")
    expect(page.get_by_text("The overlaps have been saved")).to_be_visible()
    expect(page.locator(".matrix :checked")).to_have_count(4)

    click(page, "4. Lessons")
    add_lessons(page, "7A", "Maths", 4, "2+1+1")
    add_lessons(page, "French", "French", 1)
    add_lessons(page, "German", "German", 1)
    click(page, "5. Rules")
    rule = page.locator("#late_start")
    rule.get_by_text("Set for some groups").click()
    rule.get_by_label("7A").check()
    rule.get_by_label("From period").fill("2")
    rule.get_by_label("How strongly").select_option(label="Required")
    click(rule, "Set", "button")
    expect(rule).to_contain_text("Start in period 2 or later")

    click(page, "Check and solve")
    page.get_by_label("Time limit in seconds").fill("2")
    click(page, "Solve", "button")
    expect(page.get_by_text("Every class is placed")).to_be_visible(timeout=LONG)
    click(page, "Review")
    publish(page)

    pupil = open_page(viewport=PHONE)
    pupil.goto("/timetables/")
    pupil.get_by_role("link", name="Hill School").click()
    pupil.get_by_role("link", name="7A").first.click()
    week = pupil.locator("main")
    for words in ("Maths 7A", "French", "German", "Elective", "10:40"):
        expect(week).to_contain_text(words)
    expect(week).not_to_contain_text("8:45")
