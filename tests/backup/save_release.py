"""Save a synthetic installation of this release, for every later one to open.

    .venv/bin/python -m tests.backup.save_release

Run it once the release's migrations are final, and commit the two files. Never change them after.
"""

import json
import os
import tempfile
from importlib.metadata import version
from pathlib import Path

import django

RELEASES = Path(__file__).with_name("releases")


def save(folder):
    """Fill the installation in use. Returns the backup, and puts what to expect of it beside it."""
    from tests.backup.filling import fill
    from tests.backup.installations import succeeding
    from tests.backup.reading import events
    from timetabling.models import Term

    held, path = fill(), folder / f"{version('termplan')}.backup"
    terms = {term.name: term.classes.count() for term in Term.objects.all()}
    expected = held | {"events": events(held["feed"]), "classes": terms}
    path.with_suffix(".json").write_text(json.dumps(expected, indent=1) + "\n")
    succeeding("backup", path, "--replace")
    return path


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from tests.backup.installations import all_rows, installation

    RELEASES.mkdir(exist_ok=True)
    with (
        tempfile.TemporaryDirectory() as directory,
        installation(Path(directory), ALLOWED_HOSTS=["testserver"]),
    ):
        path = save(RELEASES)
        empty = [table for table, rows in all_rows().items() if not rows]
    print(f"Saved {path}. Empty tables: {', '.join(empty) or 'none'}.")


if __name__ == "__main__":
    main()
