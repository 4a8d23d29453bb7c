"""Making the tables of a new database."""

from django.db import connection
from django.db.migrations import RunPython, RunSQL
from django.db.migrations.executor import MigrationExecutor


def create_tables_at_once() -> None:
    """Give an empty database the tables that the migrations end with. Leave any other alone.

    Step by step, Django rebuilds its models after every operation, which takes ten seconds.
    """
    if connection.introspection.table_names():
        return
    executor = MigrationExecutor(connection)
    plan = [step for step, _ in executor.migration_plan(executor.loader.graph.leaf_nodes())]
    ours = (o for step in plan if step.app_label == "timetabling" for o in step.operations)
    if any(isinstance(o, RunSQL | RunPython) and not o.elidable for o in ours):
        return  # it may do what the models do not show
    executor.recorder.ensure_schema()
    with connection.schema_editor() as editor:
        for model in executor.loader.project_state().apps.get_models():
            if model._meta.can_migrate(connection):
                editor.create_model(model)
        for step in plan:
            executor.record_migration(step)  # type: ignore[call-arg, arg-type]  # stubs differ
