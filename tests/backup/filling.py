"""A small synthetic installation with rows in every table, made through the product."""

from dataclasses import replace
from pathlib import Path

from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.test import Client, override_settings

from tests import college
from tests.phased_flow import programme
from tests.unitime import files as unitime
from timetabling import tasks  # noqa: F401  (registers them)
from timetabling.celery import app
from timetabling.domain.moves.register import time_key
from timetabling.domain.people.accounts import ensure_admin
from timetabling.domain.problems import build_problem
from timetabling.domain.releases.mail import send_notices
from timetabling.domain.signin.identities import link_identity
from timetabling.domain.solves.checkpoints import packed
from timetabling.models import Checkpoint, Class, Job, Room, Term
from timetabling.schema import create_tables_at_once

FIXTURES = Path(__file__).parents[2] / "fixtures"
PASSWORD = "a synthetic password"
MAIL = {
    "EMAIL_URL": "memorymail://",
    "EMAIL_BACKEND": "django.core.mail.backends.locmem.EmailBackend",
    "DEFAULT_FROM_EMAIL": "office@example.edu",
    "SITE_URL": "https://timetable.example.edu",
}


def signed_in():
    client = Client()
    client.post("/sign-in/", {"username": "admin", "password": PASSWORD})
    return client


class Admin:
    def __init__(self):
        self.client = signed_in()

    def send(self, method, path, **body):
        response = getattr(self.client, method)(f"/api/{path}/", body, "application/json")
        assert response.status_code < 300, (path, response.content)
        return response.json() if response.content else None

    def post(self, path, **body):
        return self.send("post", path, **body)

    def upload(self, files, **fields):
        fields |= {"files": [SimpleUploadedFile(*file) for file in files]}
        job = self.client.post("/api/imports/", {"apply": True} | fields).json()
        assert job["state"] == "done" and not job["mistakes"], job
        return job["term"] and Term.objects.get(pk=job["term"])

    def run(self, path, **body):
        """Start a job, and be its worker."""
        pk = self.post(path, **body)["id"]
        for kind in Job.__subclasses__():
            for job in kind.objects.filter(state="queued"):
                app.tasks[kind.TASK](job.pk)
        job = self.client.get(f"/api/{path}/{pk}/").json()
        assert (job["state"], job["error"]) == ("done", ""), job
        return job


def fill():
    """Returns what its users hold: a session, a token, and links."""
    create_tables_at_once()
    call_command("migrate", verbosity=0, skip_checks=True)
    ensure_admin(PASSWORD)
    admin = Admin()
    with override_settings(**MAIL):
        held = _college(admin)
    example = _university(admin)
    _teachers(admin)
    admin.upload(unitime.files(), name="From UniTime (synthetic)")
    admin.upload([("school.xlsx", (FIXTURES / "school.xlsx").read_bytes())], name="School")
    admin.upload(
        [("example.xlsx", (FIXTURES / "example.xlsx").read_bytes())], name="A", apply=False
    )
    admin.post("people", username="planner", role="planner", departments=["MAT"])
    claims = {"iss": "https://login.example.edu", "sub": "1"}
    link_identity(User.objects.get(username="planner"), claims, "by its owner")
    _rare_rows(admin, example)
    Client().post("/sign-in/", {"username": "planner", "password": "a wrong one"})
    return held | {
        "session": admin.client.cookies["sessionid"].value,
        "token": admin.post("token")["token"],
    }


def _college(admin):
    files = [("college.xml", college.problem_file()), ("draft.xml", college.draft_file())]
    term = admin.upload(files, name="Collège (synthetic) \N{GRADUATION CAP}")
    draft, algebra = term.timetables.get(), Class.objects.get(name="Algebra 1")
    person = {"role": "instructor", "code": "1", "email": "teacher@example.edu"}
    with override_settings(EMAIL_URL=""):  # handed over, and not mailed
        invitation = admin.post("people", username="teacher", **person)["invitation"]
    admin.post(f"versions/{draft.pk}/publish")
    aula, lab = (Room.objects.get(name=name).pk for name in ("Aula", "Lab 10"))
    closed = {"kind": "room-closed", "room": aula, "first": str(term.starts_on)}
    repair = admin.run("repairs", version=draft.pk, happenings=[closed], extra_changes=0)
    admin.post(f"repairs/{repair['id']}/apply", key=repair["points"][0]["key"])
    step = {"class": algebra.pk, "time": time_key(college.at(college.MONDAY, 9)), "rooms": [lab]}
    admin.post(f"versions/{draft.pk}/editor/apply", steps=[step], override=True, revision=0)
    admin.post(f"versions/{draft.pk}/publish", accept_faults=True, note="Two\nlines\t\\N")
    send_notices(term.releases.first().pk)
    admin.post(f"timetables/{term.pk}/selections", classes=[algebra.pk])
    link = admin.post("feed-links", term=term.pk, kind="room", subject=lab)["address"]
    admin.run("diagnoses", term=term.pk, seconds=1)
    admin.run("studies", term=term.pk, question="seats", conditions={}, seconds=1)
    return {"feed": link, "invitation": invitation}


def _university(admin):
    workbook = ("example.xlsx", (FIXTURES / "example.xlsx").read_bytes())
    term = admin.upload([workbook], name="Example (synthetic)")
    admin.run("generations", term=term.pk)
    version = admin.run("solves", term=term.pk, seconds=1, threads=1)["version"]
    pinned = term.timetables.get().placements.get(klass__code="MAT102-L")
    clash = {"class": term.classes.get(code="BIO101-L").pk, "time": time_key(pinned.time)}
    clash["rooms"] = [term.rooms.get(code="M101").pk]
    just_before = time_key(replace(pinned.time, start=pinned.start - pinned.length))
    walk = clash | {"class": term.classes.get(code="MAT101-L").pk, "time": just_before}
    admin.post(f"versions/{version}/editor/apply", steps=[clash, walk], override=True, revision=0)
    admin.client.get(f"/api/versions/{version}/")  # scores it
    admin.post(f"versions/{version}/publish", accept_faults=True)
    return term


def _rare_rows(admin, term):
    """Links that no sample file has, and a solve whose worker has handed it back."""
    first, second = term.classes.filter(code__startswith="MAT101-S")
    student = term.students.get(generated=False)
    student.fixed_classes.add(first)
    student.prohibited_classes.add(second)
    term.curricula.get(code="B-MAT").reserved_classes.add(first)
    term.rules.first().rooms.add(term.rooms.first())
    term.rooms.create(code="deleted", capacity=1).delete()  # so the counter is past every row
    job = term.solves.get(pk=admin.post("solves", term=term.pk, seconds=1)["id"])
    built = build_problem(term)
    best = packed(built, built.load(term.timetables.get()))
    job.checkpoints.create(kind=Checkpoint.Kind.BEST, attempt=1, data=best)
    job.searchers.create(number=0, heartbeat_at=job.created_at)


def _teachers(admin):
    term = admin.upload(programme.files(), name="Teachers (synthetic)")
    earlier, later = (term.offerings.get(code=code) for code in ("EDU", "LIT"))
    later.subject_courses.get().prerequisites.add(earlier)
    admin.post("exam-records", term=term.pk, student="former", offering=earlier.pk, passed_in=1)
    admin.send("patch", f"terms/{term.pk}/phased/settings", mix_weight=1 / 3)
    for step in ("align", "plan"):
        admin.run("phased-jobs", term=term.pk, step=step, seconds=30)
    admin.upload(programme.real_students(), term=term.pk)
    admin.run("phased-jobs", term=term.pk, step="allocate", seconds=30)
