from collections import Counter

import pytest
from django.core.exceptions import ValidationError

import solver
from tests import factories as f
from tests.curricula import curriculum, row
from tests.spreadsheets.test_round_trip import assert_round_trip
from timetabling.domain.checks.findings import check_term
from timetabling.domain.courses.attendance import deal
from timetabling.domain.curricula.enrollments import refresh_enrollments, stale_enrollments
from timetabling.domain.problems import build_problem

LECTURES = {"name": "Lecture", "hours": 3, "meetings": 2}
SEMINARS = {"name": "Seminar", "hours": 1, "group_size": 25}


def solved(term):
    assert check_term(term) == []
    problem = build_problem(term).problem
    timetable = solver.solve(problem, solver.Stop(iterations=20_000), threads=1).timetable
    score = solver.score(problem, timetable)
    assert (score.hard, list(score.conflicts)) == (0, [])
    times = {c.name: p.time for c, p in zip(problem.classes, timetable.placements, strict=True)}
    return problem, timetable, times


def test_each_weekly_meeting_is_a_class_below_the_one_before(term, course):
    first, second = "MAT Lecture (meeting 1)", "MAT Lecture (meeting 2)"
    assert list(term.classes.values_list("name", "limit", "parent__name", "instructors__code")) == [
        (first, 90, None, "Ada"),
        (second, 90, first, "Ada"),
        *((f"MAT Seminar {n}", 25, second, None) for n in (1, 2, 3, 4)),
    ]
    assert term.edits.first().changes[1][2].startswith("4 groups of up to 25")


def test_meetings_fall_on_different_days_and_may_differ_in_time(term, course):
    ada = term.instructors.get()
    for days, start, end in ((f.MON, 8, 11), (f.THU, 14, 15.5)):
        ada.time_preferences.create(term=term, level=-100, **f.block(days, start, end))
    times = solved(term)[2]
    lectures = sorted((t.days, t.start < f.at(12)) for n, t in times.items() if "Lecture" in n)
    assert lectures == [(f.MON, True), (f.THU, False)]


def test_meetings_come_in_the_order_of_their_numbers(term, plan):
    plan({"name": "Seminar", "hours": 3, "meetings": 3, "group_size": 25})
    times = solved(term)[2]
    for group in (1, 2, 3, 4):
        days = [times[f"MAT Seminar {group} (meeting {n})"].days for n in (1, 2, 3)]
        assert days == sorted(days)


def test_a_curriculum_is_seated_in_every_meeting_and_one_seminar(term, plan):
    curriculum(term, row("MAT"), row("PHY"), students=90)
    plan(LECTURES, SEMINARS)
    refresh_enrollments(term)
    plan(LECTURES | {"group_size": 50}, SEMINARS | {"meetings": 2, "hours": 2}, code="PHY")
    assert stale_enrollments(term)
    refresh_enrollments(term)
    problem, timetable, _ = solved(term)
    assert [len(classes) for classes in timetable.enrollments] == [7] * 90
    sizes = Counter(c for classes in timetable.enrollments for c in classes)
    assert all(size <= problem.classes[c].limit for c, size in sizes.items())


def test_cohorts_share_out_the_groups_and_can_attend_them(term, plan):
    cohorts = [term.cohorts.create(code=code) for code in "XY"]
    plan(LECTURES | {"group_size": 50}, SEMINARS, cohorts=cohorts)
    plan(LECTURES, code="PHY", cohorts=cohorts)
    names = [klass.name for klass in cohorts[1].classes.all()]
    assert names[:4] == [
        *(f"MAT Lecture 2 (meeting {n})" for n in (1, 2)),
        *(f"MAT Seminar {n}" for n in (3, 4)),
    ]
    times = solved(term)[2]
    assert not any(times[a].overlaps(times[b]) for a in names for b in names if a < b)


def test_a_planned_course_survives_a_workbook(term, course):
    assert_round_trip(term)


def test_every_cohort_and_every_group_is_dealt():
    assert deal("XYZ", 2) == [["X", "Y"], ["Z"]]
    assert deal("XY", 3) == [["X"], ["X"], ["Y"]]


@pytest.mark.parametrize(
    ("kind", "name", "made"),
    [
        (LECTURES, "1 x 80", 0),
        (LECTURES | {"same_time": True}, "2 x 80", 0),
        (LECTURES | {"hours": 5}, "1 x 140", 1),
        (LECTURES | {"hours": 4, "meetings": 4, "same_time": True}, "4 x 50", 1),
        (LECTURES | {"hours": 0.75, "meetings": 1}, "1 x 45", 1),
    ],
    ids=["reused", "same time", "long", "daily", "short"],
)
def test_patterns_are_reused_where_they_fit(term, plan, kind, name, made):
    before = term.time_patterns.count(), term.date_patterns.count()
    for code in ("MAT", "PHY"):
        plan(kind | {"every_other_week": True}, code=code)
    assert set(term.classes.values_list("subpart__time_patterns__name", flat=True)) == {name}
    assert (term.time_patterns.count() - made, term.date_patterns.count()) == before


def test_a_term_without_patterns_gets_them(term, plan):
    term.time_patterns.all().delete()
    term.date_patterns.all().delete()
    plan(LECTURES | {"every_other_week": True})
    first, second = solved(term)[2].values()
    assert first.weeks == second.weeks
    assert first.weeks in (0b0101, 0b1010)


@pytest.mark.parametrize(
    ("kinds", "message"),
    [
        ([], "at least one kind"),
        ([SEMINARS, SEMINARS], "already teaching called"),
        ([LECTURES | {"hours": 0.1}], "would last 5 minutes"),
        ([SEMINARS, LECTURES | {"hours": 6, "meetings": 6}], "does not fit in the term"),
    ],
    ids=["nothing", "twice", "too short", "too many days"],
)
def test_a_refused_plan_leaves_nothing(term, plan, kinds, message):
    with pytest.raises(ValidationError, match=message):
        plan(*kinds)
    assert not term.offerings.exists()


def test_teaching_can_require_features_of_its_room(term, admin_client):
    computers = term.features.create(code="Computers")
    term.rooms.get(code="A2").features.add(computers)
    lab = {"kind0-name": "Lab", "kind0-hours": 2, "kind0-features": computers.pk}
    admin_client.post(f"/terms/{term.pk}/courses/new/", {"code": "CS", "students": 20, **lab})
    problem = build_problem(term).problem
    assert [problem.rooms[room].name for room, _ in problem.classes[0].rooms] == ["A2"]


def test_deleting_a_course_counts_the_rules_that_go_with_it(term, course, admin_client):
    rules = term.rules.count()
    body = {"term": term.pk, "ids": [course.pk], "preview": True}
    answer = admin_client.post("/api/courses/bulk-delete/", body, content_type="application/json")
    assert {"what": "Rules deleted", "rows": rules} in answer.json()["consequences"]
    assert term.rules.count() == rules
