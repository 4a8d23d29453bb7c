from frontend.views.public import showing
from timetabling.domain.releases.publishing import publish_timetable
from timetabling.serving.store import store

EDITS = {
    "nothing": lambda term: None,
    "room": lambda term: term.rooms.update(name="Renamed", capacity=999),
    "course": lambda term: term.offerings.filter(name="Fine art").update(name="Painting"),
    "role": lambda term: term.curricula.get().courses.update(role="optional"),
    "holiday": lambda term: term.holidays.update(name="<u>Closed"),
    "title": lambda term: type(term).objects.update(name="Summer"),
    "instructor": lambda term: term.instructors.update(name="<u>Else"),
}


def test_a_page_carried_over_is_the_one_that_would_be_rendered(site, client, monkeypatch, clock):
    clock("2027-03-29 08:00")
    release, made, page_of = site.term.releases.get(), [], showing.page_of
    monkeypatch.setattr(showing, "page_of", lambda *a, **k: made.append(1) or page_of(*a, **k))
    kept = client.post(f"/api{site.url}selections/", {"classes": [site.classes["Maths"]]}).json()
    paths = [kept["page"], *(f"{site.url}{s.kind}/{s.ref}/" for s in release.subjects.all())]
    paths += [f"{path}?view=changes" for path in paths[:2]]

    def pages():
        made.clear()
        return [client.get(path).text for path in paths]

    pages()
    for name, edit in (*EDITS.items(), ("move", None)):
        if edit:
            edit(site.term)
            publish_timetable(release.version, accept_faults=True)
        else:
            site.publish(late=["Maths"])
        carried = pages()
        assert bool(made) == (name != "nothing"), name
        store.open()
        assert carried == pages(), name
        assert not any("<u>" in page for page in carried)
