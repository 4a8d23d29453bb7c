import io

from django.db.models import F
from python_calamine import CalamineWorkbook

from timetabling.domain import history
from timetabling.domain.curricula.outcomes import predates_students
from timetabling.domain.jobs.lifecycle import stop_job
from timetabling.domain.moves.copying import copy_version
from timetabling.domain.phased.running import run_step
from timetabling.domain.releases.publishing import publish_timetable
from timetabling.domain.solves.running import run_solve
from timetabling.domain.solves.starting import start_solve
from timetabling.domain.versions.reports import report_of
from timetabling.domain.versions.rescoring import edits_since_made
from timetabling.domain.versions.storing import read_version
from timetabling.exchange.spreadsheets import import_spreadsheets
from timetabling.exchange.spreadsheets.importing import Options
from timetabling.models import SubjectCourse, Timetable


def scored(job):
    return report_of(Timetable.objects.get(pk=job["version"]))


def test_each_step_says_what_it_lacks(flow):
    assert flow.states() == ["ready", "blocked", "blocked"]
    assert "Align the main lectures first" in flow.start("plan").json()["detail"]
    assert "Align the main lectures first" in flow.page("plan/")
    assert "Timetable the sections first" in flow.start("allocate").json()["detail"]
    flow.plan()
    assert "No real students are registered" in flow.page("students/")


def test_lectures_are_shown_before_and_after(flow):
    job = flow.run("align")
    shifts = {r["course"]["code"]: (r["before"], r["after"]) for r in flow.rows(job, "lectures")}
    assert shifts == {"EDU": ("Mon 8:00", "Mon 8:15"), "LIT": ("Mon 9:00", "Mon 10:00")}
    assert (job["result"]["total_minutes"], job["result"]["proven"]) == (75, True)
    assert "60 min later" in flow.page("lectures/")


def test_lectures_that_cannot_be_aligned_are_explained(make_flow):
    flow = make_flow(periods=1)
    run_step(flow.start("align").json()["id"])
    job = flow.term.phased_jobs.get()
    assert job.state == "failed"
    assert job.error[:20] in flow.page("lectures/")
    assert flow.states()[1] == "blocked"


def test_students_get_a_published_timetable_that_has_not_moved(flow, client, client_as):
    plan = flow.plan()
    assert (plan["result"]["verdict"], plan["result"]["mix"]) == ("conflict-free", 6)
    assert sum(one["isolated"] for one in flow.rows(plan, "groups")) == plan["result"]["isolated"]
    flow.register()
    assert flow.states() == ["done", "done", "ready"]
    job = flow.run("allocate")
    report, planned = scored(job), scored(plan)
    assert read_version(report.version).placements == read_version(planned.version).placements
    for one in (report, planned):
        assert (one.hard, one.findings.filter(kind="conflict").count()) == (0, 0)
        assert not predates_students(one)
    assert planned.entries.get(name="BIO A").students == 10
    assert not edits_since_made(report).exists()
    assert flow.states() == ["done"] * 3

    publish_timetable(report.version)
    (row,) = flow.rows(job, "students", "q=real20")
    assert {"BIO A", "EDU A"} <= set(row["sections"])
    student = client_as("student", code="real20")
    student.post(f"/me/{flow.term.pk}/calendar/", {"do": "make"})
    feed = client.get(f"/calendars/{student.user.feed_links.get().secret}.ics").text
    assert ("BIO A" in feed, "ENG A" in feed) == (True, False)
    week = student.get(f"/api/timetables/{flow.term.pk}/week/?own=true")
    assert {meeting["class"]["name"] for meeting in week.json()} == set(row["sections"])
    assert client.get(f"/api/timetables/{flow.term.pk}/subjects/?q=real").json()["count"] == 0


def test_those_who_fell_short_are_listed_with_reasons(flow):
    flow.plan()
    flow.register()
    job = flow.run("allocate")
    short = flow.rows(job, "students", "short=true")
    reasons = [reason for one in short for reason in one["reasons"]]
    assert sorted((r["reason"], c) for r in reasons for c in r["courses"]) == [
        ("full", "ENG"),
        ("full", "HIS"),
    ]
    assert sum(one["missing"] for one in short) == 20
    assert flow.rows(job, "students", f"short=true&q={short[0]['code']}") == short[:1]
    assert reasons[0]["words"] in flow.page("students/")
    assert "Nothing matches" in flow.page("students/?q=nobody")
    book = flow.client.get(f"/phased-jobs/{job['id']}/download/?only=short").content
    rows = CalamineWorkbook.from_filelike(io.BytesIO(book)).get_sheet_by_index(0).to_python()
    assert [row[0] for row in rows[1:]] == [one["code"] for one in short]


def test_allocating_respects_a_copy_edited_by_hand(flow, admin_user):
    plan = Timetable.objects.get(pk=flow.plan()["version"])
    copy = copy_version(admin_user, plan)
    clash = copy.placements.get(klass__code="ENG A").start
    copy.placements.filter(klass__code="HIS A").update(start=clash)
    flow.register()
    job = flow.run("allocate")
    report = scored(job)
    assert read_version(report.version).placements == read_version(copy).placements
    assert (report.hard, report.findings.filter(kind="conflict").count()) == (0, 0)
    assert "clash" in {r["reason"] for one in flow.rows(job, "students") for r in one["reasons"]}
    assert flow.start("allocate", start=job["version"]).status_code == 400
    copy.save()
    assert "was edited after this" in flow.page("students/")


def test_allocating_again_forgets_those_who_left(flow):
    flow.plan()
    flow.register()
    flow.run("allocate")
    gone = flow.term.students.get(code="real00")
    gone.registrations.all().delete()
    history.record(flow.term, None, "removed", label="Registration")
    assert flow.states() == ["done", "done", "outdated"]
    assert scored(flow.run("allocate")).hard == 0
    assert not gone.demands.exists()


def test_a_result_is_outdated_only_by_what_bears_on_it(flow):
    flow.plan()
    flow.term.rooms.create(code="New", capacity=9)
    history.record(flow.term, None, "added", label="Room")
    assert flow.states()[:2] == ["done", "done"]
    flow.change(mix_weight=2)
    assert flow.states()[:2] == ["done", "outdated"]
    assert "or settings changed after this" in flow.page("plan/")
    flow.change(mix_weight=1)
    assert flow.states()[:2] == ["done", "done"]
    SubjectCourse.objects.filter(main=True).update(former_start=F("former_start") + 1)
    history.record(flow.term, None, "changed", label="Lectures")
    assert flow.states()[:2] == ["outdated", "outdated"]
    assert "Align them again" in flow.start("plan").json()["detail"]


def test_one_step_runs_at_a_time_and_can_be_cancelled(flow):
    job = flow.start("align").json()
    assert "under way" in flow.start("align").json()["detail"]
    assert "No worker is running" in flow.page("lectures/")
    stop_job(flow.term.phased_jobs.get())
    run_step(job["id"])
    assert "was stopped, and saved nothing" in flow.page("lectures/")
    assert flow.states()[0] == "ready"


def test_a_deleted_plan_takes_its_groups_along(flow):
    Timetable.objects.get(pk=flow.plan()["version"]).delete()
    assert "Its version has been deleted" in flow.page("plan/?only=sections")
    flow.run("plan")
    assert flow.term.students.count() == 3


def test_an_ordinary_solve_from_a_plan_keeps_its_groups(flow):
    plan = Timetable.objects.get(pk=flow.plan()["version"])
    job = start_solve(flow.term, start=plan, seconds=1, threads=1)
    run_solve(job.pk)
    job.refresh_from_db()
    assert set(read_version(job.version).enrollments) == set(read_version(plan).enrollments)


def test_a_plan_outlives_the_round_trip_of_the_workbook(flow):
    plan = Timetable.objects.get(pk=flow.plan()["version"])
    seats = read_version(plan).enrollments
    book = flow.client.get(f"/terms/{flow.term.pk}/workbook/").content
    import_spreadsheets([("term.xlsx", book)], flow.term, Options(remove_missing=True))
    assert read_version(plan).enrollments == seats
    assert not flow.term.students.filter(retired=False).exists()
