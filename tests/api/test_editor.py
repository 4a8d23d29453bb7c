from dataclasses import replace
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

import solver
from tests import college
from tests.curricula import ALGEBRA, BIOLOGY, curriculum, double_major, row
from timetabling import models as m
from timetabling.api.editor import shapes
from timetabling.domain.curricula.drafts import read_draft
from timetabling.domain.curricula.edits import delete_curriculum, save_curriculum
from timetabling.domain.history import record
from timetabling.domain.moves import warm
from timetabling.domain.problems import build_problem
from timetabling.domain.solves.running import run_solve
from timetabling.domain.versions.reports import report_of
from timetabling.exchange import import_term
from timetabling.exchange.curricula import load_rows


class Planner:
    """Speaks of classes by the first word of their names, and remembers what it has seen."""

    def __init__(self, client, version):
        self.client, self.version = client, version
        self.base = f"/api/versions/{version.pk}/editor/"
        self.seen = {key: self.get("")[key] for key in ("revision", "epoch")}

    def id(self, name):
        return self.version.term.classes.get(name__startswith=name).pk

    def get(self, path, shape=None, **query):
        response = self.client.get(self.base + path, query)
        assert response.status_code == 200, response.content
        return as_documented(response.json(), shape)

    def post(self, path, status=200, shape=None, **body):
        response = self.client.post(f"{self.base}{path}/", self.seen | body, "application/json")
        assert response.status_code == status, response.content
        answer = response.json()
        self.seen = {key: answer[key] for key in self.seen} if "epoch" in answer else self.seen
        usual = shapes.Refusal if status == 409 else shapes.Done if "epoch" in answer else None
        return as_documented(answer, shape or usual)

    def show(self, name):
        return self.get(f"classes/{self.id(name)}/", shapes.Detail)

    def when(self, name):
        return (place := self.show(name)["place"]) and place["time"]["label"]

    def step(self, name, when=None):
        options = self.get(f"classes/{self.id(name)}/options/", shapes.Options)["options"]
        keys = (o["time"]["key"] for o in options if o["time"]["label"].startswith(when))
        return {"class": self.id(name), "time": when and next(keys)}

    def move(self, name, when=None, status=200, **more):
        return self.post("apply", status, steps=[self.step(name, when)], **more)


def as_documented(answer, shape):
    if shape:
        assert shape(answer).data == answer
    return answer


@pytest.fixture
def admin(admin_client, draft):
    return Planner(admin_client, draft)


@pytest.fixture
def other(client_as, draft):
    return Planner(client_as("planner", "kim", all_departments=True), draft)


def term_of(problem, timetable):
    solution = solver.write_solution(problem, timetable, "itc2019")
    files = [("p.xml", college.problem_file(problem)), ("s.xml", solution)]
    return import_term(files, "Other").timetables[0]


def assert_as_reported(planner):
    """The running figures are those of a report written from the stored rows."""
    figures = planner.get("", shapes.Overview)["figures"]
    report = report_of(m.Timetable.objects.get(pk=planner.version.pk))
    assert figures == {
        "total": report.total,
        "hard": report.hard,
        "broken": report.broken,
        "unplaced": report.unplaced,
        "conflicts": report.conflicts["all"],
        "costs": {criterion["name"]: criterion["cost"] for criterion in report.criteria},
    }
    return figures


def test_a_move_does_what_its_preview_said_and_writes_only_its_own_rows(admin, draft):
    assert_as_reported(admin)
    steps = [admin.step("Algebra", "Wed")]
    preview = admin.post("preview", shape=shapes.Preview, steps=steps)
    resolved = preview["affected"]["resolved_conflicts"]
    assert [c["students"][0]["name"] for c in resolved] == list(college.STUDENT_NAMES[:2])
    assert [i["name"] for i in preview["affected"]["instructors"]] == [college.INSTRUCTOR]
    assert (preview["delta"]["total"], preview["delta"]["conflicts"]) == (-10, -2)
    kept = set(draft.placements.exclude(klass=admin.id("Algebra")).values_list("pk"))
    with CaptureQueriesContext(connection) as queries:
        done = admin.post("apply", steps=steps, promise=preview["promise"])
    assert not any("report" in q["sql"] or "enrollment" in q["sql"] for q in queries)
    assert kept < set(draft.placements.values_list("pk"))
    assert done["figures"] == preview["after"] == assert_as_reported(admin)
    assert {c["name"] for c in done["classes"]} == {"Algebra 1", "Biology 1", "Chemistry 1"}
    assert "Moved Algebra 1 from Mon 9:00-10:00 (Aula) to Wed" in done["undo"]


def test_a_broken_rule_needs_an_override_and_stays_flagged(admin, other, draft):
    lab = draft.term.rooms.get(name="Lab 10").pk
    assert admin.get(f"classes/{admin.id('Algebra')}/options/", room=lab)["options"] == []
    steps = [admin.step("Algebra", "Mon") | {"rooms": [lab]}]
    refusal = other.post("apply", 409, steps=steps)
    assert refusal["code"] == "breaks_rules"
    assert [c["name"] for c in refusal["preview"]["breaks"][1]["classes"]] == ["Biology 1"]
    other.post("apply", steps=steps, override=True)
    warm._slot.cache_clear()
    copy = m.Timetable.objects.get(pk=admin.post("copy", 201)["id"])
    assert copy.name == f"{draft.name} (copy)"
    for planner in (admin, Planner(admin.client, copy)):
        flagged = planner.get("")["flagged"]
        assert [(c["overridden_by"], c["by_hand"]) for c in flagged] == [
            ("kim", True),
            ("kim", False),
        ]
        assert assert_as_reported(planner)["broken"] == 2
    admin.post("apply", steps=[admin.step("Algebra", "Wed")], revision=1)
    assert admin.get("")["flagged"] == []
    admin.post("undo")
    assert admin.show("Algebra")["overridden_by"] == "kim"


def test_an_override_ends_with_its_fault(admin, other, draft):
    def close(room):
        record(draft.term, None, "changed", room)
        return room.closures.create(days=1, start=0, length=288)

    def excused():
        broken = report_of(m.Timetable.objects.get(pk=draft.pk)).findings.filter(kind="broken")
        return [row.overridden_by for row in broken], admin.show("Algebra")["overridden_by"]

    aula = draft.term.rooms.get(name="Aula")
    admin.move("Algebra", "Wed")
    closure = close(aula)
    other.seen = admin.seen
    other.move("Algebra", "Mon", override=True)
    assert excused() == (["kim"], "kim")
    closure.delete()
    record(draft.term, None, "changed", aula)
    assert excused() == ([], None)
    close(aula)
    assert excused() == ([""], None)

    other.move("Algebra", "Wed")
    other.move("Algebra", "Mon", override=True)
    other.move("Algebra", "Wed")
    assert not draft.overrides.exists()
    other.post("undo")
    assert excused() == (["kim"], "kim")


def test_two_planners_lose_nothing(admin, other):
    admin.move("Algebra", "Wed")
    news = other.move("Drawing", "Tue 14")
    assert [change["author"] for change in news["changes"]] == ["admin", "kim"]
    refusal = admin.move("Drawing", None, 409)
    assert (refusal["code"], refusal["detail"][:3]) == ("changed", "kim")
    assert (admin.when("Algebra"), admin.when("Drawing")) == ("Wed 9:00-10:00", "Tue 14:00-15:00")
    assert [c["mine"] for c in admin.get("log/")["results"]] == [False, True]


def test_a_preview_that_no_longer_holds_is_refused_with_the_new_one(admin, other):
    steps = [admin.step("Algebra", "Wed")]
    promise = admin.post("preview", steps=steps)["promise"]
    other.move("Biology")
    fresh = admin.post("apply", 409, steps=steps, promise=promise)["preview"]
    assert fresh["delta"]["total"] == -5
    admin.post("apply", steps=steps, promise=fresh["promise"])


def test_undo_and_redo_are_each_planners_own_and_never_overwrite(admin, other):
    start = assert_as_reported(admin)
    admin.move("Algebra", "Wed")
    admin.move("Drawing", "Tue 14")
    other.post("undo", 400)
    admin.post("undo")
    assert admin.post("undo")["figures"] == start
    assert not admin.show("Algebra")["by_hand"]
    admin.post("redo")
    assert (admin.when("Algebra")[:3], admin.when("Drawing")[:5]) == ("Wed", "Tue 9")
    assert admin.post("redo")["redo"] is None
    other.move("Drawing", revision=admin.seen["revision"])
    assert "kim has since moved Drawing 1" in admin.post("undo", 409)["detail"]
    admin.post("undo")
    assert (admin.when("Algebra")[:3], admin.when("Drawing")) == ("Mon", None)
    assert admin.move("Etching")["redo"] is None
    assert_as_reported(admin)


@pytest.mark.django_db(transaction=True)  # a solve reports from another thread
def test_pins_hold_a_class_against_moves_suggestions_and_solves(admin, draft):
    admin.move("Drawing", "Tue 14")
    algebra = admin.id("Algebra")
    suggestions = f"classes/{admin.id('Biology')}/suggestions/"
    assert admin.get(suggestions)["suggestions"]
    admin.post("pins", classes=[algebra], pinned=True)
    assert admin.get(suggestions)["suggestions"] == []
    assert admin.move("Algebra", "Wed", 409, override=True)["code"] == "pinned"
    admin.post("undo")
    assert not m.Pin.objects.exists()
    assert admin.post("redo")["classes"][0]["pinned"] == "here"
    job = admin.post("improve", 201, seconds=1, pin_by_hand=True)
    assert admin.get("")["by_hand_unpinned"] == 0
    run_solve(job["id"])
    improved = Planner(admin.client, m.SolveJob.objects.get().version)
    assert (improved.when("Algebra")[:3], improved.when("Drawing")[:6]) == ("Mon", "Tue 14")


def test_a_move_that_another_has_pinned_is_no_longer_undone(admin, other):
    admin.move("Algebra", "Wed")
    other.post("pins", by_hand=True, pinned=True)
    refusal = admin.post("undo", 409)
    assert "Algebra 1 has been pinned since" in refusal["detail"]
    assert (refusal["undo"], admin.when("Algebra")[:3]) == (None, "Wed")


def test_a_planner_moves_and_is_advised_to_move_only_their_own(client_as, draft):
    science = Planner(client_as("planner", departments=["S"]), draft)
    maths = Planner(client_as("planner", departments=["M"]), draft)
    path = f"classes/{science.id('Biology')}/suggestions/"
    science.move("Algebra", "Wed", 403)
    science.post("pins", 403, classes=[science.id("Algebra")], pinned=True)
    science.post("improve", 403)
    assert science.get(path)["suggestions"] == []
    (found,) = maths.get(path, shapes.Suggestions)["suggestions"]
    done = maths.post("apply", **found["request"], promise=found["promise"])
    assert done["figures"]["conflicts"] == 0


def test_edits_of_the_term_and_rewrites_of_the_version_are_noticed(admin, draft):
    def poll():
        seen = admin.seen
        return admin.get("changes/", shapes.News, since=seen["revision"], epoch=seen["epoch"])

    assert not poll()["reload"]
    built = build_problem(draft.term)
    built.save(college.draft_with(algebra=None), version=draft)
    assert (poll()["reload"], poll()["figures"]["unplaced"]) == (True, 1)
    admin.move("Drawing", "Tue 14", 409)
    draft.term.classes.filter(name="Algebra 1").delete()
    record(draft.term, None, "removed")
    assert (poll()["reload"], poll()["figures"]["unplaced"]) == (True, 0)


def test_each_kind_of_subject_is_found_and_has_its_classes(admin, draft):
    both = double_major(draft.term)
    for year in (both.first, both.second):
        year.students.add(draft.term.students.first())
    record(draft.term, None, "added", rescores=False)
    weeks = {}
    for found in admin.get("subjects/", shapes.Subjects)["results"]:
        week = admin.get("week/", shapes.Week, kind=found["kind"], subject=found["id"])
        weeks[found["kind"], found["name"]] = "".join(c["name"][0] for c in week["classes"])
    assert {kind for kind, _ in weeks} >= {"classification", "combination"}
    assert weeks["room", "Aula"] == "ADE"
    assert weeks["instructor", college.INSTRUCTOR] == "A"
    assert weeks["cohort", "Art, year 1"] == "DE"
    assert weeks["department", "S"] == "BCDE"
    assert weeks["student", "Ian Marsh"] == "AC"
    assert [s["name"] for s in admin.get("subjects/", q="dvorak")["results"]] == ["Zoë Dvořáková"]
    everything = admin.get("week/", shapes.Week, kind="rooms")
    assert [len(everything[key]) for key in ("classes", "rooms", "clashes")] == [5, 3, 2]


def two_sections():
    """Biology gets a second class, on Wednesday, which is not placed."""
    problem = college.PROBLEM
    second = replace(
        problem.classes[1],
        key="6",
        name="Second biology",
        times=(solver.TimeOption(college.at(college.WEDNESDAY, 11)),),
    )
    (config,) = problem.courses[1].configs
    config = replace(config, subparts=(replace(config.subparts[0], classes=(1, 5)),))
    courses = list(problem.courses)
    courses[1] = replace(courses[1], configs=(config,))
    problem = replace(problem, classes=(*problem.classes, second), courses=tuple(courses))
    draft = replace(college.DRAFT, placements=(*college.DRAFT.placements, None))
    return term_of(problem, draft)


def test_students_follow_a_new_section_and_can_be_moved_back(admin_client, db):
    admin = Planner(admin_client, two_sections())
    assert [c["name"] for c in admin.get("")["tray"]] == ["Second biology"]
    seated = set(admin.version.enrollments.values_list("student", "klass"))
    assert admin.move("Second", "Wed")["preview"]["seated"] == 1
    assert assert_as_reported(admin)["conflicts"] == 1
    path = f"classes/{admin.id('Second')}/students/"
    (zoe,) = admin.get(path, shapes.Students)["results"]
    present, back = admin.get(f"{path}{zoe['id']}/", shapes.Sections)["alternatives"]
    assert (present["current"], back["delta"]["total"]) == (True, 5)
    seats = [{"student": zoe["id"], "classes": [c["id"] for c in back["classes"]]}]
    assert admin.post("apply", seats=seats)["change"]["delta"] == back["delta"]
    assert assert_as_reported(admin)["conflicts"] == 2
    admin.post("undo")
    admin.post("undo")
    assert set(admin.version.enrollments.values_list("student", "klass")) == seated


def test_bad_requests_are_explained_and_change_nothing(admin, draft):
    step, student = admin.step("Algebra", "Wed"), draft.term.students.first().pk
    for words, body in {
        "changes nothing": {"steps": [admin.step("Algebra", "Mon")]},
        "moved twice": {"steps": [step, step]},
        "not one of the times": {"steps": [step | {"time": "1-2-3"}]},
        "no class": {"steps": [step | {"class": 10**9}]},
        "no room": {"steps": [step | {"rooms": [10**9]}]},
        "asks for": {"seats": [{"student": student, "classes": [admin.id("Drawing")]}]},
    }.items():
        assert words in admin.post("apply", 400, **body)["detail"]
    assert not draft.moves.exists()


def test_changes_to_curricula_and_their_students_are_noticed(admin, draft, admin_user):
    term, totals = draft.term, []

    def check():
        figures = assert_as_reported(admin)
        built = build_problem(term)
        assert figures["total"] == solver.score(built.problem, built.load(draft)).total
        totals.append(figures["total"])

    science = curriculum(term, row(ALGEBRA), row(BIOLOGY, role="optional"))
    check()
    rows = f"student,curriculum,classification\n{term.students.first().code},SCI,01"
    load_rows(term, "students", rows.encode(), by="admin")
    check()
    assert (term.edits.first().action, term.edits.first().user) == ("imported", admin_user)
    for role in ("compulsory", "optional"):
        science.refresh_from_db()
        courses = [row(ALGEBRA), row(BIOLOGY, role=role)]
        save_curriculum(admin_user, replace(read_draft(science), courses=courses))
        check()
    delete_curriculum(admin_user, science)
    check()
    assert totals[0] == totals[2] == totals[4] > totals[1] == totals[3]


def test_a_pin_is_still_here_after_a_holiday_is_declared(admin, draft, admin_client):
    algebra, day = admin.id("Algebra"), draft.term.first_monday + timedelta(weeks=1)
    admin.post("pins", classes=[algebra], pinned=True)
    draft.term.holidays.create(name="Easter", starts_on=day, ends_on=day)
    record(draft.term, None, "added")
    assert admin.show("Algebra")["pinned"] == "here"
    assert admin_client.get(f"/versions/{draft.pk}/classes/{algebra}/").context["pin"] == "here"


def test_a_year_without_classes_is_not_offered(admin, draft, admin_client):
    both = double_major(draft.term)
    both.first.students.add(draft.term.students.first())
    record(draft.term, None, "added")
    assert [s["id"] for s in admin.get("subjects/", kind="classification")["results"]] == [
        both.first_id
    ]
    page = admin_client.get(f"/versions/{draft.pk}/week/", follow=True).context
    assert [subject.ref for subject in page["subjects"]] == [both.first_id]
    assert "combination" not in page["kinds"]
