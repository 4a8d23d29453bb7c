import pytest

from tests.phased_flow import programme
from timetabling.domain.jobs import pulse
from timetabling.domain.phased.running import run_step
from timetabling.exchange.recording import record_import
from timetabling.exchange.spreadsheets import import_spreadsheets
from timetabling.exchange.spreadsheets.importing import Options


class Flow:
    """A term, driven through the API."""

    def __init__(self, client, files):
        self.client, self.term = client, import_spreadsheets(files, "Teachers").term
        self.url = f"/api/terms/{self.term.pk}/phased/"

    def post(self, address, **body):
        return self.client.post(address, body, "application/json")

    def start(self, step, **body):
        return self.post("/api/phased-jobs/", term=self.term.pk, step=step, seconds=30, **body)

    def run(self, step, **body):
        started = self.start(step, **body)
        assert started.status_code == 201, started.json()
        run_step(started.json()["id"])
        job = self.client.get(f"/api/phased-jobs/{started.json()['id']}/").json()
        assert job["error"] == ""
        return job

    def plan(self):
        self.run("align")
        return self.run("plan")

    def register(self):
        files = programme.real_students()
        record_import(
            import_spreadsheets(files, self.term, Options(remove_missing=True)), files, None
        )

    def change(self, **settings):
        return self.client.patch(f"{self.url}settings/", settings, "application/json")

    def rows(self, job, name, query=""):
        return self.client.get(f"/api/phased-jobs/{job['id']}/{name}/?{query}").json()["results"]

    def states(self):
        return [step["state"] for step in self.client.get(self.url).json()["steps"]]

    def page(self, name=""):
        response = self.client.get(f"/terms/{self.term.pk}/phased/{name}")
        assert response.status_code == 200
        assert "Literature <b>" not in response.text
        return response.text


@pytest.fixture
def make_flow(admin_client, monkeypatch):
    monkeypatch.setattr(pulse, "SECONDS_BETWEEN_BEATS", 600)  # the test holds the database
    return lambda **shape: Flow(admin_client, programme.files(**shape))


@pytest.fixture
def flow(make_flow):
    return make_flow()
