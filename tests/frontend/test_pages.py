import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

import solver
from tests import college
from timetabling.domain.problems import build_problem
from timetabling.domain.releases.publishing import publish_timetable, published
from timetabling.domain.versions.reports import report_of
from timetabling.models import Class, Pin, Room, SolveJob, Term, Timetable

BAD_FILES = {
    "empty": (b"", "empty"),
    "truncated": (college.problem_file()[:900], "cut"),
    "foreign XML": (b"<html><body>Hello</body></html>", "html"),
    "picture": (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "image"),
    "solution alone": (college.draft_file(), "solution"),
}


def upload(client, data, **fields):
    file = SimpleUploadedFile("spring.xml", data)
    return client.post("/terms/upload/", {"files": file, **fields}, follow=True)


def test_an_upload_becomes_a_term_named_after_the_file(admin_client):
    response = upload(admin_client, college.problem_file())
    assert (Term.objects.get().name, Class.objects.count()) == ("spring", 5)
    assert "Solve the term" in response.text


@pytest.mark.parametrize(("data", "cause"), BAD_FILES.values(), ids=BAD_FILES)
def test_a_bad_file_is_explained_and_leaves_nothing(admin_client, data, cause):
    message = upload(admin_client, data, name="Spring").context["form"].non_field_errors()[0]
    assert message.startswith("spring.xml")
    assert cause in message
    assert not Term.objects.exists()
    assert not Room.objects.exists()


def test_an_upload_over_the_limit_is_refused(admin_client, settings):
    settings.MAX_UPLOAD_BYTES = 10
    assert "larger than" in upload(admin_client, college.problem_file()).text


def test_a_solve_needs_only_a_time_limit(admin_client, draft):
    response = admin_client.post(f"/terms/{draft.term_id}/solve/", {"seconds": 30}, follow=True)
    job = SolveJob.objects.get()
    assert (job.seconds, job.algorithm, job.start) == (30, "auto", None)
    assert "No worker is running" in response.text


@pytest.mark.parametrize("wrong", [{"seconds": 0}, {"threads": 999}, {"seed": -1}, {"start": 999}])
def test_wrong_solve_options_are_pointed_out(admin_client, draft, wrong):
    response = admin_client.post(f"/terms/{draft.term_id}/solve/", {"seconds": 5} | wrong)
    assert list(response.context["form"].errors) == list(wrong)
    assert not SolveJob.objects.exists()


def test_the_home_page_says_what_is_next(admin_client, draft):
    home = f"/terms/{draft.term_id}/"
    assert "and publish it" in admin_client.get(home).text
    publish_timetable(draft)
    assert "Share the timetable" in admin_client.get(home).text
    build_problem(draft.term).save(college.draft_with(algebra=None), "Partial")
    assert "Complete Partial" in admin_client.get(home).text


def test_a_faulty_version_is_published_only_on_request(admin_client, draft):
    partial = build_problem(draft.term).save(college.draft_with(algebra=None))
    admin_client.post(f"/versions/{partial.pk}/publish/")
    assert not published()
    admin_client.post(f"/versions/{partial.pk}/publish/", {"accept_faults": "on"})
    assert published().get().version == partial


def test_deleting_asks_first(admin_client, draft):
    for address, model in ((f"/versions/{draft.pk}", Timetable), (f"/terms/{draft.term_id}", Term)):
        assert "cannot be brought back" in admin_client.get(f"{address}/delete/").text
        assert model.objects.exists()
        admin_client.post(f"{address}/delete/")
        assert not model.objects.exists()


def test_a_class_is_pinned_and_unpinned(admin_client, draft):
    algebra = Class.objects.get(name="Algebra 1")
    address = f"/versions/{draft.pk}/classes/{algebra.pk}/pin/"
    admin_client.post(address)
    assert Pin.objects.get(klass=algebra).time == college.at(college.MONDAY, 9)
    admin_client.post(address, {"unpin": ""})
    assert not Pin.objects.exists()


def test_a_class_lists_its_students(admin_client, draft):
    page = admin_client.get(f"/versions/{draft.pk}/classes/{Class.objects.get(code='3').pk}/")
    assert [student.name for student in page.context["students"]] == ["Ian Marsh"]


def test_a_download_reads_back_and_has_a_safe_name(admin_client, draft):
    admin_client.post(f"/versions/{draft.pk}/rename/", {"name": '../"Plán" B'})
    response = admin_client.get(f"/versions/{draft.pk}/download/")
    assert response["Content-Disposition"] == 'attachment; filename="college-plan-b.xml"'
    source = solver.read_problem(college.problem_file(), "college.xml")
    assert source.read_solution(response.content, "download.xml") == college.DRAFT


def test_the_week_marks_conflicts_in_words(admin_client, draft):
    week = f"/versions/{draft.pk}/week/?kind=student&q="
    assert "Too far to walk" in admin_client.get(f"{week}ian", follow=True).text
    assert "Overlap" in admin_client.get(f"{week}zoe", follow=True).text
    assert "Nothing matches" in admin_client.get(f"{week}pat&troubled=on", follow=True).text


@pytest.mark.parametrize("query", ["week=0", "week=x", "q=%00%25", "page=-1", "only=x", "kind=x"])
def test_odd_queries_still_give_a_page(admin_client, draft, query):
    for tab in ("week", "classes", "conflicts", "rules"):
        response = admin_client.get(f"/versions/{draft.pk}/{tab}/?{query}", follow=True)
        assert response.status_code == 200


@pytest.mark.parametrize("tab", ["", "week/", "classes/", "conflicts/", "rules/"])
def test_pages_read_the_report_and_never_rebuild_the_problem(admin_client, draft, tab):
    report_of(draft)
    with CaptureQueriesContext(connection) as queries:
        admin_client.get(f"/versions/{draft.pk}/{tab}", follow=True)
    assert not any("timetabling_enrollment" in query["sql"] for query in queries)
    assert len(queries) <= 26
