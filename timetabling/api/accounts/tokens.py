from typing import cast

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from timetabling.api.permissions import SignedIn
from timetabling.domain.signin.addresses import client_address
from timetabling.domain.signin.throttling import TooManyAttemptsError
from timetabling.domain.signin.tokens import renew_token, revoke_token, token_of


class TokenSerializer(serializers.Serializer):
    token = serializers.CharField(help_text="It is shown only this once.")


class TokenUseSerializer(serializers.Serializer):
    made_at = serializers.DateTimeField(allow_null=True, help_text="Null without a token.")
    used_at = serializers.DateTimeField(allow_null=True, help_text="To the minute.")


class TokenView(APIView):
    permission_classes = [SignedIn]

    @extend_schema(summary="When your token was made and last used", responses=TokenUseSerializer)
    def get(self, request: Request) -> Response:
        return Response(TokenUseSerializer(token_of(cast(User, request.user)) or {}).data)

    @extend_schema(
        summary="Get a new token, in place of your last",
        request=None,
        responses={201: TokenSerializer},
    )
    def post(self, request: Request) -> Response:
        try:
            token = renew_token(cast(User, request.user), client_address(request))
        except TooManyAttemptsError as error:
            raise exceptions.Throttled(error.seconds, _("Too many new tokens.")) from error
        return Response(
            {"token": token}, status.HTTP_201_CREATED, headers={"Cache-Control": "no-store"}
        )

    @extend_schema(summary="Revoke your token", responses={204: None})
    def delete(self, request: Request) -> Response:
        revoke_token(request.user, cast(User, request.user))
        return Response(status=status.HTTP_204_NO_CONTENT)
