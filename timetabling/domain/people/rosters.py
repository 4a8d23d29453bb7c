"""Many accounts at once: for a term's instructors, or from a table."""

import re
from dataclasses import dataclass, field
from itertools import count

from django.db import transaction
from django.utils.translation import gettext as _

from solver import InputError
from solver.tables import read_rows
from timetabling.domain.encodings import encoding_notes
from timetabling.domain.history import Author
from timetabling.domain.people.managing import create_accounts
from timetabling.domain.people.persons import NAME_LENGTH, Person, Register, Unfit
from timetabling.domain.roles import Role
from timetabling.domain.signin.letters import mail_invitations
from timetabling.domain.text import fold
from timetabling.models import Term

REQUIRED = ("username", "role")
OPTIONAL = ("name", "email", "code", "departments")
ALL_DEPARTMENTS = "*"
MOST_MISTAKES = 100


@dataclass
class Roster:
    """`existing` are usernames that are left as they are. With `mistakes`, nobody is added."""

    new: list[Person] = field(default_factory=list)
    existing: list[str] = field(default_factory=list)
    mistakes: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    applied: bool = False
    mailed: int = 0

    def apply(self, by: Author, mail: bool) -> None:
        if not self.mistakes:
            users = create_accounts(by, self.new)
            self.mailed = mail_invitations(users) if mail else 0
            self.applied = True


@transaction.atomic
def add_instructors(by: Author, term: Term, *, preview: bool) -> Roster:
    roster, register = Roster(), Register()
    for code, name in term.instructors.values_list("code", "name"):
        if holder := register.holder(Role.INSTRUCTOR, code):
            roster.existing.append(holder)
            continue
        username = _free_username(name or code, register)
        person = Person(username=username, role=Role.INSTRUCTOR, name=name[:NAME_LENGTH], code=code)
        roster.new.append(register.admit(person))
    if not preview:
        roster.apply(by, mail=False)  # a term knows no email addresses
    return roster


def _free_username(name: str, register: Register) -> str:
    stem = ".".join(re.findall(r"\w+", fold(name)))[:60] or "instructor"
    names = (f"{stem}{number}" if number > 1 else stem for number in count(1))
    return next(name for name in names if not register.has(name))


@transaction.atomic
def add_from_table(by: Author, data: bytes, *, preview: bool, mail: bool) -> Roster:
    roster, register = Roster(notes=encoding_notes(data)), Register()
    lines: dict[str, int] = {}
    try:
        for line, row in read_rows(data, REQUIRED, OPTIONAL):
            username = row["username"]
            try:
                if (first := lines.setdefault(username.casefold(), line)) != line and username:
                    cause = _("%(name)s is also on line %(line)d") % {
                        "name": username,
                        "line": first,
                    }
                    raise Unfit("username", cause, _("Keep one."))
                if register.has(username):
                    roster.existing.append(username)
                else:
                    roster.new.append(register.admit(_person(row)))
            except Unfit as error:
                place = _("line %(line)d, column %(name)s") % {"line": line, "name": error.field}
                roster.mistakes.append(f"{place}: {error}")
            if len(roster.mistakes) == MOST_MISTAKES:
                break
    except InputError as error:
        roster.mistakes.append(str(error))
    if not preview:
        roster.apply(by, mail)
    return roster


def _person(row: dict[str, str]) -> Person:
    departments = [part.strip() for part in re.split(r"[|;\n]", row["departments"]) if part.strip()]
    return Person(
        username=row["username"],
        role=row["role"].casefold(),
        name=" ".join(row["name"].split()),
        email=row["email"],
        code=row["code"],
        departments=departments,
        all_departments=ALL_DEPARTMENTS in departments,
    )
