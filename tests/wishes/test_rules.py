import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from solver.rules import KINDS
from tests.factories import make_lecture, make_rule
from timetabling.domain.problems import build_problem
from timetabling.snapshot.levels import Level


def as_shown(form):
    return {f.name: f.value() for f in form if f.value() is not None and f.name != "rooms"}


def test_every_sentence_saves_as_it_is_offered(term, lecture, admin_client):
    url, other = f"/terms/{term.pk}/rules/new/", make_lecture(term, "BIO")
    catalogue = admin_client.get(url).text
    chosen = {"members": [f"class:{other.pk}", f"class:{lecture.pk}"], "rooms": term.rooms.get().pk}
    for kind in KINDS:
        assert f'?kind={kind}"' in catalogue
        form = admin_client.get(url, {"kind": kind}).context["form"]
        assert admin_client.post(f"{url}?kind={kind}", as_shown(form) | chosen).status_code == 302
    rules = {rule.kind: rule for rule in term.rules.all()}
    assert str(rules["Precedence"]) == "BIO and ALG must first meet in the listed order"
    assert rules["LunchBreak"].parameters == [6, 138, 168]


@pytest.mark.parametrize(("typed", "slots"), [("90 min", 18), ("1,5 h", 18), ("1:30", 18)])
def test_lengths_are_hours_and_minutes(term, lecture, admin_client, typed, slots):
    fields = {"level": -1, "members": f"instructor:{lecture.instructors.get().pk}"}
    url = f"/terms/{term.pk}/rules/new/?kind=MaxDayLoad"
    assert "Give hours or minutes" in admin_client.post(url, fields | {"amount_0": "6"}).text
    admin_client.post(url, fields | {"amount_0": typed})
    (rule,) = build_problem(term).problem.rules
    assert (rule.parameters, rule.penalty) == ((slots,), 1)


def test_a_stale_rule_is_replaced_only_on_the_second_save(term, lecture, admin_client):
    rule = make_rule(term, "SameDays", lecture.subpart)
    url = f"/rules/{rule.pk}/"
    fields = {"level": -1, "members": f"subpart:{lecture.subpart_id}"}
    opened = as_shown(admin_client.get(url).context["form"])
    term.rules.update(level=-4)

    warned = admin_client.post(url, opened | fields)
    assert "Someone else" in warned.text and term.rules.get().level == -4
    admin_client.post(url, as_shown(warned.context["form"]))
    assert term.rules.get().level == -1


def test_planners_name_only_their_own_classes(term, lecture, client_as):
    own = make_lecture(term, "ALT", department=term.departments.create(code="CS"))
    client, url = client_as("planner", departments=["CS"]), f"/terms/{term.pk}/rules/new/"
    found = client.get(url, {"q": "al"}, headers={"HX-Request": "true"}).text
    assert f"class:{own.pk}" in found and f"class:{lecture.pk}" not in found

    fields = {"level": -1, "members": [f"class:{own.pk}", f"class:{lecture.pk}"]}
    assert client.post(f"{url}?kind=SameDays", fields).context["form"].non_field_errors()
    assert not term.rules.exists()


def test_the_api_speaks_in_words(term, lecture, admin_client, send):
    members = [{"member": "subpart", "id": lecture.subpart_id}]
    body = {"term": term.pk, "kind": "MaxDays", "parameters": [9], "members": members}
    assert "1 to 7" in send("post", "/api/rules/", body).json()["parameters"][0]
    made = send("post", "/api/rules/", body | {"parameters": [1]}).json()
    assert made["sentence"] == "The classes of ALG Lec must use at most 1 day of the week"

    url = f"/api/rules/{made['id']}/"
    change = {"kind": "MinGap", "parameters": ["1 h"], "level": "preferred"}
    change["revision"] = made["revision"]
    assert send("patch", url, change).json()["sentence"].startswith("The classes of ALG Lec should")
    assert send("patch", url, change).status_code == 409
    assert {row["kind"] for row in admin_client.get("/api/rules/kinds/").json()} == set(KINDS)


def test_a_bulk_change_of_strength_keeps_what_rules_say(term, lecture, send):
    make_rule(term, "SameDays", lecture.subpart, level=Level.PROHIBITED)
    make_rule(term, "SameDays", lecture.subpart)
    body = {"term": term.pk, "matching": {"q": "alg different"}, "replace": {"level": "preferred"}}
    assert send("post", "/api/rules/bulk-edit/", body).json()["changed"] == 1
    assert [str(rule).partition("Lec ")[2] for rule in term.rules.all()] == [
        "should meet on different days",
        "must meet on the same days",
    ]


@pytest.mark.parametrize("page", ["rules", "time-patterns", "date-patterns", "holidays"])
def test_lists_make_a_fixed_number_of_queries(term, lecture, admin_client, page):
    counts = []
    for size in (1, 4):
        for code in (f"{size}-{n}" for n in range(size)):
            other, cohort = make_lecture(term, code), term.cohorts.create(code=code)
            make_rule(term, "AvoidRooms", other, other.subpart, cohort, *lecture.instructors.all())
            term.time_patterns.create(code=code, minutes=50, day_sets=[1], starts=[96])
            term.date_patterns.create(code=code, dates=1)
            term.holidays.create(name=code, starts_on=term.ends_on, ends_on=term.ends_on)
        with CaptureQueriesContext(connection) as queries:
            assert code in admin_client.get(f"/terms/{term.pk}/{page}/").text
        counts.append(len(queries))
    assert counts[0] == counts[1]
