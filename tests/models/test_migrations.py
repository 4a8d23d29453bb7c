"""Other tests make their tables at once. The migrations must lead to the same ones."""

import json
import subprocess
import sys

from tests.server import own_database

STEP_BY_STEP = "django.setup(); call_command('migrate', verbosity=0, skip_checks=True)"
AT_ONCE = "bootstrap.setup(); call_command('makemigrations', check_changes=True, verbosity=0)"
DESCRIBE = """import django, json
from django.core.management import call_command
from django.db import connection
from timetabling import bootstrap
{}
look, found = connection.introspection, []
with connection.cursor() as cursor:
    for table in look.table_names(cursor):
        cursor.execute("SELECT COUNT(*) FROM " + table)
        found.append([table, "rows", cursor.fetchone()])
        found += [[table, *column] for column in look.get_table_description(cursor, table)]
        found += [[table, rule] for rule in look.get_constraints(cursor, table).values()]
print(json.dumps(sorted(json.dumps(item, sort_keys=True) for item in found)))"""


def tables_after(code, directory):
    with own_database() as environment:
        environment["DJANGO_SETTINGS_MODULE"] = "timetabling.settings"
        environment["TERMPLAN_DATA_DIR"] = str(directory)
        command = [sys.executable, "-c", DESCRIBE.format(code)]
        return json.loads(subprocess.check_output(command, env=environment))


def test_a_new_database_is_as_a_migrated_one_and_as_the_models_say(tmp_path):
    made = tables_after(AT_ONCE, tmp_path / "new")
    assert any("timetabling_term" in item for item in made)
    assert made == tables_after(STEP_BY_STEP, tmp_path / "migrated")
