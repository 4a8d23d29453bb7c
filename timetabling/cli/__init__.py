"""The `termplan` command. A subcommand is imported on use, so file commands never load Django."""

from importlib import import_module
from pathlib import Path
from typing import Any

import click

from solver.errors import InputError

COMMANDS = {
    "serve": "serve:serve",
    "worker": "worker:worker",
    "import": "importing:import_command",
    "solve": "solving:solve",
    "check": "solving:check",
    "enroll": "enroll:enroll",
    "repair": "repair:repair",
    "capacity": "capacity:capacity",
    "phased": "phased:phased",
    "convert": "convert:convert",
    "generate": "generate:generate",
    "account": "account:account",
    "backup": "backup:backup",
    "restore": "backup:restore",
}
BAD_INPUT = 2

data_dir_option = click.option(
    "--data-dir",
    type=click.Path(file_okay=False, path_type=Path),
    help="Where the database and the secret key are kept.  [default: $TERMPLAN_DATA_DIR or ./data]",
)


class LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module, attribute = COMMANDS[cmd_name].split(":")
        return getattr(import_module(f"{__name__}.{module}"), attribute)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(str(error), err=True)
            ctx.exit(BAD_INPUT)


@click.group(cls=LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="termplan")
def main() -> None:
    """University timetabling, in the browser and on files."""
