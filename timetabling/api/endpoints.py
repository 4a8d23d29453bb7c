"""What the views share."""

from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from timetabling.api.queries import TermQuery


class Endpoint(GenericViewSet):
    lookup_value_converter = "id"

    def query(self, kind: type[serializers.Serializer]) -> dict[str, Any]:
        parameters = kind(data=self.request.query_params)
        parameters.is_valid(raise_exception=True)
        return parameters.validated_data

    def body(self, kind: type[serializers.Serializer]) -> dict[str, Any]:
        fields = kind(data=self.request.data)
        fields.is_valid(raise_exception=True)
        return fields.validated_data

    def page(
        self, kind: type[serializers.Serializer], rows: QuerySet[Any] | Sequence[Any]
    ) -> Response:
        return self.get_paginated_response(kind(self.paginate_queryset(rows), many=True).data)

    def of_term(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        """Apply `?term=` to a list."""
        return rows.filter(**self.query(TermQuery)) if self.action == "list" else rows


class FileEndpoint(Endpoint):
    pagination_class = None

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """A download has its own type, whatever the client says that it accepts."""
        return super().perform_content_negotiation(request, force=True)


class EndpointWithDownload(Endpoint):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """As for a `FileEndpoint`, but only in the action named `download`."""
        return super().perform_content_negotiation(request, force or self.action == "download")
