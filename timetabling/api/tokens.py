from typing import cast

from django.contrib.auth.models import User
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from timetabling.api.permissions import SignedIn
from timetabling.domain.accounts import renew_token


class TokenSerializer(serializers.Serializer):
    token = serializers.CharField()


class TokenView(APIView):
    permission_classes = [SignedIn]

    @extend_schema(
        summary="Get a new token, in place of your last",
        request=None,
        responses={201: TokenSerializer},
    )
    def post(self, request: Request) -> Response:
        return Response({"token": renew_token(cast(User, request.user))}, status.HTTP_201_CREATED)
