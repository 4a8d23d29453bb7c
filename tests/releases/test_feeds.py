import gzip
from dataclasses import replace
from datetime import date

import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from icalendar import Calendar

from solver import Placement
from tests import college
from tests.college import AULA, MONDAY, TUESDAY, WEDNESDAY, at
from tests.curricula import double_major
from timetabling.domain.feeds.links import feed_path, link_path, make_link, renew_link, revoke_link
from timetabling.domain.feeds.selections import delete_selection, save_selection
from timetabling.domain.releases.publishing import publish_timetable, restore_release
from timetabling.domain.visibility import visible_releases
from timetabling.exchange import import_term

NOBODY = AnonymousUser()


def events(client, address):
    response = client.get(address)
    assert response["Content-Type"] == "text/calendar; charset=utf-8"
    assert all(len(line) <= 75 for line in response.content.split(b"\r\n"))
    return Calendar.from_ical(response.content).events


def address_of(release, name):
    return feed_path(release, NOBODY, release.subjects.get(name=name))


def names(found):
    return sorted({event["summary"].split()[0] for event in found})


def times(found):
    return [f"{event.start:%d %b %H:%M}-{event.end:%H:%M %Z}" for event in found]


def test_one_event_for_each_real_meeting(term, republish, client):
    term.holidays.create(name="Closed", starts_on=date(2027, 3, 24), ends_on=date(2027, 3, 24))
    twice = replace(at(MONDAY | WEDNESDAY | 64, 9), break_minutes=10)
    release = republish(algebra=Placement(twice, (AULA,)), biology=None)
    assert times(events(client, address_of(release, "Algebra"))) == [
        "22 Mar 08:00-08:50 UTC",
        "28 Mar 07:00-07:50 UTC",  # the day on which the clocks go forward
        "29 Mar 07:00-07:50 UTC",
        "31 Mar 07:00-07:50 UTC",
        "04 Apr 07:00-07:50 UTC",
    ]
    assert times(events(client, address_of(release, "Etching"))) == ["30 Mar 07:00-08:00 UTC"]
    assert events(client, address_of(release, "Biology")) == []


def test_every_kind_of_subject_has_a_feed(term, draft, client):
    double_major(term)
    release = publish_timetable(draft)
    found = {
        s.kind: names(events(client, feed_path(release, NOBODY, s))) for s in release.subjects.all()
    }
    assert found == {
        "classification": ["Biology", "Chemistry"],
        "combination": ["Biology", "Chemistry", "Drawing", "Etching"],
        "cohort": ["Drawing", "Etching"],
        "room": ["Biology"],
        "instructor": ["Algebra"],
        "course": ["Etching"],
    }
    student = term.students.first().pk
    assert client.get(f"/timetables/{term.pk}/student/{student}/calendar.ics").status_code == 404


def test_uids_survive_a_move_and_a_restore_and_never_collide(first, republish, client):
    address = address_of(first, "Algebra")
    issues = [events(client, address)]
    republish(algebra=Placement(at(TUESDAY, 14), (college.LAB_2,)))
    issues.append(events(client, address))
    restore_release(first)
    issues.append(events(client, address))
    uids = [[event.uid for event in issue] for issue in issues]
    assert uids[0] == uids[1] == uids[2]
    assert len(set(uids[0])) == 2
    assert [(i[0].sequence, i[0]["location"]) for i in issues] == [
        (0, "Aula"),
        (1, "Lab 2"),
        (2, "Aula"),
    ]
    assert issues[0][0].DTSTAMP <= issues[1][0].DTSTAMP
    files = [("college.xml", college.problem_file()), ("draft.xml", college.draft_file())]
    other = publish_timetable(import_term(files, "Twin").timetables[0])
    assert other.series != first.series
    assert str(other.series) in events(client, address_of(other, "Algebra"))[0].uid


def test_names_stay_text(term, republish, client):
    term.rooms.filter(name="Aula").update(name="Síň; a,b\\North\r\nEND:VEVENT\x07" + "ž" * 60)
    event, _ = events(client, address_of(republish(), "Algebra"))
    assert event["location"] == "Síň; a,b\\North END:VEVENT " + "ž" * 60
    assert event["description"] == f"Algebra\n{college.INSTRUCTOR}"


def test_an_unchanged_feed_is_not_sent_again(first, term, client, django_assert_num_queries):
    address = address_of(first, "Lab 10")
    held = {"If-None-Match": client.get(address)["ETag"]}
    with django_assert_num_queries(2):
        assert client.get(address, headers=held).status_code == 304
        assert client.get(address).status_code == 200
    term.rooms.filter(name="Lab 10").delete()
    publish_timetable(first.version, accept_faults=True)
    assert client.get(address, headers=held).status_code == 200
    assert events(client, address) == []


@pytest.mark.parametrize(
    ("role", "own"), [("student", ["Algebra", "Biology"]), ("instructor", ["Algebra"])]
)
def test_an_own_link_can_be_renewed_and_stops_with_its_account(first, client, client_as, role, own):
    owner, other = client_as(role, code="1"), client_as("student", code="2")
    link = owner.post("/api/feed-links/", {"term": first.term_id}).json()
    assert names(events(client, link["address"])) == own
    assert "private" in client.get(link["address"])["Cache-Control"]
    assert other.post(f"/api/feed-links/{link['id']}/renew/").status_code == 404
    assert link["address"] in owner.get("/me/calendars/").text
    owner.post("/me/calendars/", {"secret": owner.user.feed_links.get().secret, "renew": ""})
    assert client.get(link["address"]).status_code == 404
    address = feed_path(first, owner.user)
    assert names(events(client, address)) == own
    owner.user.is_active = False
    owner.user.save()
    assert client.get(address).status_code == 404


def test_a_selection_has_a_revocable_link_that_follows_its_edits(first, term, client, client_as):
    ids = dict(term.classes.values_list("code", "pk"))
    selection = save_selection(first, NOBODY, courses=[], classes=[ids["2"], 10**30])
    assert feed_path(first, NOBODY, selection) is None
    old = link_path(make_link(first, NOBODY, selection))
    assert names(events(client, old)) == ["Biology"]
    save_selection(first, NOBODY, courses=[], classes=[ids["4"]], selection=selection)
    assert names(events(client, old)) == ["Drawing"]
    new = link_path(renew_link(first, NOBODY, selection))
    assert [client.get(address).status_code for address in (old, new)] == [404, 200]
    revoke_link(first, NOBODY, selection)
    assert client.get(new).status_code == 404
    with pytest.raises(PermissionDenied):
        delete_selection(
            NOBODY, save_selection(first, client_as("guest").user, courses=[], classes=[])
        )


def test_behind_sign_in_feeds_work_by_an_accounts_link_alone(
    first, term, client, client_as, admin_client
):
    aula, guest = first.subjects.get(name="Aula"), client_as("guest")
    plain = feed_path(first, NOBODY, aula)
    anonymous = make_link(first, NOBODY, save_selection(first, NOBODY, courses=[], classes=[]))
    admin_client.patch(
        f"/api/terms/{term.pk}/settings/", {"requires_sign_in": True}, "application/json"
    )
    assert (list(visible_releases(NOBODY)), list(visible_releases(guest.user))) == ([], [first])
    assert client.get(plain).url.startswith("/sign-in/")
    assert "private" in guest.get(plain)["Cache-Control"]
    assert client.get(link_path(anonymous)).status_code == 404
    body = {"term": term.pk, "kind": "room", "subject": aula.ref}
    assert client.post("/api/feed-links/", body).status_code == 401
    link = guest.post("/api/feed-links/", body).json()
    assert names(events(client, link["address"])) == ["Algebra", "Drawing", "Etching"]
    assert guest.delete(f"/api/feed-links/{link['id']}/").status_code == 204
    assert client.get(link["address"]).status_code == 404


def test_a_feed_is_escaped_text_and_is_packed_on_request(first, client):
    address = address_of(first, "Aula")
    plain, packed = client.get(address), client.get(address, headers={"Accept-Encoding": "gzip"})
    assert f"\r\nNAME:Aula\\, {first.title}\r\n" in plain.text
    assert "METHOD" not in plain.text
    assert gzip.decompress(packed.content) == plain.content
    assert "Accept-Encoding" in packed["Vary"]
