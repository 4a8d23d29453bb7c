"""Query parameters, and what the views share."""

from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from timetabling.domain.sheets.browsing import CLASS_FILTERS, FINDING_FILTERS
from timetabling.models import Subject

LARGEST_ID = 2**63 - 1


class TermQuery(serializers.Serializer):
    term = serializers.IntegerField(required=False, min_value=1, max_value=LARGEST_ID)


class SearchQuery(serializers.Serializer):
    q = serializers.CharField(default="", allow_blank=True, help_text="Words to search for.")


class SubjectQuery(SearchQuery):
    kind = serializers.ChoiceField(Subject.Kind.values, required=False)


class ClassQuery(SearchQuery):
    only = serializers.ChoiceField(
        CLASS_FILTERS,
        required=False,
        help_text="`time`, `room` and `distribution`: those that lose by it, worst first.",
    )


class FindingQuery(serializers.Serializer):
    only = serializers.ChoiceField(list(FINDING_FILTERS), required=False)


class WeekQuery(serializers.Serializer):
    kind = serializers.ChoiceField(Subject.Kind.values)
    subject = serializers.IntegerField(min_value=1, max_value=LARGEST_ID)
    week = serializers.IntegerField(
        required=False, min_value=1, help_text="From 1. Without it, the whole term."
    )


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
