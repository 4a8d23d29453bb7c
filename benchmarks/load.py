"""Published pages and feeds of the synthetic university under load, from `termplan serve`.

The server, its workers and this load generator share the machine. Exits with 1 on any error, or if
the 95th percentile reaches 200 ms when warm, straight after a release, or during a solve.
"""

import asyncio
import json
import os
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

import click
from load_client import Tally, offer, request_for
from load_server import Server
from load_site import SHARES, prepare

TARGET_MS = 200
WINDOW_SECONDS = 5
STEP, STEP_SECONDS = 1.2, 6


def percentile(waits: list[float], share: float) -> float:
    return 1000 * sorted(waits)[min(len(waits) - 1, int(share * len(waits)))]


def holds(tally: Tally) -> bool:
    return not tally.errors and percentile(tally.waits, 0.95) < TARGET_MS


class Trial:
    def __init__(self, server: Server, site: dict[str, Any], rate: int, seconds: float) -> None:
        self.server, self.rate, self.seconds, self.errors = server, rate, seconds, 0
        self.requests = {k: [request_for(*one) for one in site["addresses"][k]] for k in SHARES}
        self.random = Random(0)

    def mix(self) -> Iterator[bytes]:
        kinds = [self.requests[kind] for kind, share in SHARES.items() for _ in range(share)]
        while True:
            yield self.random.choice(self.random.choice(kinds))

    def each_once(self) -> Tally:
        every = [request for own in self.requests.values() for request in own]
        self.random.shuffle(every)
        return asyncio.run(offer(self.server.port, iter(every), None, lambda _: True))

    def row(self, name: str, rate: int, goes_on: Callable[[float], bool]) -> bool:
        before = self.server.cpu_seconds()
        tally = asyncio.run(offer(self.server.port, self.mix(), rate, goes_on))
        waits, size = tally.waits, WINDOW_SECONDS * rate
        cpu = 1000 * (self.server.cpu_seconds() - before) / len(waits)
        worst = max(percentile(waits[i : i + size], 0.95) for i in range(0, len(waits), size))
        shown = " | ".join(f"{percentile(waits, share):.0f}" for share in (0.5, 0.95, 0.99))
        print(
            f"| {name} | {rate:,} | {tally.seconds:.0f} | {tally.errors} | {shown} | {worst:.0f} |"
            f" {cpu:.2f} | {tally.received / len(waits) / 1000:.1f} |",
            flush=True,
        )
        self.errors += tally.errors
        return holds(tally)

    def steady(self, name: str) -> bool:
        return self.row(name, self.rate, lambda seconds: seconds < self.seconds)

    def during(self, name: str, action: Callable[[], object]) -> bool:
        with ThreadPoolExecutor(1) as pool:
            doing = pool.submit(action)
            held = self.row(name, self.rate, lambda seconds: seconds < 1 or not doing.done())
            doing.result()
        return held

    def ceiling(self) -> int:
        most, rate = 0, self.rate
        while self.row("Warm, rising", rate, lambda seconds: seconds < STEP_SECONDS):
            most, rate = rate, int(round(rate * STEP, -1))
        return most


def solving(trial: Trial, term: int) -> bool:
    api = trial.server.api
    asked = {"term": term, "seconds": 3600, "threads": os.cpu_count()}
    job = f"solves/{api('solves/', asked)['id']}/"
    while (found := api(job))["phase"] != "searching" and not found["finished_at"]:
        time.sleep(0.5)
    held = trial.steady("During a solve on every core")
    if (found := api(job))["state"] != "running":
        raise click.ClickException(f"The solve ended early. {found['error']}")
    api(f"{job}stop/", {})
    while not api(job)["finished_at"]:
        time.sleep(0.5)
    return held


def run(trial: Trial, site: dict[str, Any], upload: Path) -> bool:
    server, first = trial.server, trial.each_once()
    kinds = (f"{SHARES[kind]}% {kind} ({len(own):,})" for kind, own in trial.requests.items())
    print(f"Synthetic: {site['students']:,} students. The mix, with distinct addresses:")
    print(f"{', '.join(kinds)}.\nAll {len(first.waits):,} once, from an empty cache:", end=" ")
    print(f"{len(first.waits) / first.seconds:,.0f} a second, {first.errors} errors.\n")
    print("| When | Offered a second | s | Errors | p50 ms | p95 ms | p99 ms |", end=" ")
    print(f"p95 of the worst {WINDOW_SECONDS} s | Web CPU ms each | kB each |\n|---{'|---:' * 9}|")
    held = [trial.steady("Warm")]
    most, memory = trial.ceiling(), server.megabytes()
    trial.during("During an upload of the university", lambda: server.upload(upload))
    university, faculty = (
        partial(server.api, f"versions/{pk}/publish/", {"accept_faults": True})
        for pk in site["next"]
    )
    trial.during("While publishing the university", university)
    held += [trial.steady("Straight after that"), solving(trial, site["term"])]
    faculty()
    held.append(trial.steady("Straight after publishing the faculty"))
    print(f"\nWarm, it sustains {most:,} a second. Its web processes then hold {memory} MB.")
    return all(held) and not first.errors + trial.errors


@click.command(help=__doc__)
@click.option("--rate", type=click.IntRange(50), default=500, show_default=True)
@click.option("--seconds", type=click.FloatRange(1), default=20.0, show_default=True)
@click.option("--scale", type=click.FloatRange(0.1, 50), default=1.0, show_default=True)
def main(rate: int, seconds: float, scale: float) -> None:
    for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL"):  # never a service that is in use
        os.environ.pop(name, None)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with ProcessPoolExecutor(1) as pool:
            pool.submit(prepare, folder, scale).result()
        site, server = json.loads((folder / "site.json").read_text()), Server(folder / "data")
        try:
            server.wait_until_ready(site["password"])
            held = run(Trial(server, site, rate, seconds), site, folder / "term.xml")
        finally:
            server.stop()
    raise SystemExit(int(not held))


if __name__ == "__main__":
    main()
