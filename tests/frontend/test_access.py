"""Every route, as every kind of visitor. A new route is walked without being listed here.

tests/access/policy.py says who may do what, and tests/access/samples.py what to send.
"""

import re

import pytest

from tests import college
from tests.access import policy
from tests.access.samples import SECRET, Samples
from tests.access.walking import attempt, is_refusal, routes

# To save time, these are tried only where the visitor with more rights was let in.
LESSER = {"onlooker": "rival", "colleague": "instructor", "guest": "student"}
INLINE_CODE = re.compile(
    r"<style|<script(?![^>]* (src=\"/|type=\"application/json))|<[^>]* (style|on\w+)=\""
)


@pytest.fixture
def samples(draft, settings, admin_user):
    settings.SESSION_ENGINE = "django.contrib.sessions.backends.signed_cookies"  # a query less
    return Samples(draft)


@pytest.fixture
def visitors(samples, client, admin_client, client_as, monkeypatch):
    # Making the schema takes a second, and is tested with the API.
    monkeypatch.setattr(
        "drf_spectacular.generators.SchemaGenerator.get_schema", lambda *_, **__: {}
    )
    return {
        "admin": admin_client,
        "planner": client_as("planner", departments=["M", "M2"]),
        "rival": client_as("planner", departments=["S"]),
        "onlooker": client_as("planner"),
        "instructor": client_as("instructor", code="1"),
        "colleague": client_as("instructor", code="3"),
        "student": client_as("student", code="1"),
        "guest": client_as("guest"),
        "anonymous": client,
    }


def walk(visitors, method, address, body=None):
    outcomes = {}
    for who, client in visitors.items():
        if who not in LESSER or not is_refusal(outcomes[LESSER[who]][0]):
            outcomes[who] = attempt(client, method, address, body)
    return outcomes


def faults_of_reading(route, who, response):
    if who not in policy.readers(route):
        if not is_refusal(response):
            yield f"is let in, with {response.status_code}"
    elif policy.is_one_of(policy.CONVERSIONS, route):
        if response.status_code != (400 if route.startswith("api/") else 200):
            yield f"gets {response.status_code}"
    elif response.status_code not in (200, 405):
        may_be_refused = policy.is_one_of(policy.FORMS, route) and who not in policy.writers(route)
        if not (may_be_refused and response.status_code == 403):
            yield f"gets {response.status_code}"
    text = response.content.decode(errors="replace")
    if who not in policy.STAFF and any(word in text for word in (*college.STUDENT_NAMES, SECRET)):
        yield "sees a student, or what is not published"
    if not response["Content-Security-Policy"].startswith("default-src 'self';"):
        yield "gets no content security policy"
    is_page = response.get("Content-Type", "").startswith("text/html")
    if is_page and (INLINE_CODE.search(text) or college.INSTRUCTOR in text):
        yield "gets inline code, or a name as markup"


def test_each_visitor_reads_what_their_role_may(samples, visitors):
    faults = []
    del visitors["onlooker"]  # who reads as the rival does
    for route, template in ((route, path) for route, path, methods in routes() if "get" in methods):
        outcomes = walk(visitors, "get", samples.address(template))
        for who, (response, changed) in outcomes.items():
            found = [*faults_of_reading(route, who, response), *(f"changes {t}" for t in changed)]
            faults += [f"GET {route}: {who} {fault}" for fault in found]
    assert not faults, "\n".join(faults)


def faults_of_writing(route, outcomes):
    """A write that is not refused outright must change nothing, where an admin's does."""
    works = bool(outcomes["admin"][1])
    for who, (response, changed) in outcomes.items():
        status = response.status_code
        if status >= 500:
            yield f"{who} gets {status}"
        elif who in policy.writers(route):
            if (works and not changed) or (who == "admin" and status == 403):
                yield f"{who} is kept out, with {status}"
        elif changed:
            yield f"{who} changes {', '.join(sorted(changed))}"
        elif is_refusal(response) or status == 405 or policy.is_one_of(policy.PUBLIC, route):
            continue
        elif who not in policy.readers(route):
            yield f"{who} is let in, with {status}"
        elif not (works or policy.is_one_of(policy.PREVIEWS, route)):
            yield f"{who} is let in, and the sample body writes nothing: add to make_extras"


def test_each_visitor_writes_what_their_role_may(samples, visitors):
    faults = []
    for route, template, methods in routes():
        address = samples.address(template, writing=True)
        for method in (method for method in methods if method != "get"):
            body = samples.body(route, address, visitors["admin"]) if samples.covers(route) else {}
            outcomes = walk(visitors, method, address, body)
            faults += [f"{method.upper()} {route}: {f}" for f in faults_of_writing(route, outcomes)]
    assert not faults, "\n".join(faults)


def test_what_does_not_exist_is_not_found(visitors, samples):
    for route, template, methods in routes():
        if "get" in methods and "{pk}" in template:
            for missing in ("999999", "9" * 30):
                address = re.sub(r"/\d+/", f"/{missing}/", samples.address(template))
                assert visitors["admin"].get(address).status_code in (404, 405), route


def test_no_student_has_a_public_week(visitors, samples):
    term, student = samples.ids["terms"], samples.ids["students"]
    for client in (visitors[who] for who in ("anonymous", "student", "instructor")):
        assert client.get(f"/timetables/{term}/student/{student}/").status_code == 404
        week = client.get(f"/api/timetables/{term}/week/?kind=student&subject={student}")
        assert week.status_code == 404
        assert client.get(f"/api/timetables/{term}/subjects/?q=zoe").json()["count"] == 0
