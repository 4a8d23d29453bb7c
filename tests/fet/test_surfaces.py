"""A term goes to FET and comes back, by page and by API."""

import io
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.fet.program import answer_to, needs_fet, run_fet
from tests.solver.checkers import FIXTURES
from timetabling.domain.versions.reports import report_of
from timetabling.exchange import import_term

pytestmark = pytest.mark.django_db


def term_from(name):
    return import_term([(name, (FIXTURES / name).read_bytes())], "Sent").term


def upload(name, data):
    return {"file": SimpleUploadedFile(name, data)}


@needs_fet
@pytest.mark.parametrize("name", ["school.xlsx", "small-school.txt", "small.ctt", "small.xml"])
def test_fets_answer_becomes_a_feasible_version(name, admin_client, tmp_path):
    term = term_from(name)
    listed, _ = run_fet(admin_client.get(f"/terms/{term.pk}/fet/download/").content, tmp_path)
    page = admin_client.post(f"/terms/{term.pk}/fet/", upload(listed.name, listed.read_bytes()))
    version = term.timetables.get()
    assert page.url == f"/versions/{version.pk}/"
    assert version.placements.count() == term.classes.count()
    assert report_of(version).hard == 0


def test_the_api_lists_losses_and_takes_a_zipped_partial_answer(admin_client, viewer_client):
    term = term_from("small.ctt")
    address = f"/api/terms/{term.pk}/fet/"
    assert "It is left out." in [loss["effect"] for loss in viewer_client.get(address).json()]
    place = {term.classes.first().name: ("Monday", "9:00", term.rooms.first().name)}
    answer = answer_to(viewer_client.get(f"{address}download/").content, place)
    with zipfile.ZipFile(results := io.BytesIO(), "w") as archive:
        archive.writestr("sent/sent_teachers.xml", "<Teachers_Timetable/>")
        archive.writestr("sent/sent_activities.xml", answer)
    assert viewer_client.post(address, upload("a.xml", answer)).status_code == 403
    made = admin_client.post(address, upload("sent.zip", results.getvalue()))
    assert (made.status_code, made.json()["name"]) == (201, "FET 1")
    assert term.timetables.get().placements.count() == 1


@pytest.mark.parametrize("data", [b"", b"%PDF-1.4", b"<solution/>", b"<Students_Timetable/>"])
def test_a_wrong_file_is_refused_and_makes_no_version(data, admin_client):
    term = term_from("small.ctt")
    page = admin_client.post(f"/terms/{term.pk}/fet/", upload("mine.xml", data))
    assert "mine.xml: " in page.text and "Choose FET&#x27;s file" in page.text
    assert not term.timetables.exists()
