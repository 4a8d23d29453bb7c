"""An account as one value, and the checks that pages, files, the API and the command share."""

from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.roles import Role, given_role, profile_of
from timetabling.domain.text import fold
from timetabling.models import Department, Profile
from timetabling.models.base import CODE_LENGTH

NAME_LENGTH = 150  # of Django's usernames and first names


class Unfit(InputError):
    """One field of a person cannot be used."""

    def __init__(self, field: str, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.field = field


@dataclass(kw_only=True)
class Person:
    username: str
    role: str = Role.GUEST
    name: str = ""
    email: str = ""
    code: str = ""
    departments: list[str] = field(default_factory=list)
    all_departments: bool = False
    active: bool = True

    @classmethod
    def of(cls, user: User) -> "Person":
        profile = profile_of(user) or Profile()
        return cls(
            username=user.username,
            role=given_role(user),
            name=user.first_name,
            email=user.email,
            code=profile.code,
            departments=profile.departments,
            all_departments=profile.all_departments,
            active=user.is_active,
        )

    @property
    def rights(self) -> str:
        """The role in words, with all that it reaches."""
        scope = (
            _("all departments") if self.all_departments else ", ".join(sorted(self.departments))
        )
        parts = "; ".join(filter(None, (scope, self.code and _("code %s") % self.code)))
        return f"{Role(self.role).label} ({parts})" if parts else str(Role(self.role).label)

    def fill(self, user: User) -> User:
        user.first_name, user.email = self.name, self.email
        user.is_superuser, user.is_active = self.role == Role.ADMIN, self.active
        return user

    def profile(self, user: User) -> Profile | None:
        """An admin needs one only to hold the code of an instructor."""
        if self.role == Role.GUEST or (self.role == Role.ADMIN and not self.code):
            return None
        return Profile(
            user=user,
            role=Role.INSTRUCTOR if self.role == Role.ADMIN else self.role,
            code=self.code,
            departments=self.departments,
            all_departments=self.all_departments,
        )


def department_names() -> dict[str, str]:
    """The departments of every term by code, each with its latest name."""
    rows = Department.objects.order_by("pk").values_list("code", "name")
    return {code: name or code for code, name in rows}


class Register:
    """The usernames and codes that are taken. Whoever is admitted takes theirs."""

    def __init__(self, changing: User | None = None) -> None:
        others = User.objects.exclude(pk=changing.pk if changing else 0)
        rows = list(others.values_list("username", "profile__role", "profile__code"))
        self._new = changing is None
        self._usernames = {username.casefold() for username, _role, _code in rows}
        self._holders = {(role == Role.STUDENT, code): name for name, role, code in rows if code}
        names = department_names()
        own = Person.of(changing).departments if changing else []
        self._departments = {fold(name): code for code, name in names.items()}
        for spell in (fold, str):  # a code outranks a name, and its exact spelling any other
            self._departments |= {spell(code): code for code in (*names, *own)}

    def has(self, username: str) -> bool:
        return User.normalize_username(username).casefold() in self._usernames

    def holder(self, role: str, code: str) -> str | None:
        return self._holders.get((role == Role.STUDENT, code))

    def admit(self, person: Person) -> Person:
        """The person as they will be saved, without what their role has no use for."""
        _check_fields(person)
        if self._new and self.has(person.username):
            cause = _("The username %s is taken") % person.username
            raise Unfit("username", cause, _("Choose another."))
        planner = person.role == Role.PLANNER
        named = person.departments if planner and not person.all_departments else []
        person = replace(
            person,
            username=User.normalize_username(person.username),
            role=Role(person.role),
            code="" if person.role == Role.GUEST else person.code,
            departments=list(dict.fromkeys(map(self._department, named))),
            all_departments=planner and person.all_departments,
        )
        if holder := self.holder(person.role, person.code):
            cause = _("%(holder)s has the code %(code)s") % {"holder": holder, "code": person.code}
            raise Unfit("code", cause, _("A code belongs to one account: check both."))
        self._usernames.add(person.username.casefold())
        if person.code:
            self._holders[person.role == Role.STUDENT, person.code] = person.username
        return person

    def _department(self, text: str) -> str:
        if code := self._departments.get(text) or self._departments.get(fold(text)):
            return code
        close = get_close_matches(fold(text), self._departments, 1)
        remedy = _("Add it to a term first.")
        if close:
            remedy = _("Did you mean %s?") % self._departments[close[0]]
        raise Unfit("departments", _('No term has a department "%s"') % text[:60], remedy)


def _check_fields(person: Person) -> None:
    if person.role not in Role.values:
        remedy = _("Use one of %s.") % ", ".join(Role.values)
        raise Unfit("role", _('There is no role "%s"') % person.role[:60], remedy)
    if person.role in (Role.INSTRUCTOR, Role.STUDENT) and not person.code:
        remedy = _("Give the one that they have in the term's data.")
        raise Unfit("code", _("An instructor or a student needs a code"), remedy)
    for name, most in (("name", NAME_LENGTH), ("code", CODE_LENGTH)):
        if len(text := getattr(person, name)) > most or "\0" in text:
            remedy = _("Use up to %d ordinary characters.") % most
            raise Unfit(name, _('"%s" cannot be stored') % text[:60], remedy)
    if not _fits("username", person.username):
        cause = _('"%s" cannot be a username') % person.username[:60]
        raise Unfit("username", cause, _("Use up to 150 letters, digits and @ . + - _"))
    if not _fits("email", person.email):
        cause = _('"%s" is not an email address') % person.email[:60]
        raise Unfit("email", cause, _("Correct it, or leave it empty."))


def _fits(name: str, text: str) -> bool:
    column: Any = User._meta.get_field(name)
    try:
        column.clean(text, None)
    except ValidationError:
        return False
    return True
