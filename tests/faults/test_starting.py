"""The commands of docker-compose.yml, started at the same moment."""

import json
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import pytest

from tests.deployment.compose import OURS, environment_of
from tests.faults.site import Site
from tests.processes import Process, free_port
from tests.server import TERMPLAN


@pytest.mark.slow
def test_web_and_workers_start_together_on_an_empty_database(tmp_path, postgres, redis):
    port = str(free_port())
    local = {"termplan": TERMPLAN, "python": sys.executable, "0.0.0.0": "127.0.0.1"}

    def here(command):
        return [local.get(word, word.replace("8000", port)) for word in command]

    def healthy(name):
        check = here(OURS[name]["healthcheck"]["test"][1:])
        return subprocess.run(check, env=environment, capture_output=True).returncode == 0

    def report():
        with build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}/healthz") as response:
            return json.load(response)

    with Site(tmp_path, postgres.url(postgres.new_database()), redis.url) as site:
        environment = environment_of(OURS["web"]) | site.environment
        environment |= {"TERMPLAN_DATA_DIR": str(site.data), "TERMPLAN_WORKER_TIMEOUT": "30"}
        del environment["TERMPLAN_CACHE_DIR"], environment["TERMPLAN_ADMIN_PASSWORD"]
        running = {}
        for name, service in OURS.items():
            running[name] = Process(here(service["command"]), tmp_path / name, env=environment)
            site.callback(running[name].kill)
        for process in running.values():
            process.wait_for(lambda process=process: "Ctrl-C" in process.output)
        running["web"].wait_for(lambda: report()["status"] == "ok")
        assert healthy("web") and healthy("worker-short")

        assert running["worker-short"].stop() == 0
        assert report()["workers"] == {"short": "down", "long": "ok"}
        redis.process.freeze()
        assert report()["broker"] == "down" and healthy("web")
        postgres.stop()
        try:
            assert not healthy("web")
        finally:
            postgres.start()
        assert healthy("web")

        said = "".join(process.output for process in running.values())
        assert said.count("Migrating the database") == 1
        assert (site.data / "first-password").read_text() not in said
