"""Terms that lack what most have, from the editor to the students' pages."""

from dataclasses import replace
from pathlib import Path

import pytest
from icalendar import Calendar

import solver
from tests.students import school
from tests.students.school import address_on
from timetabling.domain.problems import build_problem
from timetabling.domain.releases.publishing import publish_timetable
from timetabling.exchange import import_term
from timetabling.models import Term

GRID = Path(__file__).parents[2] / "fixtures" / "small.ctt"


def emptied():
    term = import_term(school.files(), "Empty").timetables[0].term
    for rows in (term.students, term.classes, term.offerings, term.rooms, term.instructors):
        rows.all().delete()


def grid():
    import_term([(GRID.name, GRID.read_bytes())], "Grid")


def bare():
    """One class has no room, and none has a course."""
    roomless = replace(school.PROBLEM.classes[0], rooms=(), room_count=0)
    problem = replace(school.PROBLEM, classes=(roomless, *school.PROBLEM.classes[1:]))
    import_term([("bare.xml", solver.write_problem(problem, "itc2019"))], "Bare")
    Term.objects.get().classes.update(subpart=None, parent=None)


@pytest.mark.parametrize("make", [emptied, grid, bare])
def test_it_can_be_edited_published_and_read(make, db, clock, admin_client, client):
    make()
    term = Term.objects.get()
    built = build_problem(term)
    version = built.save(solver.Timetable((None,) * len(built.class_ids), ()))
    editor = f"/api/versions/{version.pk}/editor/"

    def get(visitor, address, **query):
        response = visitor.get(address, query, follow=True)
        assert response.status_code == 200, address
        return response

    publish_timetable(version, accept_faults=True)
    tray = get(admin_client, editor).json()["tray"][:2]
    for revision, item in enumerate(tray):
        one = f"{editor}classes/{item['id']}/"
        best = get(admin_client, f"{one}options/").json()["options"][0]
        for tab in ("", "suggestions/", "students/"):
            get(admin_client, one + tab)
        steps = [{"class": item["id"], "time": best["time"]["key"]}]
        asked = {"revision": revision, "steps": steps, "override": True}
        assert admin_client.post(f"{editor}apply/", asked, "application/json").status_code == 200
    release = publish_timetable(version, accept_faults=True)
    assert release.changes.count() == len(tray)

    get(admin_client, f"/versions/{version.pk}/week/")
    base = f"/timetables/{term.pk}/"
    for page in ("", "changes/", "pick/"):
        get(client, base + page)
    for subject in {one.kind: one for one in release.subjects.reverse()}.values():
        page = f"{base}{subject.kind}/{subject.ref}/"
        for query in ({}, {"view": "print"}, {"file": "xlsx"}):
            get(client, page, **query)
        get(client, f"{base}pick/", add=f"{subject.kind}:{subject.ref}")
        address = address_on(get(client, f"{page}calendar/"))
        assert Calendar.from_ical(get(client, address).content).subcomponents
