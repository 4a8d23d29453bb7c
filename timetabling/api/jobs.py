"""What the endpoints of every kind of job share."""

from typing import Any

from django.db.models import QuerySet
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.queries import Endpoint
from timetabling.domain.jobs import fail_abandoned, stop_job


class JobViewSet(
    mixins.ListModelMixin, mixins.CreateModelMixin, mixins.RetrieveModelMixin, Endpoint
):
    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        fail_abandoned()
        return self.of_term(queryset)

    @action(detail=True, methods=["post"])
    def stop(self, request: Request, **_: Any) -> Response:
        job = self.get_object()
        stop_job(job)
        return Response(self.get_serializer(job).data)
