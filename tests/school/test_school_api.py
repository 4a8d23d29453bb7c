from datetime import timedelta

import pytest

import solver
from solver.repair import InstructorAway, When, repair
from timetabling.domain.checks.findings import check_term
from timetabling.domain.moves.register import time_key
from timetabling.domain.problems import build_problem
from timetabling.domain.releases.publishing import publish_timetable
from timetabling.domain.students.handbook import Handbook
from timetabling.domain.students.picks import Picks
from timetabling.domain.terms.rolling import roll_forward


@pytest.fixture
def call(school, admin_client):
    def send(method, path, body=None, status=200):
        address = f"/api/terms/{school.pk}/school/{path}"
        response = getattr(admin_client, method)(address, body, content_type="application/json")
        assert response.status_code == status, response.content
        return response.content and response.json()

    return send


def ids(rows, *codes):
    return [rows.get(code=code).pk for code in codes]


def index_of(problem, name):
    return next(c for c, item in enumerate(problem.classes) if item.name == name)


def solved(term):
    built = build_problem(term)
    return built, solver.solve(built.problem, solver.Stop(iterations=20_000), threads=1).timetable


def test_bells_decide_the_times(school, call):
    call("put", "bells/", {"periods": ["9:00-8:00"]}, 400)
    call("put", "bells/", {"periods": ["9:00-9:40", "9:45-10:25"]})
    problem = build_problem(school).problem
    double = problem.classes[index_of(problem, "Maths 7A (1)")]
    assert {str(time)[4:] for time, _ in double.times} == {"9:00-10:25"}
    messages = " ".join(fault.message for fault in check_term(school))
    assert "the bell times have no 3 periods" in messages


def test_an_option_is_not_taught_while_a_base_group_is_away(school):
    problem = build_problem(school).problem
    german = problem.classes[index_of(problem, "German 7 (1)")]
    fridays = [str(time) for time, _ in german.times if time.days == 1 << 4]
    assert fridays[-1] == "Fri 10:45-11:30"  # 7B has no afternoon


def test_lessons_are_added_changed_and_removed(school, call):
    body = {"groups": ids(school.cohorts, "7A"), "subject": "Art", "periods": 3, "split": "2+1"}
    added = call("post", "lessons/", body | {"in_order": True}, 201)
    assert "7A has Art already" in call("post", "lessons/", body, 400)["detail"]
    call("post", "lessons/", body | {"subject": "Clay", "teachers": [10**6]}, 400)
    assert school.rules.filter(kind="Precedence").count() == 3
    changed = call("put", f"lessons/{added['id']}/", body | {"subject": "Drawing", "split": ""})
    assert changed in call("get", "lessons/")
    assert (changed["id"], changed["split"]) == (added["id"], "1+1+1")
    assert school.classes.filter(name__startswith="Drawing 7A").count() == 3
    assert school.rules.filter(kind="Precedence").count() == 2
    call("delete", f"lessons/{added['id']}/", status=204)
    call("delete", f"lessons/{added['id']}/", status=404)
    assert not school.classes.filter(name__startswith="Drawing").exists()


def test_an_overlap_binds_the_scorer_and_the_checks(school, call):
    built, timetable = solved(school)
    french, german = (index_of(built.problem, f"{one} 7 (1)") for one in ("French", "German"))
    placements = list(timetable.placements)
    placements[german] = placements[german]._replace(time=placements[french].time)

    def complaints():
        found = solver.score(build_problem(school).problem, solver.Timetable(tuple(placements)))
        return " ".join(violation.message for violation in found.broken)

    assert "Pupils in French 7 and German 7" not in complaints()
    pair = ids(school.cohorts, "French 7", "German 7")
    assert pair in call("post", "overlaps/", {"add": [pair[::-1]]})["pairs"]
    assert "Pupils in French 7 and German 7 cannot attend both" in complaints()
    assert pair not in call("post", "overlaps/", {"remove": [pair]})["pairs"]
    call("post", "overlaps/", {"add": [pair[:1] * 2]}, 400)
    call("post", "lessons/", {"groups": pair[:1], "subject": "Poetry", "periods": 15}, 201)
    fault = next(f for f in check_term(school) if "7A and French 7 has too few" in f.message)
    assert [fix["name"] for fix in fault.fixes] == ["Cohort 7A", "Cohort French 7"]


def test_the_editor_refuses_a_clash_with_an_option(school, admin_client):
    built, timetable = solved(school)
    french, english = (index_of(built.problem, n) for n in ("French 7 (1)", "English 7A (1)"))
    version = built.save(timetable)
    editor = f"/api/versions/{version.pk}/editor"
    week = admin_client.get(f"{editor}/week/?kind=cohort&subject={built.cohort_ids[0]}").json()
    assert built.class_ids[french] in [one["id"] for one in week["classes"]]
    step = {"class": built.class_ids[english], "time": time_key(timetable.placements[french].time)}
    body = {"steps": [step], "revision": 0}
    refused = admin_client.post(f"{editor}/apply/", body, content_type="application/json")
    assert refused.status_code == 409
    assert b"Pupils in 7A and French 7 cannot attend both" in refused.content


def test_a_repair_keeps_options_apart_and_the_days_full(school):
    built, timetable = solved(school)
    french = index_of(built.problem, "French 7 (1)")
    (teacher,), time = built.problem.classes[french].instructors, timetable.placements[french].time
    away = InstructorAway(teacher, When(days=time.days))
    found = repair(built.problem, timetable, [away], solver.Stop(iterations=2), extra_changes=0)
    assert found.front[0].timetable.placements[french].time.days != time.days
    assert solver.score(built.problem, found.front[0].timetable).hard == 0


def test_rules_are_set_replaced_counted_and_removed(school, call):
    def rule(name, answer):
        return next(one for one in answer if one["rule"] == name)

    a, b = ids(school.cohorts, "7A", "7B")
    asked = {"rule": "group_load", "level": "preferred", "groups": [a], "amounts": [6, 6]}
    lines = rule("group_load", call("post", "rules/", asked))["lines"]
    assert [(line["groups"], line["level"]) for line in lines] == [
        ([b], "required"),
        ([a], "preferred"),
    ]
    call("post", "rules/", asked | {"amounts": [6, 2]}, 400)
    call("post", "rules/", asked | {"rule": "teacher_load"}, 400)
    free = {"rule": "unwanted", "level": "required", "groups": [a], "days": ["Tue"]}
    lines = rule("unwanted", call("post", "rules/", free | {"periods": [2, 1]}))["lines"]
    assert lines[-1]["words"] == "keep free Tue, periods 1 to 2"
    built, timetable = solved(school)
    tuesdays = [timetable.placements[c].time for c in built.problem.cohorts[0].classes]
    assert all(built.problem.periods_of(time) > 3 for time in tuesdays if time.days == 2)
    counted = call("get", f"rules/?version={built.save(timetable).pk}")
    assert rule("group_load", counted)["count"] == 5 * 6 - 18
    left = call("post", "rules/remove/", {"rule": "unwanted", "ids": lines[-1]["ids"]})
    assert rule("unwanted", left)["lines"] == lines[:-1]
    call("post", "rules/for-all/", {"rule": "different_days", "level": "required"})
    assert all(r.hard for r in build_problem(school).problem.rules if r.kind == "DifferentDays")


def test_a_pupil_sees_the_options_in_the_published_week(school, client):
    built, timetable = solved(school)
    assert solver.score(built.problem, timetable).hard == 0
    publish_timetable(built.save(timetable))
    page = client.get(f"/timetables/{school.pk}/cohort/{built.cohort_ids[0]}/").content.decode()
    assert all(name in page for name in ("Maths 7A", "French 7", "German 7"))
    assert "Maths 7B" not in page
    assert "Maths 7A (1)" not in page
    handbook = Handbook(school.releases.get())
    picked = Picks(handbook).adding(handbook.subjects["cohort", built.cohort_ids[0]])
    subjects = {entry.name.split()[0] for entry in picked.entries}
    assert subjects == {"English", "Maths", "Science", "Sport"}  # the language is the pupil's pick


@pytest.mark.parametrize(
    ("amounts", "cause"), [([4, 6], "only 18 periods a week"), ([1, 3], "have 18 periods a week")]
)
def test_the_checks_add_up_a_groups_periods(school, call, amounts, cause):
    assert check_term(school) == []
    asked = {"rule": "group_load", "level": "required", "groups": ids(school.cohorts, "7A")}
    call("post", "rules/", asked | {"amounts": amounts})
    (fault,) = check_term(school)
    assert cause in fault.message
    assert fault.fixes[0]["page"] == "term-rule"


def test_a_school_rolls_forward(school, admin_user):
    dates = {name: getattr(school, name) + timedelta(weeks=52) for name in ("starts_on", "ends_on")}
    rolled = roll_forward(admin_user, school, name="Next year", **dates).term
    old, new = build_problem(school).problem, build_problem(rolled).problem
    assert (new.periods, new.cohorts, new.rules) == (old.periods, old.cohorts, old.rules)


@pytest.mark.parametrize("step", ["bells", "groups", "overlaps", "lessons", "rules"])
def test_the_pages_keep_names_as_text(school, admin_client, step):
    school.cohorts.update(name="<b>7</b>")
    page = admin_client.get(f"/terms/{school.pk}/school/{step}/")
    assert page.status_code == 200
    assert b"<b>7" not in page.content


def test_the_pages_change_and_remove_lessons_and_rules(school, admin_client):
    pages, (group,) = f"/terms/{school.pk}/school", ids(school.cohorts, "7A")
    (course,), (lab,) = ids(school.offerings, "Maths 7A"), ids(school.rooms, "Lab")
    form = {"groups": group, "subject": "Maths", "periods": 4, "place": f"room-{lab}"}
    refused = admin_client.post(f"{pages}/lessons/?edit={course}", form | {"split": "2+1"})
    assert b"makes 3 periods, not 4" in refused.content
    admin_client.post(f"{pages}/lessons/?edit={course}", form | {"split": "2+2"})
    maths = school.classes.filter(name__startswith="Maths 7A")
    assert list(maths.values_list("periods", "room_preferences__room")) == [(2, lab)] * 2
    admin_client.post(f"{pages}/lessons/?remove={course}")
    assert not maths.exists()

    free = {"groups": group, "days": [0, 2], "periods": [1], "level": -1}
    admin_client.post(
        f"{pages}/rules/", {f"unwanted-{k}": free[k] for k in free} | {"do": "unwanted"}
    )
    wish = school.time_preferences.get(cohort=group)
    assert (wish.level, wish.days, wish.start, wish.length) == (1, 0b101, 96, 9)
    admin_client.post(f"{pages}/rules/", {"do": "lift-unwanted", "ids": wish.pk})
    admin_client.post(f"{pages}/rules/", {"do": "all-teacher_idle", "all-teacher_idle-level": 0})
    school.refresh_from_db()
    assert (school.time_preferences.filter(cohort=group).count(), school.instructor_compact) == (
        0,
        0,
    )
