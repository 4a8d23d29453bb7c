import math
from dataclasses import replace
from smtplib import SMTPRecipientsRefused

import pytest
from django.contrib.auth.models import User
from django.core.mail.backends.locmem import EmailBackend

from solver import Placement
from tests import college
from timetabling import tasks
from timetabling.celery import app
from timetabling.domain.jobs import broker
from timetabling.domain.problems import build_problem
from timetabling.domain.releases.mail import count_notices, requeue_waiting
from timetabling.domain.releases.publishing import publish_timetable, published, restore_release
from timetabling.models import Notice, Profile

WEDNESDAY = Placement(college.at(college.WEDNESDAY, 9), (college.AULA,))
PEOPLE = {"bold": ("instructor", "1"), "zoe": ("student", "1"), "ian": ("student", "2")}


@pytest.fixture(autouse=True)
def mail_is_set_up(first, settings, monkeypatch):
    settings.EMAIL_URL, settings.SITE_URL = "memorymail://", "https://timetable.example.edu"
    settings.DEFAULT_FROM_EMAIL = "Timetables <office@example.edu>"
    monkeypatch.setattr(app, "send_task", lambda name, args, **_: app.tasks[name](*args))
    for name, (role, code) in PEOPLE.items():
        user = User.objects.create_user(name, f"{name}@example.edu")
        Profile.objects.create(user=user, role=role, code=code)


@pytest.fixture
def committed(django_capture_on_commit_callbacks):
    return lambda: django_capture_on_commit_callbacks(execute=True)


def bodies(outbox):
    assert all(len(message.recipients()) == 1 for message in outbox)
    return {message.to[0].split("@")[0]: message.body for message in outbox}


def test_each_is_told_their_own_changes_once(version_with, committed, mailoutbox, admin_client):
    version = version_with(algebra=WEDNESDAY, biology=None)
    page = admin_client.get(f"/versions/{version.pk}/publish/").text
    assert "3 people will be told" in page
    assert "1 has no active account" in page
    with committed():
        release = publish_timetable(version, accept_faults=True, note="Flooding & repairs")
        assert not mailoutbox
    tasks.send_notices(release.pk)
    requeue_waiting()
    told = bodies(mailoutbox)
    assert len(mailoutbox) == len(told) == count_notices(release)["sent"] == 3
    for words in ("Time: now Wed 9:00", "Flooding & repairs", "https://timetable.example.edu/me/"):
        assert all(words in body for body in told.values())
    assert [name for name, body in told.items() if "Biology 1\n  Cancelled" in body] == ["zoe"]


def test_a_change_of_section_and_a_restore_are_told(first, term, committed, mailoutbox):
    seats = replace(college.DRAFT, enrollments=((0, 1), (0, 1), (0,)))
    with committed():
        publish_timetable(build_problem(term).save(seats), accept_faults=True)
        restore_release(first)
    assert [message.to for message in mailoutbox] == [["ian@example.edu"]] * 2
    assert "Chemistry 1\n  No longer yours" in mailoutbox[0].body
    assert "Chemistry 1\n  Added" in mailoutbox[1].body


def test_only_active_accounts_with_an_address_are_told(term, republish, committed, mailoutbox):
    User.objects.filter(username="zoe").update(is_active=False)
    User.objects.filter(username="ian").update(email="")
    User.objects.filter(username="bold").update(first_name="A\nBcc: other@example.edu")
    term.name = "Jaro ž\r\nBcc: other@example.edu"
    term.save()
    with committed():
        republish(algebra=WEDNESDAY)
    assert list(bodies(mailoutbox)) == ["bold"]
    assert b"\nBcc" not in mailoutbox[0].message().as_bytes().split(b"\n\n")[0]


def test_without_settings_nothing_is_kept_to_send(settings, republish):
    settings.SITE_URL = ""
    republish(algebra=WEDNESDAY)
    assert not Notice.objects.exists()


def test_one_refusal_is_shown_and_can_be_sent_again(
    republish, committed, mailoutbox, admin_client, viewer_client, monkeypatch
):
    send = EmailBackend.send_messages

    def refuse_zoe(backend, messages):
        if messages[0].to == ["zoe@example.edu"]:
            raise SMTPRecipientsRefused({"zoe@example.edu": (550, b"Mailbox full")})
        return send(backend, messages)

    with monkeypatch.context() as patch:
        patch.setattr(EmailBackend, "send_messages", refuse_zoe)
        with committed():
            release = republish(algebra=WEDNESDAY)
    assert "Mailbox full" in admin_client.get(f"/releases/{release.pk}/").text
    assert "zoe" not in viewer_client.get(f"/releases/{release.pk}/").text
    with committed():
        admin_client.post(f"/releases/{release.pk}/resend/")
    assert [message.to[0][:3] for message in mailoutbox] == ["bol", "ian", "zoe"]


def test_a_failure_leaves_the_release(republish, committed, monkeypatch, admin_client):
    def down(*_, **__):
        raise ConnectionRefusedError

    monkeypatch.setattr(EmailBackend, "open", down)
    with committed():
        release = republish(algebra=WEDNESDAY)
    assert published().get() == release
    assert admin_client.get(f"/api/releases/{release.pk}/").json()["mail"]["failed"] == 3
    republish()
    assert admin_client.post(f"/api/releases/{release.pk}/resend/").status_code == 400


def test_mail_waits_for_a_queue_that_is_down(
    republish, committed, monkeypatch, admin_client, mailoutbox
):
    with monkeypatch.context() as patch:
        patch.setattr(broker, "_failed_at", math.inf)
        with committed():
            release = republish(algebra=WEDNESDAY)
        assert "queue cannot be reached" in admin_client.get(f"/releases/{release.pk}/").text
    assert count_notices(release)["waiting"] == 3
    requeue_waiting()
    assert len(mailoutbox) == 3
