import csv

import pytest
from click.testing import CliRunner
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from tests.curricula import double_major
from timetabling.cli.account import account
from timetabling.domain.people.persons import Person
from timetabling.domain.releases.publishing import publish_timetable

JSON = "application/json"
PASSWORD = {"new_password1": "plum-kettle-9", "new_password2": "plum-kettle-9"}


def person(username):
    return Person.of(User.objects.get(username=username))


def accept(link):
    client = Client()
    form = client.get(link, follow=True)
    return client, client.post(form.request["PATH_INFO"], PASSWORD, follow=True)


def table(text):
    return {"file": SimpleUploadedFile("people.csv", text.encode())}


def test_an_invited_instructor_lands_on_their_week(admin_client, draft):
    publish_timetable(draft)
    fields = {"username": "bold", "role": "instructor", "code": "1"}
    link = admin_client.post("/people/new/", fields, follow=True).context["link"]
    client, home = accept(link)
    own = draft.term.instructors.get().pk
    assert home.request["PATH_INFO"] == "/me/"
    assert f'"/timetables/{draft.term_id}/instructor/{own}/"' in home.text
    assert client.get("/api/me/").json()["terms"][0]["instructor"] == own
    assert "no longer works" in accept(link)[1].text


def test_a_student_learns_of_a_term_once_it_is_published(client_as, draft):
    year, student = double_major(draft.term).first, draft.term.students.get(code="1")
    year.students.add(student)
    client = client_as("student", code="1")
    assert client.get("/api/me/").json()["terms"] == []
    publish_timetable(draft)
    (own,) = client.get("/api/me/").json()["terms"]
    assert (own["student"], own["instructor"]) == (student.pk, None)
    assert f"/classification/{year.pk}/" in client.get("/me/").text


def test_a_reset_or_a_deactivation_ends_sessions_tokens_and_invitations(admin_client, client_as):
    for action in ("reset", "deactivate"):
        client = client_as("planner")
        token = {"Authorization": f"Token {client.post('/api/token/').json()['token']}"}
        link = admin_client.get(f"/api/people/{client.user.pk}/").json()["invitation"]
        assert Client().get("/api/terms/", headers=token).status_code == 200
        admin_client.post(f"/people/{client.user.pk}/access/", {"action": action})
        assert Client().get("/api/terms/", headers=token).status_code == 401
        assert client.get("/").url.startswith("/sign-in/")
        assert "no longer works" in accept(link)[1].text


def test_the_last_admin_stays(admin_client, admin_user):
    own = f"/api/people/{admin_user.pk}/"
    second = admin_client.post("/api/people/", {"username": "two", "role": "admin"}, JSON).json()
    for change in ({"role": "planner"}, {"active": False}):
        assert "last admin" in admin_client.patch(own, change, JSON).json()["detail"]
    accept(second["invitation"])
    assert admin_client.patch(own, {"role": "planner"}, JSON).json()["role"] == "planner"
    assert admin_client.get(own).status_code == 403


def test_a_mistake_is_shown_at_its_field(admin_client, client_as):
    client_as("student", "first", code="7")
    good = {"username": "second", "role": "student", "code": "8", "name": "Typed"}
    for field, value, words in (
        ("username", "two words", "cannot be a username"),
        ("username", "FIRST", "is taken"),
        ("email", "nowhere", "not an email address"),
        ("code", "7", "first has the code 7"),
        ("code", "", "needs a code"),
    ):
        page = admin_client.post("/people/new/", good | {field: value})
        assert words in page.context["form"].errors[field][0] and 'value="Typed"' in page.text


def test_a_table_adds_everyone_or_nobody(admin_client, draft):
    rows = "Username;Role;Name;Code;Departments\nadmin;student;;1;\np;Planner;=1+1;;m|S\n"
    wrong = table(f"{rows}q;boss;;;\nr;planner;;;Z\nP;guest;;;")
    mistakes = admin_client.post("/api/people/bulk/", wrong).json()["mistakes"]
    assert [mistake.split(":")[0] for mistake in mistakes] == [
        *("line 4, column role", "line 5, column departments", "line 6, column username")
    ]
    assert "To add: 1" in admin_client.post("/people/bulk/", table(rows)).text
    assert User.objects.count() == 1
    admin_client.post("/people/bulk/", table(rows) | {"apply": ""})
    assert (person("p").departments, person("admin").role) == (["M", "S"], "admin")
    (row,) = csv.DictReader(admin_client.get("/people/invitations/").text.splitlines())
    assert row["name"] == "'=1+1"
    assert accept(row["link"])[1].request["PATH_INFO"] == "/"


@pytest.mark.parametrize("encoding", ["utf-8", "cp1250"])
def test_a_table_in_a_guessed_code_page_gets_a_note(admin_client, encoding):
    rows = "username,role,name\nz,guest,Žofie Černá\n".encode(encoding)
    for address in ("/people/bulk/", "/api/people/bulk/"):
        answer = admin_client.post(address, {"file": SimpleUploadedFile("people.csv", rows)})
        assert ("Accents may be misread" in answer.text) == (encoding != "utf-8")


def test_a_terms_instructors_get_one_account_each(
    admin_client, draft, django_assert_max_num_queries
):
    draft.term.instructors.update(name="Žofie Nová")
    for code in range(2, 30):
        draft.term.instructors.create(code=code, name="Žofie Nová")
    for added in (29, 0):
        roster = admin_client.post("/api/people/bulk/", {"term": draft.term_id}, JSON).json()
        assert len(roster["new"]) == added
    assert (person("zofie.nova").code, person("zofie.nova2").code) == ("1", "2")
    with django_assert_max_num_queries(6):
        assert len(admin_client.get("/people/?only=instructor&q=nova2").context["rows"]) == 11


def test_a_refusal_says_why_and_whom_to_ask(admin_user, client_as):
    client = client_as("student", code="1")
    for text in (client.get("/people/").text, client.get("/api/people/").text):
        assert "Only admins can do this. Your role is student." in text
        assert admin_user.email in text


@pytest.mark.usefixtures("draft", "admin_user")
def test_the_command_sets_roles_and_resets_only_without_options(monkeypatch):
    monkeypatch.setattr("timetabling.bootstrap.setup", lambda _: None)

    def run(arguments):
        return CliRunner().invoke(account, arguments.split())

    assert "Password" in run("ada").output and person("ada").role == "guest"
    assert "Password" not in run("ada --role planner --department M").output
    assert "Password" in run("ada").output and person("ada").departments == ["M"]
    assert "last admin" in str(run("admin --role guest").exception)
