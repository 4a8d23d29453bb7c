"""Every route, as every kind of visitor. A new route is walked without being listed here."""

import re

import pytest
from django.urls import URLResolver, get_resolver

from tests import college
from tests.curricula import double_major
from timetabling.domain.checks.diagnosing import start_diagnosis
from timetabling.domain.enrolling import start_enrolling
from timetabling.domain.publishing import publish_timetable
from timetabling.domain.reports import report_of
from timetabling.domain.solving import start_solve
from timetabling.exchange.spreadsheets.jobs import start_import

PUBLIC = ("healthz", "sign-in/", "timetables/", "api/timetables/")
OWN_ACCOUNT = ("sign-in/", "sign-out/", "account/", "api/token/")
CHANGES = (
    *("upload/", "delete/", "withdraw/", "solve/", "stop/", "publish/", "rename/", "pin/"),
    *("new/", "/load/", "weigh/", "generate/", "duplicate/", "check/", "diagnose/", "apply/"),
)
WRITES = ("post", "put", "patch", "delete")


def all_routes(patterns, prefix=""):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from all_routes(pattern.url_patterns, prefix + str(pattern.pattern))
        else:
            yield prefix + str(pattern.pattern)


ROUTES = list(all_routes(get_resolver().url_patterns))


@pytest.fixture
def addresses(draft):
    """A working address for each route."""
    combination = double_major(draft.term, name=college.INSTRUCTOR)
    publish_timetable(draft)
    job, report = start_solve(draft.term), report_of(draft)
    room = report.subjects.get(name="Aula").ref

    owners = {
        "solves": job,
        "versions": draft,
        "curricula": combination.first.curriculum,
        "combinations": combination,
        "generations": start_enrolling(draft.term),
        "diagnoses": start_diagnosis(draft.term),
        "classes": draft.term.classes.first(),
        "imports": start_import([("rooms.csv", b"code,seats\nNew,9")], draft.term),
    }

    def address(route):
        owner = owners.get(route.removeprefix("api/").split("/")[0], draft.term)
        ref = report.entries.first().ref if "classes/" in route else room
        values = {"pk": owner.pk, "term": owner.pk, "kind": "room", "ref": ref, "class_id": ref}
        path = re.sub(r"<\w+:(\w+)>", lambda match: str(values[match[1]]), route)
        return f"/{path}?kind=room&subject={room}&term={draft.term_id}"

    return {route: address(route) for route in ROUTES}


def test_only_published_timetables_need_no_sign_in(client, addresses):
    for route, address in addresses.items():
        if route.startswith(PUBLIC):
            response = client.get(address)
            assert response.status_code == 200, route
            assert not any(name in response.text for name in college.STUDENT_NAMES)
            continue
        for method in ("get", *WRITES):
            response = getattr(client, method)(address)
            assert response.status_code == 401 or response.url.startswith("/sign-in/"), route


def test_viewers_can_look_but_not_change(viewer_client, addresses):
    for route, address in addresses.items():
        if route.startswith(OWN_ACCOUNT + PUBLIC):
            continue
        changes = route.endswith(CHANGES) or route == "api/imports/"
        if changes or (route.startswith("api/") and route not in ("api/schema/", "api/docs/")):
            for method in WRITES:
                assert getattr(viewer_client, method)(address).status_code == 403, route
        if not changes:
            assert viewer_client.get(address, follow=True).status_code == 200, route


def test_pages_hold_no_inline_code_and_names_stay_text(admin_client, addresses):
    for route, address in addresses.items():
        response = admin_client.get(address, follow=True)
        assert response.status_code in (200, 405), route
        assert response["Content-Security-Policy"].startswith("default-src 'self';")
        if response["Content-Type"].startswith("text/html"):
            inline = r"<style|<script(?![^>]* src=\"/)|<[^>]* (style|on\w+)=\""
            assert not re.search(inline, response.text), route
            assert college.INSTRUCTOR not in response.text, route


def test_what_does_not_exist_is_not_found(admin_client, addresses):
    for route, address in addresses.items():
        if "<" in route:
            for missing in ("999999", "9" * 30):
                response = admin_client.get(re.sub(r"/\d+/", f"/{missing}/", address))
                assert response.status_code in (404, 405), route


def test_no_student_has_a_public_week(client, draft):
    publish_timetable(draft)
    term, student = draft.term_id, draft.term.students.first().pk
    assert client.get(f"/timetables/{term}/student/{student}/").status_code == 404
    week = client.get(f"/api/timetables/{term}/week/?kind=student&subject={student}")
    assert week.status_code == 404
    assert client.get(f"/api/timetables/{term}/subjects/?q=zoe").json()["count"] == 0


def test_guessing_a_password_locks_the_sign_in(client, admin_user):
    for _ in range(5):
        client.post("/sign-in/", {"username": "admin", "password": "wrong"})
    response = client.post("/sign-in/", {"username": "admin", "password": "password"})
    assert response.status_code == 429
    assert "Too many failed sign-ins" in response.text
