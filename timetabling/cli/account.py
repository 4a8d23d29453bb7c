"""`termplan account`: who can sign in."""

from pathlib import Path

import click

from timetabling.cli import data_dir_option


@click.command()
@click.argument("username")
@click.option("--admin/--no-admin", default=None, help="May upload, solve, publish and delete.")
@data_dir_option
def account(username: str, admin: bool | None, data_dir: Path | None) -> None:
    """Create an account, or reset its password.

    Prints the new password, and lifts any block after failed sign-ins.
    """
    from timetabling.bootstrap import setup

    setup(data_dir)
    from timetabling.domain.accounts import is_admin, reset_account

    user, password = reset_account(username, admin=admin)
    click.echo(f"Username: {user.username}\nPassword: {password}")
    click.echo(f"Role:     {'admin' if is_admin(user) else 'viewer'}")
