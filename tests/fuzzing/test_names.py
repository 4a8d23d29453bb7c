"""With markup, a formula and line breaks in every text of three terms, all of it stays text."""

import csv
import io
import re

import icalendar
import pytest
from django.apps import apps
from django.contrib.auth.models import User
from django.db.models import Value
from django.db.models.functions import Concat
from lxml import etree

from tests import college
from tests.access.policy import CONVERSIONS
from tests.fuzzing import terms
from tests.fuzzing.campaign import DEEP
from tests.fuzzing.crawling import addresses, crawl
from tests.workbooks import cells_of, parts_of
from timetabling import models as m
from timetabling.domain import history
from timetabling.domain.problems import build_problem
from timetabling.domain.releases.mail import send_notices
from timetabling.domain.releases.publishing import publish_timetable

BEFORE = "=x_formula() "
AFTER = (
    """ " x-attr=" ' x-attr=' </script></title></textarea></select><x-tag>]]>&x;%s{0}"""
    "\r\nX-Line: 1\n\x0b/../"
)
TEXTS = {"name", "code", "reason", "note", "academic_area", "source_name", "student", "course"}
TEXTS |= {"author", "updated_by", "username", "first_name", "last_name"}
FOLLOWED = "" if DEEP else r"file=|sheet=|view=print|/pick/|against=|point=|changes="


def hostile(text):
    return f"{BEFORE}{text}{AFTER}"


def spoil_every_text():
    for model in (User, *apps.get_app_config("timetabling").get_models()):
        fields = (f for f in model._meta.local_fields if f.name in TEXTS and not f.is_relation)
        for name in (field.name for field in fields if not field.choices):
            model.objects.update(**{name: Concat(Value(BEFORE), name, Value(AFTER))})
    m.Curriculum.objects.update(majors=[hostile("major")])
    for term in m.Term.objects.all():
        history.record(term, User.objects.first(), "imported", label=hostile("file"))


def faults_of_page(document):
    if document.xpath("//x-tag | //@x-attr"):
        yield "has a name as markup"
    if "&lt;x-tag" in document.text_content():
        yield "escapes a name twice"


def faults_of_file(kind, data):
    if data.startswith(b"PK"):
        parts = parts_of(data)
        for name, part in parts.items():
            if "x_formula" in name:
                yield f"holds the file {name!r}"
            yield from faults_of_file(name, part)
        if "xl/workbook.xml" in parts:
            cells_of(data)
    elif kind.endswith("xml"):
        if etree.fromstring(data).xpath("//*[local-name()='x-tag' or local-name()='f']|//@x-attr"):
            yield "has a name as markup, or as a formula"
    elif "csv" in kind:
        rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))
        if any(len(row) != len(rows[0]) for row in rows):
            yield "has a broken row"
        if any(cell.lstrip().startswith("=") for row in rows for cell in row):
            yield "has a formula"
    elif "calendar" in kind:
        if any("X-LINE" in part for part in icalendar.Calendar.from_ical(data).walk()):
            yield "has a name as a property"
    elif re.search(rb"(?m)^X-Line", data) and "json" not in kind:
        yield "has a name as a line"


def faults_of(response, document):
    is_conversion = re.search(CONVERSIONS, re.sub(r"\d+", "ID", response.request["PATH_INFO"]))
    refusals = (400, 404, 405) if is_conversion else (404, 405)
    if response.status_code >= 400 and response.status_code not in refusals:
        yield f"gives {response.status_code}"
    disposition = response.get("Content-Disposition", "inline")
    if not re.fullmatch(r'(inline|attachment)(; filename="[\w.-]+")?', disposition):
        yield f"is named {disposition}"
    if document is not None:
        yield from faults_of_page(document)
    elif response.content:
        yield from faults_of_file(response["Content-Type"], response.content)


@pytest.fixture
def moved(samples, admin_client, settings):
    """A second release, which moves a class of an instructor who has an address."""
    settings.EMAIL_URL, settings.SITE_URL = "memorymail://", "https://timetable.example.edu"
    settings.DEFAULT_FROM_EMAIL = "office@example.edu"
    user = User.objects.create_user("teacher", "teacher@example.edu")
    m.Profile.objects.create(user=user, role="instructor", code="1")
    school, teachers = terms.add_school(), terms.add_teachers()
    spoil_every_text()
    terms.run_jobs()
    terms.run_phases(admin_client, teachers)
    built = build_problem(m.Term.objects.get(pk=samples.ids["terms"]))
    version = built.save(college.draft_with(algebra=None, drawing=None), hostile("version"))
    release = publish_timetable(version, user, accept_faults=True, note=hostile("note"))
    samples.ids |= {"releases": release.pk, "phased-jobs": teachers.phased_jobs.latest("pk").pk}
    return release, terms.starts_of(school, teachers)


def test_names_stay_text(samples, moved, admin_client, campaign, mailoutbox):
    release, starts = moved
    named = set()
    for address, response, document in crawl(admin_client, starts + addresses(samples), FOLLOWED):
        with campaign.case(address):
            if faults := list(faults_of(response, document)):
                campaign.faults[address] = f"{address} {', '.join(faults)}"
        if b"x_formula" in response.content or response.content.startswith(b"PK"):
            named.add(response["Content-Type"].partition(";")[0])
    campaign.check()
    assert named >= {"text/html", "text/csv", "text/calendar", "application/xml", "application/zip"}

    send_notices(release.pk)
    (message,) = (one.message() for one in mailoutbox)
    assert message.get_content_type() == "text/plain"
    assert "x_formula" in message["Subject"] and "X-Line" not in message
