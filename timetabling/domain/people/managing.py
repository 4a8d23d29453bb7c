"""Accounts as admins manage them: who has which role."""

from secrets import token_hex

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q, QuerySet
from django.db.models.functions import Lower
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain import audit
from timetabling.domain.history import Author
from timetabling.domain.people.accounts import forget_password, shut_out
from timetabling.domain.people.persons import Person, Register
from timetabling.domain.roles import Role
from timetabling.models import Profile

FILTERS = {
    Role.ADMIN.value: Q(is_superuser=True),
    **{role: Q(is_superuser=False, profile__role=role) for role in Profile.Role.values},
    Role.GUEST.value: Q(is_superuser=False, profile=None),
    "invited": Q(is_active=True, password__startswith=UNUSABLE_PASSWORD_PREFIX, identity=None),
    "deactivated": Q(is_active=False),
}
SEARCHED = ("username", "first_name", "email", "profile__code", "profile__departments")


def find_people(query: str = "", only: str = "") -> QuerySet[User]:
    people = User.objects.select_related("profile", "identity", "api_token").filter(
        FILTERS.get(only, Q())
    )
    for word in query.replace("\0", "").split()[:10]:
        people = people.filter(
            Q(*((f"{name}__icontains", word) for name in SEARCHED), _connector=Q.OR)
        )
    return people.order_by(Lower("username"))


@transaction.atomic
def add_person(by: Author, person: Person) -> User:
    """The account has no password, until its owner follows an invitation."""
    return create_accounts(by, [Register().admit(person)])[0]


def create_accounts(by: Author, people: list[Person]) -> list[User]:
    users = [person.fill(User(username=person.username)) for person in people]
    for user in users:
        user.password = UNUSABLE_PASSWORD_PREFIX + token_hex()  # as set_unusable_password, but fast
    User.objects.bulk_create(users)
    profiles = (person.profile(user) for person, user in zip(people, users, strict=True))
    Profile.objects.bulk_create(filter(None, profiles))
    added = ((one.username, ", ".join(filter(None, (one.rights, one.email)))) for one in people)
    audit.record_many(by, audit.Action.ADD_ACCOUNT, added)
    return users


@transaction.atomic
def change_person(by: Author, user: User, person: Person) -> User:
    """Everything can change but the username, which the history of terms quotes."""
    person = Register(changing=user).admit(person)
    if person.role != Role.ADMIN or not person.active:
        _require_another_admin(user)
    user = User.objects.select_for_update(no_key=True).get(pk=user.pk)
    record_changes(by, Person.of(user), person)
    person.fill(user).save()
    Profile.objects.filter(user=user).delete()
    if profile := person.profile(user):
        profile.save()
    if not person.active:
        shut_out(by, user)
    return User.objects.get(pk=user.pk)


def record_changes(by: Author, old: Person, new: Person) -> None:
    if old.rights != new.rights:
        audit.record(by, audit.Action.CHANGE_ROLE, new.username, f"{old.rights} → {new.rights}")
    pairs = ((_("Name"), old.name, new.name), (_("Email"), old.email, new.email))
    changes = [f"{what}: {was or '-'} → {now or '-'}" for what, was, now in pairs if was != now]
    if old.active != new.active:
        changes.append(_("Reactivated") if new.active else _("Deactivated"))
    if changes:
        audit.record(by, audit.Action.CHANGE_ACCOUNT, new.username, "; ".join(changes))


@transaction.atomic
def reset_password(by: User, user: User) -> None:
    """End the password, sessions, token and single sign-on link."""
    if by == user:
        raise InputError(
            _("This is your own account"), _("Change its password on your account page.")
        )
    _require_another_admin(user)
    forget_password(by, user)


def _require_another_admin(user: User) -> None:
    """An admin who has yet to choose a password does not count."""
    admins = User.objects.filter(is_superuser=True, is_active=True).order_by("pk")
    able = [admin for admin in admins.select_for_update() if admin.has_usable_password()]
    if able == [user]:
        raise InputError(
            _("%s is the last admin who can sign in") % user.username,
            _("Make someone else an admin first."),
        )
