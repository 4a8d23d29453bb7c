"""Single sign-on, a mailed reset and the API's docs, under the content security policy."""

import re
from email import message_from_bytes, policy

import pytest
from playwright.sync_api import expect

from tests.browser.axe import serious_faults
from tests.processes import wait_until
from tests.server import serving
from tests.signin.provider import Provider

SITE = "https://timetable.example.edu"


@pytest.fixture(scope="module")
def provider():
    provider = Provider()
    yield provider
    provider.stop()


@pytest.fixture(scope="module")
def server(browser, provider, tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    variables = {f"TERMPLAN_{name}": value for name, value in provider.settings.items()}
    variables |= {"EMAIL_URL": f"filemail:///{folder}/mail", "no_proxy": "127.0.0.1"}
    variables |= {"TERMPLAN_MAIL_FROM": "timetable@example.edu", "TERMPLAN_SITE_URL": SITE}
    with serving(folder, **variables) as running:
        provider.redirects = (SITE, running.url)  # what a proxy would do
        yield running


def mailed_link(server, kind):
    def find():
        for path in (server.log.parent / "mail").glob("*"):
            text = message_from_bytes(path.read_bytes(), policy=policy.default).get_content()
            if found := re.search(rf"{SITE}(/{kind}/\S+/)\n", text):
                return found[1]

    return wait_until(find)


def continue_with_provider(page):
    page.get_by_role("link", name="Continue with University sign-in").click()
    page.get_by_role("link", name="Allow").click()


@pytest.mark.slow
def test_an_admin_links_their_account_and_comes_back_by_it(page, provider, server):
    provider.claims = {"sub": "1"}
    page.get_by_role("link", name="admin").click()
    page.get_by_label("Your Termplan password").fill(server.password)
    page.get_by_role("button", name="Link my account").click()
    continue_with_provider(page)
    page.get_by_role("button", name="Sign out").click()
    page.goto("/audit/")
    faults = serious_faults(page)
    continue_with_provider(page)
    page.get_by_label("Search").fill("owner")
    expect(page.locator("tbody tr")).to_have_text([re.compile("Linked single sign-on")])
    assert faults + serious_faults(page) == []
    page.goto("/api/docs/")
    page.locator("#operations-tag-audit").click()
    page.get_by_text("Search the audit log").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("by its owner")


@pytest.mark.slow
def test_a_worker_mails_the_invitation_and_a_reset_link(open_page, server):
    server.api("/api/people/", {"username": "pat", "role": "guest", "email": "pat@example.edu"})
    mailed_link(server, "welcome")
    page = open_page()
    page.goto("/sign-in/")
    page.get_by_role("link", name="Forgot your password?").click()
    page.get_by_label("Username or email").fill("pat")
    page.get_by_role("button", name="Mail me a link").click()
    page.goto(mailed_link(server, "reset"))
    for field in page.locator("[type=password]").all():
        field.fill("plum-kettle-9")
    page.get_by_role("button", name="Save and sign in").click()
    expect(page.get_by_role("status")).to_contain_text("Your password is set")
