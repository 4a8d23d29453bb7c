"""How a provider's identity finds its account. It never makes one, and never gives a role."""

from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain import audit
from timetabling.domain.history import Author
from timetabling.models import Identity

Claims = Mapping[str, Any]


def identity_of(user: User) -> Identity | None:
    return getattr(user, "identity", None)


def account_for(claims: Claims) -> User:
    """The linked account, or else the one that this first sign-in links."""
    known = Identity.objects.filter(issuer=claims["iss"], subject=claims["sub"]).first()
    user, how = (known.user, "") if known else _match(claims)
    if not user.is_active:
        raise InputError(_("Your account has been deactivated"), _("An admin can reactivate it."))
    if not known:
        if user.is_superuser:
            raise InputError(
                _("An admin's account is never linked by itself"),
                _("Sign in with your password, and link it on your account page."),
            )
        link_identity(user, claims, how)
    return user


def _match(claims: Claims) -> tuple[User, str]:
    if claim := settings.OIDC_USERNAME_CLAIM:
        found, how = _accounts_with("username", claims.get(claim)), _("by the claim %s") % claim
    elif claims.get("email_verified") is True:
        found, how = _accounts_with("email", claims.get("email")), _("by a verified email address")
    else:
        raise InputError(
            _("%s has not confirmed your email address") % settings.OIDC_NAME,
            _("Confirm it there, or sign in with a password and link it on your account page."),
        )
    if not found:
        raise InputError(
            _("You have no account in Termplan"),
            _("An admin can add one. Public timetables need none."),
        )
    if len(found) > 1:
        raise InputError(
            _("Several accounts have your email address"),
            _("An admin can remove it from the others."),
        )
    return found[0], how


def _accounts_with(field: str, value: object) -> list[User]:
    if not (isinstance(value, str) and value and value.isprintable()):
        return []
    # Only A to Z may differ in case: a database takes some other letters for these.
    near = User.objects.filter(**{f"{field}__iexact": value})
    return [one for one in near if getattr(one, field).encode().lower() == value.encode().lower()]


@transaction.atomic
def link_identity(user: User, claims: Claims, how: str) -> None:
    """A link is never replaced, unless it is to a former provider."""
    Identity.objects.filter(user=user).exclude(issuer=claims["iss"]).delete()
    try:
        Identity.objects.create(user=user, issuer=claims["iss"], subject=claims["sub"])
    except IntegrityError as error:
        raise InputError(
            _("This account or this sign-in already has another link"),
            _("An admin can end that link by resetting the account's password."),
        ) from error
    audit.record(user, audit.Action.LINK, user, f"{claims['sub']} ({claims['iss']}), {how}")


@transaction.atomic
def unlink_identity(by: Author, user: User) -> None:
    if Identity.objects.filter(user=user).delete()[0]:
        audit.record(by, audit.Action.UNLINK, user)
