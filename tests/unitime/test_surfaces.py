"""The pages, the API and the command."""

import json

import pytest
from click.testing import CliRunner
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.unitime.files import FOLDER, edited, files
from timetabling import models as m
from timetabling.cli import main

pytestmark = pytest.mark.django_db


def uploads(named):
    return {"files": [SimpleUploadedFile(name, data) for name, data in named]}


def test_an_upload_names_the_term_and_leads_to_its_report(admin_client):
    page = admin_client.post("/terms/upload/", uploads(files("rooms travel")), follow=True)
    assert m.Term.objects.get().name == "Autumn 2027 (Hill)"
    assert "There is no room Quarry" in page.text and "percent of &lt;assigned&gt;" in page.text
    again = admin_client.post("/terms/upload/", uploads(files("rooms")))
    assert "already exists" in again.text


def test_the_terms_page_previews_imports_and_refuses(admin_client, viewer_client, draft):
    address, staff = f"/terms/{draft.term_id}/unitime/", draft.term.instructors.filter(code="T1")
    assert viewer_client.post(address, uploads(files("staff"))).status_code == 403
    preview = admin_client.post(address, uploads(files("staff")) | {"preview": "1"}, follow=True)
    assert "What would change" in preview.text and not staff.exists()
    refused = admin_client.post(address, uploads([edited("staff", "</staff>", "")]))
    assert "staff.xml, line" in refused.text and "Nothing was imported" in refused.text
    admin_client.post(address, uploads(files("staff")))
    assert staff.exists() and "There is no department 10" in viewer_client.get(address).text


def test_the_api_imports_reports_and_exports(admin_client):
    term = admin_client.post("/api/terms/", uploads(files("session rooms"))).json()
    assert term["imported"]["created"]["rooms"] == 3
    address = f"/api/terms/{term['id']}"
    preview = admin_client.post(f"{address}/unitime/", uploads(files()) | {"preview": True}).json()
    assert preview["created"]["classes"] == 6 and not m.Class.objects.exists()
    report = admin_client.post(f"{address}/unitime/", uploads(files())).json()
    assert admin_client.get(f"{address}/unitime/").json() == report
    xml = {"Accept": "application/xml"}
    timetable = admin_client.get(f"/api/versions/{report['timetables'][0]}/unitime/", headers=xml)
    assert timetable.text.count("<time ") == 6
    assert "<problem " in admin_client.get(f"{address}/itc2019/download/", headers=xml).text
    assert "Room sharing" in [
        loss["what"] for loss in admin_client.get(f"{address}/itc2019/").json()
    ]
    assert "Room sharing" in admin_client.get(f"/terms/{term['id']}/itc2019/").text


def test_the_command_creates_a_term_and_then_updates_it(monkeypatch):
    monkeypatch.setattr("timetabling.bootstrap.setup", lambda data_dir: None)

    def run(name, *more):
        arguments = ["import", str(FOLDER / f"{name}.xml"), "--term", "Autumn", *more]
        return CliRunner().invoke(main, arguments).stdout

    assert "staff.xml, line 4: There is no department 10" in run("staff")
    report = json.loads(run("session", "--json"))
    assert (report["created"]["time_patterns"], report["updated"]["departments"]) == (3, 2)
