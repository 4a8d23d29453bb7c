from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from rest_framework import exceptions, status
from rest_framework.response import Response
from rest_framework.views import exception_handler

from solver import InputError
from timetabling.domain.refusals import whom_to_ask
from timetabling.domain.visibility import SignInNeededError


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, SignInNeededError):
        challenge = {"WWW-Authenticate": "Token"}
        return Response({"detail": str(error)}, status.HTTP_401_UNAUTHORIZED, headers=challenge)
    if isinstance(error, PermissionDenied):
        refusal = {"detail": str(error), "ask": whom_to_ask()}
        return Response(refusal, status.HTTP_403_FORBIDDEN)
    if not isinstance(error, InputError):
        return exception_handler(error, context)
    parts = {name: getattr(error, name) for name in ("cause", "remedy", "file", "line")}
    return Response({"detail": str(error), **parts}, status.HTTP_400_BAD_REQUEST)


@contextmanager
def errors_by_field() -> Iterator[None]:
    """Answer a verb's `ValidationError` as a serializer's own would be."""
    try:
        yield
    except ValidationError as error:
        raise exceptions.ValidationError(error.message_dict) from error
