from datetime import timedelta

import pytest
from click.testing import CliRunner
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from timetabling.cli.account import account
from timetabling.domain import audit
from timetabling.domain.editing.people import DEPARTMENTS, INSTRUCTORS
from timetabling.domain.editing.saving import save_row
from timetabling.domain.releases.publishing import publish_timetable, restore_release
from timetabling.domain.repairs.running import start_repair
from timetabling.domain.studies.running import start_study
from timetabling.models import AuditEvent, Profile

JSON = "application/json"


def logged(*fields):
    return list(AuditEvent.objects.order_by("id").values_list(*fields))


def test_solves_and_publishing_outlive_the_term_and_the_account(admin_client, admin_user, draft):
    term = draft.term_id
    admin_client.post("/api/solves/", {"term": term, "seconds": 5, "name": "Second"}, JSON)
    first = publish_timetable(draft, admin_user)
    start_repair(draft, admin_user, [])
    start_study(draft.term, admin_user, "seats", {})
    admin_client.post(f"/api/terms/{term}/withdraw/")
    restore_release(first, admin_user)
    admin_client.delete(f"/api/terms/{term}/")
    admin_user.delete()
    actions = ["solve", "publish", "solve", "solve", "withdraw", "restore", "delete-term"]
    assert logged("actor", "action", "subject") == [("admin", one, "College") for one in actions]
    assert logged("detail")[0] == ("Second, for up to 5 s",)


def test_requiring_sign_in_is_logged_from_the_settings_and_from_a_sheet(admin_client, draft):
    for _ in range(2):  # the second changes nothing
        admin_client.patch(f"/api/terms/{draft.term_id}/settings/", {"requires_sign_in": 1}, JSON)
    for _ in range(2):
        sheet = SimpleUploadedFile("term.csv", b"Setting,Value\nRequire sign-in to view,no")
        admin_client.post("/api/imports/", {"files": sheet, "term": draft.term_id, "apply": True})
    assert logged("actor", "action", "subject", "detail") == [
        ("admin", "change-visibility", "College", who)
        for who in ("Only those who sign in", "Anyone")
    ]


def test_roles_are_logged_from_pages_the_api_and_the_command(admin_client, draft, monkeypatch):
    monkeypatch.setattr("timetabling.bootstrap.setup", lambda _: None)
    page = admin_client.post("/people/new/", {"username": "pat", "role": "guest"}).url
    for _ in range(2):  # the second changes nothing
        admin_client.post(page, {"role": "planner", "departments": ["S", "M"]})
    admin_client.patch(f"/api{page}", {"all_departments": True, "active": False}, JSON)
    assert admin_client.patch(f"/api{page}", {"role": "student"}, JSON).status_code == 400
    CliRunner().invoke(account, ["pat", "--role=student", "--code=7"])
    CliRunner().invoke(account, ["pat"])
    assert logged("actor", "action", "detail") == [
        ("admin", "add-account", "Guest"),
        ("admin", "change-role", "Guest → Planner (M, S)"),
        ("admin", "change-role", "Planner (M, S) → Planner (all departments)"),
        ("admin", "change-account", "Deactivated"),
        ("", "change-role", "Planner (all departments) → Student (code 7)"),
        ("", "change-account", "Reactivated"),
        ("", "reset-password", ""),
    ]


def test_a_code_that_an_account_follows_is_logged(admin_user, client_as, draft):
    client_as("instructor", "pat", code="1")
    save_row(INSTRUCTORS, draft.term, admin_user, {"code": "2"}, pk=draft.term.instructors.get().pk)
    assert logged("actor", "subject", "detail") == [("admin", "pat", "Code: 1 → 2")]


def test_a_department_that_a_planner_follows_is_logged(admin_user, planner, draft):
    Profile.objects.update(all_departments=False, departments=["OLD"])
    pk = save_row(DEPARTMENTS, draft.term, admin_user, {"name": "Optics", "code": "OLD"}).pk
    save_row(DEPARTMENTS, draft.term, admin_user, {"code": "NEW"}, pk=pk)
    assert Profile.objects.get().departments == ["NEW"]
    assert logged("actor", "subject", "detail") == [("admin", "pat", "Department: OLD → NEW")]


def test_the_page_and_the_api_search_alike(admin_client, admin_user):
    audit.record(admin_user, "publish", "<b>Spring</b>", "Release 1")
    audit.record(None, "backup", "spring.zip")
    today = timezone.localdate()
    for query, count in (
        ("q=spring", 2),
        ("q=ADMIN+release", 1),
        ("action=backup", 1),
        (f"since={today}&until={today}", 2),
        (f"until={today - timedelta(days=1)}", 0),
    ):
        page = admin_client.get(f"/audit/?{query}")
        assert len(page.context["page"]) == count and "<b>" not in page.text
        assert admin_client.get(f"/api/audit/?{query}").json()["count"] == count


def test_it_cannot_be_edited(admin_client):
    audit.record(None, "backup", "spring.zip")
    events, event = AuditEvent.objects.all(), AuditEvent.objects.get()
    for edit in (event.save, event.delete, events.delete, lambda: events.update(actor="other")):
        with pytest.raises(TypeError, match="only ever added to"):
            edit()
    for method in ("POST", "PUT", "PATCH", "DELETE"):
        assert admin_client.generic(method, "/api/audit/").status_code == 405
