import pytest
from django.db import transaction

from timetabling.domain.versions.reports import report_of
from timetabling.models import Timetable


def test_proposed_sections_are_added_once_and_only_by_their_planners(make_flow, client_as):
    flow = make_flow(seats=4)
    (short,) = flow.client.get(f"{flow.url}shortages/").json()["results"]
    assert (short["course"]["code"], short["needed"], short["extra_sections"]) == ("BIO", 10, 2)
    assert "2 groups are planned with under 20 ECTS" in flow.page("demand/")
    assert "No room in" in flow.page("demand/?only=groups")
    assert "Add all 2 proposed sections" in flow.page("demand/")
    rival = client_as("planner", departments=["X"])
    assert rival.post(f"/terms/{flow.term.pk}/phased/sections/").status_code == 403
    assert flow.post(f"{flow.url}sections/", courses=[0]).status_code == 400
    assert [flow.post(f"{flow.url}sections/").json()["added"] for _ in range(2)] == [2, 0]
    assert "Every course has enough places" in flow.page("demand/")


def test_groups_follow_the_settings(flow):
    assert "Biology and English, term 1, group 1" in flow.page("demand/?only=groups")
    flow.change(quantum_size=3, dropped_pairs=[["History", "English"]])
    groups = flow.client.get(f"{flow.url}groups/").json()["results"]
    assert sorted(one["size"] for one in groups) == [2, 2, 3, 3]
    assert "English + History" in flow.page("settings/")
    unticked = flow.client.get(f"{flow.url}settings/").json() | {"dropped_pairs": []}
    assert flow.client.post(f"/terms/{flow.term.pk}/phased/settings/", unticked).status_code == 302
    assert flow.client.get(f"{flow.url}groups/").json()["count"] == 6


@pytest.mark.parametrize(
    "bad", [{"quantum_size": 0}, {"mix_weight": "nan"}, {"dropped_pairs": [["English", "Elvish"]]}]
)
def test_bad_settings_are_refused(flow, bad):
    assert flow.change(**bad).json().keys() == bad.keys()
    assert flow.client.get(f"{flow.url}settings/").json()["quantum_size"] == 5


def test_each_remedy_gives_a_version_without_faults(make_flow):
    flow = make_flow(periods=4, last_pair=2)
    best = flow.plan()
    assert best["result"]["verdict"] == "impossible"
    assert report_of(Timetable.objects.get(pk=best["version"])).hard == best["result"]["missed"] > 0
    assert "Shown to work" in flow.page("plan/")
    remedies, apply = best["result"]["remedies"], f"/api/phased-jobs/{best['id']}/apply/"
    assert len(remedies) >= 2
    leaving = ["Leave the 2 students of Biology and History out of the plan"]
    assert leaving in [remedy["changes"] for remedy in remedies]
    assert flow.post(apply, remedy=99).status_code == 400
    for remedy in remedies:
        with transaction.atomic():
            done = flow.post(apply, remedy=remedy["number"]).json()
            report = report_of(Timetable.objects.get(pk=done["version"]))
            assert (report.hard, report.findings.filter(kind="conflict").count()) == (0, 0)
            assert (done["result"]["applied"], done["outdated"]) == (remedy["changes"], [])
            assert "has changed" in flow.post(apply, remedy=remedy["number"]).json()["detail"]
            assert flow.run("plan")["result"]["verdict"] == "conflict-free"
            transaction.set_rollback(True)


def test_fewer_credits_are_offered_where_the_week_is_too_short(make_flow):
    flow = make_flow(periods=3)
    best = flow.plan()
    words = ["Give each student only 10 ECTS"]
    assert [remedy["changes"] for remedy in best["result"]["remedies"]] == [words]
    assert words[0] in flow.page("plan/")
    done = flow.post(f"/api/phased-jobs/{best['id']}/apply/", remedy=1).json()
    assert (done["result"]["verdict"], done["outdated"]) == ("conflict-free", [])
    assert report_of(Timetable.objects.get(pk=done["version"])).hard == 0
    assert flow.client.get(f"{flow.url}settings/").json()["target_credits"] == 10
    assert flow.run("plan")["result"]["verdict"] == "conflict-free"
