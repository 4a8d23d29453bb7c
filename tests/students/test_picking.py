import pytest

from tests.curricula import curriculum
from tests.students.school import address_on
from timetabling.domain.releases.publishing import publish_timetable
from timetabling.models import Class, Selection


def names(rows):
    return {row["name"] for row in rows}


@pytest.fixture
def tried(site, client):
    def picks(*classes, **more):
        asked = {"classes": [site.classes[name] for name in classes], **more}
        return client.get(f"/api{site.url}picks/", asked).json()

    return picks


def test_a_programme_brings_its_compulsory_courses_without_a_clash(site, tried):
    picks = tried(programmes=f"classification:{site.year}")
    assert names(picks["classes"]) == {"Maths", "Physics B", "Lab B1"}
    art = picks["offers"][-1]
    assert (art["role"], art["chosen"], art["fits"]) == ("elective", False, False)


def test_sections_keep_to_parents_and_to_one_configuration(tried):
    assert names(tried("Lab B2")["classes"]) == {"Physics B", "Lab B2"}
    assert names(tried("Physics A", "Lab B2")["classes"]) == {"Physics A", "Lab A1"}
    assert names(tried("Reading")["classes"]) == {"Reading"}
    assert names(tried("Reading", "Lab A2")["classes"]) == {"Physics A", "Lab A2"}


def test_clashes_have_real_dates_and_a_way_out(tried):
    picks = tried("Maths", "Physics A", "Art")
    dates = sorted(clash["dates"] for clash in picks["clashes"])
    assert dates == [["2027-03-22", "2027-04-05"], ["2027-03-31"]]
    assert names(picks["suggestion"]) == {"Maths", "Physics B", "Lab B1", "Art"}
    assert tried("Maths", "Art")["suggestion"] is None


def test_the_api_names_what_it_does_not_know(site, client):
    answer = client.post(f"/api{site.url}selections/", {"courses": [0], "programmes": ["x"]})
    assert (answer.status_code, answer.json().keys()) == (400, {"courses", "programmes"})


def test_too_many_courses_lose_only_the_last(site, client, monkeypatch):
    monkeypatch.setattr("timetabling.domain.students.picks.MOST_COURSES", 1)
    form = {"course": list(site.courses.values()), "class": site.classes["Lab A2"]}
    page = client.post(f"{site.url}pick/", form, follow=True).text
    assert "at most" in page
    assert f'value="{site.classes["Lab A2"]}" selected' in page


def test_a_kept_link_survives_releases_and_says_what_changed(site, client):
    physics = site.courses["Physics"]
    form = {"course": physics, "class": site.classes["Lab B2"], "do": "save"}
    link = client.post(f"{site.url}pick/", form)["Location"]
    assert client.get(link)["Cache-Control"] == "private, no-cache"
    site.publish(late=["Physics B", "Maths"])
    assert "1 change since you saved this" in client.get(link).text

    version = site.term.releases.first().version
    Class.objects.filter(name="Lab B2").delete()
    publish_timetable(version, accept_faults=True)
    page = client.get(link).text
    assert "Cancelled" in page
    assert "pick them again: Physics" in page
    client.post(f"{link}edit/", {"picked": 1, "course": physics, f"way-{physics}": 1, "do": "save"})
    page = client.get(link).text
    assert "Reading" in page
    assert "since you saved" not in page


def test_an_accounts_selection_is_only_copied_by_others(site, client, client_as):
    owner, wish = client_as("guest"), {"classes": [site.classes["Art"]]}
    kept = owner.post(f"/api{site.url}selections/", wish).json()
    assert "Change my picks" in owner.get(kept["page"]).text
    assert "Make my own copy" in client.get(kept["page"]).text
    assert kept["page"] in owner.get("/me/").text
    assert client.post(f"{kept['page']}edit/", {"do": "save"})["Location"] != kept["page"]
    address = f"/api{site.url}selections/{kept['key']}/"
    assert client.delete(address).status_code == 403
    assert owner.delete(address).status_code == 204
    assert client.get(kept["page"]).status_code == 404
    assert Selection.objects.count() == 1


def test_a_personal_calendar_is_renewed_and_revoked(site, client, client_as):
    student, page = client_as("student", code="7"), f"/me/{site.term.pk}/calendar/"
    first, second = (
        address_on(student.post(page, {"do": action}, follow=True)) for action in ("make", "renew")
    )
    assert client.get(first).status_code == 404
    assert "Lab B1" in client.get(second).text
    student.post(page, {"do": "revoke"})
    assert client.get(second).status_code == 404


def test_a_term_keeps_only_so_many_selections(site, client, client_as, monkeypatch):
    for name in ("MOST_ANONYMOUS", "MOST_PER_ACCOUNT"):
        monkeypatch.setattr(f"timetabling.domain.feeds.selections.{name}", 1)
    address, wish = f"/api{site.url}selections/", {"classes": [site.classes["Art"]]}
    for visitor in (client, client_as("guest"), client_as("guest")):
        key = visitor.post(address, wish).json()["key"]
        assert visitor.post(address, wish).status_code == 400
        assert visitor.put(f"{address}{key}/", wish, "application/json").status_code == 200
    form = {"course": site.courses["Physics"], "class": site.classes["Lab B2"], "do": "save"}
    page = client.post(f"{site.url}pick/", form, follow=True).text
    assert "bookmark this page" in page
    assert f'value="{site.classes["Lab B2"]}" selected' in page
    assert Selection.objects.count() == 3


def test_a_year_without_classes_is_not_offered(site, client):
    curriculum(site.term, code="NEW", name="Newly planned")
    site.publish()
    found = client.get(f"/api{site.url}subjects/", {"kind": "classification"}).json()
    assert [one["id"] for one in found["results"]] == [site.year]


def test_one_network_saves_only_so_many_a_day(site, client, client_as, settings, clock):
    settings.ANONYMOUS_SAVES = 2
    address, wish = f"/api{site.url}selections/", {"classes": [site.classes["Art"]]}

    def saves(visitor=client, network="192.0.2.1"):
        return visitor.post(address, wish, REMOTE_ADDR=network).status_code == 201

    assert [saves(), saves(), saves()] == [True, True, False]
    form = {"course": site.courses["Physics"], "do": "save"}
    page = client.post(f"{site.url}pick/", form, follow=True, REMOTE_ADDR="192.0.2.1").text
    assert "saved from your network today" in page
    assert saves(network="192.0.2.2") and saves(client_as("guest"))
    clock("2027-03-21 12:00")
    assert saves()
    calendar = f"{site.url}personal/{Selection.objects.first().key}/calendar/"
    for action in ("make", "make", "renew", "make"):
        client.post(calendar, {"do": action})
    assert site.term.feed_links.count() == 1
