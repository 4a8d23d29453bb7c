"""Tokens and HTTP Basic, through the same checks as the pages."""

from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from drf_spectacular.authentication import BasicScheme
from rest_framework import authentication, exceptions

from timetabling.domain.signin.passwords import account_with_password
from timetabling.domain.signin.throttling import TooManyAttemptsError
from timetabling.domain.signin.tokens import use_token
from timetabling.models import ApiToken


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        if token := use_token(key):
            return token.user, token
        raise exceptions.AuthenticationFailed(_("This token is wrong, or has ended."))


class BasicAuthentication(authentication.BasicAuthentication):
    def authenticate_credentials(
        self, userid: str, password: str, request: Any = None
    ) -> tuple[User, None]:
        try:
            if user := account_with_password(request, userid, password):
                return user, None
        except TooManyAttemptsError as error:
            raise exceptions.Throttled(error.seconds, _("Too many failed sign-ins.")) from error
        raise exceptions.AuthenticationFailed(_("The username or the password is wrong."))


class DescribedBasic(BasicScheme):
    """Defining it puts HTTP Basic into the schema."""

    target_class = f"{__name__}.BasicAuthentication"
