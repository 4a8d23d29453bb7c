"""`termplan serve` as a real process, with a real worker."""

import signal
import socket
import subprocess

import pytest

from tests import college
from tests.processes import wait_until
from tests.server import TERMPLAN, Server, own_database


@pytest.fixture
def environment():
    with own_database() as variables:
        yield variables


def termplan(environment, directory, *arguments):
    command = [TERMPLAN, *arguments, f"--data-dir={directory / 'the data'}"]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


@pytest.mark.slow
def test_the_demo_is_published_once_and_ctrl_c_stops_it(tmp_path, environment):
    with Server(tmp_path, environment, "--demo") as first:
        wait_until(lambda: first.api("/healthz")["status"] == "ok")
        [release] = first.api("/api/timetables/")["results"]
        assert "synthetic" in release["title"]
        assert first.api("/api/versions/")["results"][0]["score"]["hard"] == 0
        assert first.stop(signal.SIGINT) == 0
        assert "Traceback" not in first.output
    with Server(tmp_path, environment, "--demo") as second:
        assert second.password == first.password
        assert second.api("/api/timetables/")["results"] == [release]


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL], ids=lambda how: how.name)
@pytest.mark.slow
def test_ending_the_server_keeps_the_running_solve_and_the_queue(tmp_path, environment, how):
    file = tmp_path / "overfull.xml"
    file.write_bytes(college.problem_file(college.OVERFULL))
    assert termplan(environment, tmp_path, "import", file, "--term=Overfull").returncode == 0
    with Server(tmp_path, environment) as server:
        term = server.api("/api/terms/")["results"][0]["id"]
        running, queued = (
            f"/api/solves/{server.api('/api/solves/', {'term': term, 'seconds': seconds})['id']}/"
            for seconds in (3600, 1)
        )
        wait_until(lambda: server.api(running)["progress"])
        server.stop(how)
    with Server(tmp_path, environment) as server:
        wait_until(lambda: server.api(running)["resumed_at_seconds"])
        server.api(f"{running}stop/", {})
        wait_until(lambda: server.api(running)["finished_at"] and server.api(queued)["finished_at"])
        assert [server.api(job)["state"] for job in (running, queued)] == ["stopped", "done"]
        assert server.api("/api/versions/")["count"] == 2


def test_a_port_in_use_is_explained(tmp_path, environment):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = termplan(environment, tmp_path, "serve", f"--port={port}")
    assert result.returncode == 2
    assert result.stderr.startswith(f"Port {port} is already in use")


def test_a_file_in_place_of_the_data_directory_is_explained(tmp_path, environment):
    (tmp_path / "file").touch()
    result = termplan(environment, tmp_path / "file", "serve", "--port=0")
    assert result.returncode == 2
    assert "cannot be the data directory" in result.stderr
