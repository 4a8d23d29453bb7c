"""Time and queries of every list page, on the synthetic university in a fresh SQLite database.

Exits with 1 if a page fails, or takes longer than the limit.
"""

import os
import statistics
import tempfile
import time
from collections.abc import Iterator
from typing import Any

import click

from timetabling import bootstrap


def addresses(term: Any) -> Iterator[str]:
    """Each list as it opens, searched, on its last page, and in its every order."""
    from django.urls import URLResolver, get_resolver, reverse

    from frontend.editing import lists
    from frontend.templatetags.navigation import MENU

    included = (each for each in get_resolver().url_patterns if isinstance(each, URLResolver))
    patterns: list[Any] = [pattern for each in included for pattern in each.url_patterns]
    declared = {
        p.name: p.default_args["layout"].entity for p in patterns if p.callback is lists.index
    }
    for name in dict.fromkeys([*(name for _heading, pages in MENU for name in pages), *declared]):
        if name == "checks":  # not a list: it builds the whole problem
            continue
        address = reverse(name, args=[term.pk])
        yield address
        if name in declared:
            yield from (f"{address}?q=1", f"{address}?page=99999")
            yield from (f"{address}?ordering=-{key}" for key in declared[name].sorts)


def measure(client: Any, address: str, repeats: int) -> tuple[float, int]:
    """The median milliseconds, and the number of queries."""
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    with CaptureQueriesContext(connection) as queries:
        if (status := client.get(address, follow=True).status_code) != 200:
            raise click.ClickException(f"{address} answers {status}.")
    count, times = len(queries), []
    for _ in range(repeats):
        begun = time.perf_counter()
        client.get(address, follow=True)
        times.append(1000 * (time.perf_counter() - begun))
    return statistics.median(times), count


def run(scale: float, repeats: int) -> float:
    from django.contrib.auth.models import User
    from django.test import Client

    from timetabling.storage.writing import store_snapshot
    from timetabling.synthetic.generator import generate_term
    from timetabling.synthetic.shapes import UNIVERSITY

    term = store_snapshot(generate_term(UNIVERSITY, scale, 0).term)
    client = Client(headers={"host": "localhost"})
    client.force_login(User.objects.create_superuser("benchmark"))
    print(f"Synthetic: {term.classes.count():,} classes, {term.students.count():,} students.\n")
    pages: dict[str, dict[str, tuple[float, int]]] = {}
    for address in addresses(term):
        path, _mark, query = address.partition("?")
        pages.setdefault(path, {})[query] = measure(client, address, repeats)
    print("| Page | Queries | ms | Slowest search, page or order | ms |\n|---|---:|---:|---|---:|")
    for path, forms in pages.items():
        (plain, queries), slowest = forms[""], max(forms, key=forms.__getitem__)
        name = path.removeprefix(f"/terms/{term.pk}/").strip("/") or "overview"
        print(f"| {name} | {queries} | {plain:.0f} | {slowest} | {forms[slowest][0]:.0f} |")
    return max(taken for forms in pages.values() for taken, _queries in forms.values())


@click.command(help=__doc__)
@click.option("--scale", default=1.0, show_default=True)
@click.option("--repeats", type=click.IntRange(1), default=5, show_default=True)
@click.option("--limit", default=300, show_default=True, help="Milliseconds.")
def main(scale: float, repeats: int, limit: int) -> None:
    os.environ.pop("DATABASE_URL", None)  # never a database that is in use
    with tempfile.TemporaryDirectory() as directory:
        bootstrap.setup(directory)
        raise SystemExit(1 if run(scale, repeats) > limit else 0)


if __name__ == "__main__":
    main()
