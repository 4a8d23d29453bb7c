"""What a timetabler reads of a school's rules, and who may change the school."""

import pytest

import solver
from solver import Cohort, Instructor, Placement, Rule, Timetable
from solver.model.cohorts import with_overlaps
from tests.school.test_school_api import ids, solved
from tests.solver.problems import MON, TUE, at, make_class, make_problem
from timetabling.domain.school.asking import Asked, ask
from timetabling.domain.school.lessons import Register, save_lessons
from timetabling.domain.versions.findings import violations
from timetabling.domain.versions.judging import judge
from timetabling.snapshot.lessons import Lessons

JSON = "application/json"


@pytest.mark.parametrize(
    ("classes", "penalty", "start"),
    [
        ((0, 1, 2), 1, "The lessons of 7A should"),
        ((0, 1, 2), None, "The lessons of 7A with French must"),
        ((0, 3), 1, "The lessons of Ames should"),
        ((0, 2), 1, "L0 and L2 should"),
    ],
)
def test_a_rule_names_whose_week_it_is_and_blames_the_early_lesson(classes, penalty, start):
    times = [at(8), at(9, TUE), at(10, TUE), at(10, TUE)]
    own = {"7A": (0, 1), "French": (2,), "German": (3,)}
    groups = [Cohort(name, name, classes=own[name], optional=name != "7A") for name in own]
    problem = make_problem(
        [make_class(f"L{c}", [t], instructors=(0,) * (c in (0, 3))) for c, t in enumerate(times)],
        instructors=[Instructor("Ames", "Ames")],
        cohorts=with_overlaps(groups, [(0, 1), (0, 2)]),
        rules=[Rule("StartFromPeriod", classes, (2,), penalty)],
        periods=[at(hour, MON).start for hour in (8, 9, 10)],
    )
    score = judge(problem, Timetable(tuple(map(Placement, times))))
    (found,) = (*score.broken, *score.penalised)
    assert (found.message, found.classes) == (f"{start} start in period 2 or later", (0,))


def test_a_group_has_one_finding_for_all_its_options(school, admin_user):
    groups = [school.cohorts.get(code="7A")]
    ask(admin_user, school, "group_load", Asked(level=-1, groups=groups, amounts=[6, 6]))
    built, timetable = solved(school)
    score = solver.score(built.problem, timetable)
    assert sum("fill 6 to 6" in one.message for one in score.penalised) == 2
    ((found, found_classes),) = (f for f in violations(built, score) if "6 to 6" in f[0].message)
    assert found.message.startswith("The lessons of 7A should")
    assert found.amount == 5 * 6 - 18
    assert set(found_classes) >= set(built.problem.cohorts[0].classes)


def test_only_the_lessons_of_a_day_with_a_gap_are_blamed():
    times = [at(8), at(8, TUE), at(10, TUE)]
    problem = make_problem(
        [make_class(f"L{c}", [time]) for c, time in enumerate(times)],
        rules=[Rule("NoIdlePeriods", (0, 1, 2), (), 1)],
        periods=[at(hour).start for hour in (8, 9, 10)],
    )
    (found,) = judge(problem, Timetable(tuple(map(Placement, times)))).penalised
    assert found.classes == (1, 2)


def test_a_subject_is_not_lost_in_its_groups_name(school, admin_user):
    school.cohorts.filter(code="7A").update(name="Upper")
    save_lessons(admin_user, school, Lessons(None, tuple(ids(school.cohorts, "7A")), "PE", (1,)))
    assert school.classes.filter(name="PE Upper (1)").exists()
    french = next(one for one in Register(school).lessons if one.subject == "French")
    renamed = save_lessons(admin_user, school, french._replace(subject="French 7"))
    assert renamed.subject == "French 7"


def test_a_new_option_warns_of_those_that_it_can_clash_with(school, admin_client):
    def add(name, *sharing):
        form = {"optional-names": name, "optional-sharing": ids(school.cohorts, *sharing)}
        page = f"/terms/{school.pk}/school/groups/"
        return admin_client.post(page, form | {"do": "optional"}, follow=True).content.decode()

    page = add("Choir", "7A", "French 7")
    assert "clash with those of German 7 until" in page
    assert "Choose its base groups" not in page
    assert "Choose its base groups" in add("Chess", "Choir")


@pytest.mark.parametrize("everything", [True, False])
def test_a_planner_of_all_departments_changes_all_but_the_settings(school, client_as, everything):
    client = client_as("planner", all_departments=everything, departments=["CS"])
    pages, groups = f"/terms/{school.pk}/school", ids(school.cohorts, "7A")
    art = {"groups": groups, "subject": "Art", "periods": 1}
    late = {"rule": "late_start", "level": "preferred", "groups": groups, "amounts": [2]}
    answers = [
        client.post(f"{pages}/lessons/", art),
        client.post(f"{pages}/groups/", {"do": "base", "base-names": "7C"}),
        client.post(f"/api{pages}/rules/", late, JSON),
    ]
    assert [one.status_code for one in answers] == ([302, 302, 200] if everything else [403] * 3)
    assert (b"Add the lessons" in client.get(f"{pages}/lessons/").content) == everything
    settings = [
        client.put(f"/api{pages}/bells/", {"periods": ["9:00-9:45"]}, JSON),
        client.post(f"{pages}/rules/", {"do": "all-teacher_idle", "all-teacher_idle-level": 0}),
    ]
    assert [one.status_code for one in settings] == [403, 403]
