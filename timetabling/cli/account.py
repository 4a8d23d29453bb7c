"""`termplan account`: who can sign in, and as what."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from timetabling.cli import data_dir_option

ROLES = ("admin", "planner", "instructor", "student", "guest")  # Django is not loaded yet


@click.command()
@click.argument("username")
@click.option("--role", type=click.Choice(ROLES), help="A new account is a guest without it.")
@click.option(
    "--department", "departments", multiple=True, help="One that a planner edits. Repeat for more."
)
@click.option("--all-departments", is_flag=True, help="A planner edits every department.")
@click.option("--code", help="An instructor's or student's code in the terms' data.")
@click.option("--name", help="The person's full name.")
@click.option("--email", help="An admin's is shown to those who are refused.")
@data_dir_option
def account(
    username: str,
    departments: tuple[str, ...],
    all_departments: bool,
    data_dir: Path | None,
    **options: Any,
) -> None:
    """Create an account, change it, or reset its password.

    Without options, an existing account gets a new password, is reactivated, and is freed from
    any block after failed sign-ins. With options, it keeps its password.
    """
    from timetabling.bootstrap import setup

    setup(data_dir)
    from django.contrib.auth.models import User

    from timetabling.domain.people.accounts import ADMIN, reset_account
    from timetabling.domain.people.managing import add_person, change_person
    from timetabling.domain.people.persons import Person

    changes = {name: value for name, value in options.items() if value is not None}
    if departments or all_departments:
        changes |= {"departments": list(departments), "all_departments": all_departments}
    user = User.objects.filter(username=username).first()
    new = Person(username=username, role="admin" if username == ADMIN else "guest")
    person = replace(Person.of(user) if user else new, **changes)
    if "departments" in changes and person.role != "planner":
        raise click.UsageError("Only planners have departments. Add --role planner.")
    keeps_password = bool(user and changes)
    if user is None:
        user = add_person(None, person)
    elif changes:
        user = change_person(None, user, person)
    click.echo(f"Username: {user.username}")
    if not keeps_password:
        click.echo(f"Password: {reset_account(user.username)[1]}")
    click.echo(f"Role:     {person.role}")
