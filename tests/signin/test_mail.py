import re
from datetime import datetime, timedelta
from smtplib import SMTPAuthenticationError, SMTPDataError, SMTPRecipientsRefused

import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models.functions import Now
from django.test import Client

from timetabling import tasks
from timetabling.domain.jobs.recovery import resend_queued
from timetabling.domain.signin.links import reset_tokens
from timetabling.models import AuditEvent, Identity, Letter, Queue

SITE = "https://timetable.example.edu"
PASSWORD = {"new_password1": "plum-kettle-9", "new_password2": "plum-kettle-9"}


@pytest.fixture(autouse=True)
def mail(db, settings, monkeypatch):
    """Mail is set up, and a worker takes each message at once."""
    settings.EMAIL_URL, settings.SITE_URL = "consolemail://", SITE
    settings.DEFAULT_FROM_EMAIL = "timetable@example.edu"

    def send(task, arguments, _queue):
        tasks.app.tasks[task].run(*arguments)
        return True

    monkeypatch.setattr("timetabling.domain.jobs.broker.send", send)
    monkeypatch.setattr("django.db.transaction.on_commit", lambda action: action())


def ask(name, **headers):
    response = Client().post("/sign-in/forgotten/", {"name": name}, **headers)
    return response.status_code, response.text


def path_in(message):
    return re.search(rf"^{SITE}(/\S+)$", message.body, re.MULTILINE)[1]


def follow(path):
    client = Client()
    form = client.get(path, follow=True)
    return client.post(form.request["PATH_INFO"], PASSWORD, follow=True).text


def test_a_reset_works_once_and_ends_every_other_way_in(planner_client, planner, mailoutbox):
    token = {"Authorization": f"Token {planner_client.post('/api/token/').json()['token']}"}
    Identity.objects.create(user=planner, issuer="https://login.example.edu", subject="17")
    for _ in range(5):
        Client().post("/sign-in/", {"username": "pat", "password": "wrong"})
    ask("PAT@example.edu", HTTP_HOST="localhost:666", HTTP_X_FORWARDED_HOST="other.invalid")
    (message,) = mailoutbox
    assert message.to == ["pat@example.edu"]
    assert planner_client.get("/api/me/").status_code == 200  # asking changes nothing
    assert "Your password is set" in follow(path_in(message))
    assert "no longer works" in follow(path_in(message))
    assert planner_client.get("/api/me/").status_code == 401
    assert Client().get("/api/me/", headers=token).status_code == 401
    assert not Identity.objects.exists()
    assert Client().post("/sign-in/", {"username": "pat", "password": "plum-kettle-9"}).url == "/"
    assert AuditEvent.objects.get(action="set-password").detail == "By a mailed reset link"


def test_a_reset_link_lasts_an_hour_and_is_no_invitation(planner, mailoutbox, monkeypatch):
    ask("pat")
    path = path_in(mailoutbox[0])
    assert "no longer works" in follow(path.replace("/reset/", "/welcome/"))
    for minutes, words in ((61, "no longer works"), (59, "Your password is set")):
        later = datetime.now() + timedelta(minutes=minutes)
        monkeypatch.setattr(reset_tokens, "_now", lambda later=later: later)
        assert words in follow(path)


def test_the_answer_tells_nothing_about_accounts(planner, mailoutbox):
    User.objects.create_user("gone", "gone@example.edu", "password", is_active=False)
    User.objects.create_user("unreachable", "", "password")
    linked = User.objects.create_user("linked", "linked@example.edu")
    Identity.objects.create(user=linked, issuer="https://login.example.edu", subject="17")
    for status in (200, 200, 200, 429):
        answers = {ask(name) for name in ("pat", "nobody", "gone", "unreachable", "linked")}
        assert [code for code, _ in answers] == [status]
    assert [message.to for message in mailoutbox] == [["pat@example.edu"]] * 3


def test_spellings_that_find_one_account_share_its_limit():
    names = ("kim", "KIM", "Kim", "k\N{LATIN SMALL LETTER DOTLESS I}m")
    assert [ask(name)[0] for name in names] == [200, 200, 200, 429]


def test_without_mail_or_a_queue_the_page_says_so(planner, settings, mailoutbox, monkeypatch):
    settings.SITE_URL = ""
    assert "not set up to send mail" in ask("pat")[1]
    settings.SITE_URL = SITE
    with monkeypatch.context() as patch:
        patch.setattr("timetabling.domain.jobs.broker.send", lambda *_: False)
        assert "cannot be sent just now" in ask("pat")[1]
    assert not mailoutbox
    resend_queued(Queue.SHORT)
    tasks.send_letters()  # delivered twice
    assert len(mailoutbox) == 1


def test_invitations_are_mailed(admin_client, mailoutbox):
    def person(name):
        return {"username": name, "role": "guest", "email": f"{name}@example.edu"}

    def table(name):
        rows = f"username,role,email\n{name},guest,{name}@example.edu\n{name}2,guest,\n"
        return {"file": SimpleUploadedFile("people.csv", rows.encode())}

    admin_client.post("/people/new/", person("a"))
    pk = admin_client.post("/api/people/", person("b"), "application/json").json()["id"]
    admin_client.post(f"/api/people/{pk}/reset/")
    for action in ("reset", "mail"):
        admin_client.post(f"/people/{pk}/access/", {"action": action})
    admin_client.post("/people/bulk/", table("previewed") | {"mail": "on"})
    admin_client.post("/people/bulk/", table("unticked") | {"apply": ""})
    admin_client.post("/api/people/bulk/", table("declined") | {"mail": False})
    admin_client.post("/people/bulk/", table("c") | {"apply": "", "mail": "on"})
    assert admin_client.post("/api/people/bulk/", table("d")).json()["mailed"] == 1
    assert [message.to[0].partition("@")[0] for message in mailoutbox] == list("abbbbcd")
    assert "Your password is set" in follow(path_in(mailoutbox[0]))


def break_mail(monkeypatch, step, error):
    def fail(*_):
        raise error

    monkeypatch.setattr(f"django.core.mail.backends.locmem.EmailBackend.{step}", fail)


def wait_for_the_retry():
    """Returns the minutes that a worker would have waited."""
    due, now = Letter.objects.values_list("retry_at", Now()).get()
    Letter.objects.update(retry_at=Now())
    resend_queued(Queue.SHORT)
    return round((due - now) / timedelta(minutes=1))


@pytest.mark.parametrize(
    ("step", "error"),
    [
        ("open", ConnectionRefusedError()),
        ("send_messages", SMTPDataError(451, b"Try later")),
        ("send_messages", SMTPRecipientsRefused({"pat@example.edu": (450, b"Greylisted")})),
    ],
)
def test_mail_goes_later_after_a_passing_failure(planner, mailoutbox, monkeypatch, step, error):
    with monkeypatch.context() as patch:
        break_mail(patch, step, error)
        assert ask("pat") == ask("nobody")
    tasks.send_letters()
    assert not mailoutbox
    wait_for_the_retry()
    (message,) = mailoutbox
    assert not (Letter.objects.exists() or AuditEvent.objects.exists())
    assert "Your password is set" in follow(path_in(message))


@pytest.mark.parametrize(
    ("step", "error", "waits"),
    [
        ("open", TimeoutError("no use"), [1, 5, 15, 60]),
        ("open", SMTPAuthenticationError(535, b"no use"), []),
        ("send_messages", SMTPRecipientsRefused({"pat@example.edu": (550, b"no use")}), []),
        ("send_messages", ValueError("no use"), []),
    ],
)
def test_mail_that_is_given_up_is_in_the_audit_log(planner, monkeypatch, step, error, waits):
    break_mail(monkeypatch, step, error)
    ask("pat")
    assert [wait_for_the_retry() for _ in waits] == waits
    assert not Letter.objects.exists()
    assert "no use" in AuditEvent.objects.get(action="mail-failure", subject="pat").detail
