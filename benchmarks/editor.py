"""The editor's response times through HTTP, on the synthetic faculty in a fresh SQLite database.

The server is warm. The classes are a seeded sample, and those with the most placements, the most
students and the most conflicts. Exits with 1 if shading or suggestions ever miss their limit.
"""

import json
import os
import random
import statistics
import tempfile
import threading
import time
from collections import defaultdict
from http.client import HTTPConnection
from typing import Any

import click
from waitress import create_server

import solver
from timetabling import bootstrap

WORST = 5  # of each kind
SHADING, SUGGESTIONS = "shading", "suggestions"
LIMITS = {SHADING: 200, SUGGESTIONS: 1000}


class Planner:
    def __init__(self, port: int, token: str, version: int) -> None:
        self.connection = HTTPConnection("127.0.0.1", port)
        self.base = f"/api/versions/{version}/editor/"
        self.headers = {"Authorization": f"Token {token}", "Content-Type": "application/json"}
        self.times: dict[str, list[float]] = defaultdict(list)
        self.searches: list[bool] = []

    def ask(self, label: str, path: str, body: dict[str, Any] | None = None) -> Any:
        method, data = ("GET", None) if body is None else ("POST", json.dumps(body))
        begun = time.perf_counter()
        self.connection.request(method, self.base + path, data, self.headers)
        response = self.connection.getresponse()
        content = response.read()
        self.times[label].append(1000 * (time.perf_counter() - begun))
        if response.status != 200:
            raise click.ClickException(f"{path} answers {response.status}: {content[:200]!r}")
        return json.loads(content)

    def explore(self, pk: int, state: str) -> Any:
        self.ask(f"{SHADING}, {state}", f"classes/{pk}/options/")
        found = self.ask(f"{SUGGESTIONS}, {state}", f"classes/{pk}/suggestions/")
        self.searches.append(found["complete"])
        return found

    def work_on(self, pk: int) -> None:
        """Leave the timetable as it was."""
        found = self.explore(pk, "placed class")
        self.ask(f"{SHADING}, all rooms", f"classes/{pk}/options/?every=true")
        seen = {"revision": found["revision"]}
        for best in found["suggestions"][:1]:
            self.ask("preview", "preview/", best["request"])
            self.ask("move", "apply/", best["request"] | seen | {"promise": best["promise"]})
            seen = {"revision": self.ask("undo", "undo/", {})["revision"]}
        unplacing = {"steps": [{"class": pk, "time": None}], "override": True}
        self.ask("move", "apply/", unplacing | seen)
        self.explore(pk, "unplaced class")
        revision = self.ask("undo", "undo/", {})["revision"]
        self.ask("changes, when there are none", f"changes/?since={revision}")


def solved_faculty(scale: float, seconds: float, seed: int) -> Any:
    from timetabling.domain.problems import build_problem
    from timetabling.storage.writing import store_snapshot
    from timetabling.synthetic.generator import generate_term
    from timetabling.synthetic.shapes import FACULTY

    built = build_problem(store_snapshot(generate_term(FACULTY, scale, seed).term))
    return built.save(
        solver.solve(built.problem, solver.Stop(seconds=seconds), seed=seed).timetable
    )


def chosen_classes(version: Any, sample: int, seed: int) -> list[int]:
    from timetabling.domain.moves.warm import workspace_of

    space = workspace_of(version)
    items, placed = space.problem.classes, sorted(space.board.placed)
    chosen = random.Random(seed).sample(placed, min(sample, len(placed)))
    for size in (
        lambda c: len(items[c].times) * len(items[c].rooms),
        lambda c: len(space.board.attendees[c]),
        lambda c: len(space.conflicts.get(c, ())),
    ):
        chosen += sorted(placed, key=size, reverse=True)[:WORST]
    return space.register.class_ids(dict.fromkeys(chosen))


def measure(version: Any, sample: int, seed: int) -> bool:
    from django.contrib.auth.models import User

    from timetabling.domain.signin.tokens import renew_token
    from timetabling.wsgi import application

    token = renew_token(User.objects.create_superuser("benchmark"))
    server: Any = create_server(application, host="127.0.0.1", port=0)
    threading.Thread(target=server.run, daemon=True).start()
    planner = Planner(int(server.effective_port), token, version.pk)
    planner.ask("opening, cold", "")
    classes = chosen_classes(version, sample, seed)
    for pk in classes:
        planner.work_on(pk)
    for _ in range(5):
        planner.ask("all rooms", "week/?kind=rooms")
    print(f"Synthetic: {len(classes)} of {version.term.classes.count():,} classes.")
    print(f"{planner.searches.count(False)} of {len(planner.searches)} searches were cut short.\n")
    print("| Request | Count | Median ms | p95 ms | Max ms |\n|---|---:|---:|---:|---:|")
    for label, times in planner.times.items():
        p95 = sorted(times)[round(0.95 * (len(times) - 1))]
        figures = " | ".join(f"{ms:.0f}" for ms in (statistics.median(times), p95, max(times)))
        print(f"| {label} | {len(times)} | {figures} |")
    limited = ((LIMITS.get(label.split(",")[0]), times) for label, times in planner.times.items())
    return all(max(times) <= limit for limit, times in limited if limit)


@click.command(help=__doc__)
@click.option("--scale", default=1.0, show_default=True)
@click.option("--seconds", default=20.0, show_default=True, help="To solve the term first.")
@click.option("--classes", type=click.IntRange(0), default=40, show_default=True)
@click.option("--seed", default=0, show_default=True)
def main(scale: float, seconds: float, classes: int, seed: int) -> None:
    os.environ.pop("DATABASE_URL", None)  # never a database that is in use
    with tempfile.TemporaryDirectory() as directory:
        bootstrap.setup(directory)
        raise SystemExit(0 if measure(solved_faculty(scale, seconds, seed), classes, seed) else 1)


if __name__ == "__main__":
    main()
