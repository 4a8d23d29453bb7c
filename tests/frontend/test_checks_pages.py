import pytest

from tests import factories as f
from timetabling.domain.checks import findings

PART = {"HX-Request": "true"}


@pytest.fixture
def klass(db):
    term = f.make_term()
    f.make_room(term, "Aula", 100)
    return f.make_lecture(term, "<i>BIO</i>", limit=120)


def test_the_home_page_runs_the_checks_only_once_it_has_loaded(admin_client, klass, monkeypatch):
    home = f"/terms/{klass.term_id}/"
    checked = admin_client.get(home, headers=PART).text
    assert "Fix 1 error in the data" in checked
    assert "1 error prevents a full timetable" in checked
    monkeypatch.delattr(findings, "read_if_changed")
    assert "Checking the data" in admin_client.get(home).text


def test_a_finding_links_to_its_class(admin_client, klass):
    page, address = (
        admin_client.get(f"/terms/{klass.term_id}/checks/").text,
        f"/classes/{klass.pk}/",
    )
    assert f'href="{address}">&lt;i&gt;BIO' in page
    assert "<i>" not in page
    assert (
        "1 excluded: It needs 120 seats"
        in admin_client.get(f"{address}?options", headers=PART).text
    )
    assert "Add a larger room, lower its limit" in admin_client.get(address, headers=PART).text


def test_the_api_gives_the_same(admin_client, klass):
    def results(path):
        return admin_client.get(f"/api/terms/{klass.term_id}/{path}").json()["results"]

    (fault,) = results("checks/")
    assert (fault["check"], fault["error"], fault["classes"][0]["id"]) == ("rooms", True, klass.pk)
    assert results(f"checks/?class_id={klass.pk + 1}") == []
    assert {step["key"]: step["status"] for step in results("checklist/")}["checks"] == "error"
    profile = admin_client.get(f"/api/classes/{klass.pk}/profile/").json()
    assert (len(profile["times"]), profile["rooms"]) == (4, [])
    assert profile["excluded_rooms"][0]["names"] == ["Aula (100 seats)"]


def test_data_that_makes_no_problem_is_a_finding(admin_client, klass):
    klass.parent = klass
    klass.save()
    assert (
        "is its own ancestor"
        in admin_client.get(f"/classes/{klass.pk}/?options", headers=PART).text
    )
