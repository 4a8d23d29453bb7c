"""Save a synthetic installation of this release, for every later one to open.

    .venv/bin/python -m tests.backup.save_release

Run it once the release's migrations are final, and commit the three files. Never change them after.
"""

import json
import os
import shutil
import tempfile
from importlib.metadata import version
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import django

RELEASES = Path(__file__).with_name("releases")


def save(folder):
    """Fill the installation in use, and return its backup.

    Beside that are its data directory as a zip, and what its users hold as JSON.
    """
    from django.conf import settings
    from django.db import connection

    from tests.backup.filling import fill
    from tests.backup.installations import succeeding
    from tests.backup.reading import events
    from timetabling.models import Term

    held, path = fill(), folder / f"{version('termplan')}.backup"
    terms = {term.name: term.classes.count() for term in Term.objects.all()}
    expected = held | {"events": events(held["feed"]), "classes": terms}
    path.with_suffix(".json").write_text(json.dumps(expected, indent=1) + "\n")
    connection.cursor().execute("PRAGMA wal_checkpoint(TRUNCATE)")
    connection.close()
    with ZipFile(path.with_suffix(".zip"), "w", ZIP_DEFLATED) as archive:
        for name in ("termplan.sqlite3", "secret-key"):
            archive.write(settings.DATA_DIR / name, name)
    succeeding("backup", path, "--replace")
    return path


def add_answers(path):
    """Add to the JSON what the API says of single rows, and when it said so."""
    from django.utils import timezone

    from tests.backup.filling import signed_in
    from tests.backup.installations import installation
    from tests.backup.reading import answers, at, rows_addresses

    notes, moment = path.with_suffix(".json"), timezone.now().isoformat()
    with tempfile.TemporaryDirectory() as directory, at(moment):
        shutil.unpack_archive(path.with_suffix(".zip"), directory)
        with installation(Path(directory)):
            client = signed_in()
            found = {"at": moment, "answers": answers(client, rows_addresses(client))}
    notes.write_text(json.dumps(json.loads(notes.read_text()) | found, indent=1) + "\n")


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
        add_answers(path)
        empty = [table for table, rows in all_rows().items() if not rows]
    print(f"Saved {path}. Empty tables: {', '.join(empty) or 'none'}.")


if __name__ == "__main__":
    main()
