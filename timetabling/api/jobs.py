"""What the endpoints of every kind of job share."""

from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

from django.db.models import QuerySet
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.endpoints import Endpoint
from timetabling.domain.jobs.lifecycle import stop_job
from timetabling.domain.jobs.recovery import recover_abandoned
from timetabling.domain.jobs.workers import why_waiting
from timetabling.models import Job, Queue


class JobSerializer(serializers.ModelSerializer):
    waiting_for = serializers.SerializerMethodField(
        help_text="Empty, unless the job is queued and no worker can get it."
    )

    def get_field_names(self, declared_fields: Any, info: Any) -> list[str]:
        return list(dict.fromkeys([*self.Meta.fields, "waiting_for"]))

    def get_waiting_for(self, job: Job) -> str:
        if job.state != job.State.QUEUED:
            return ""
        return self._why_waiting(job.queue)

    @cached_property
    def _why_waiting(self) -> Callable[[Queue], str]:
        return cache(why_waiting)  # a list asks once for each queue


class JobViewSet(
    mixins.ListModelMixin, mixins.CreateModelMixin, mixins.RetrieveModelMixin, Endpoint
):
    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        recover_abandoned()
        return self.of_term(queryset)

    @action(detail=True, methods=["post"])
    def stop(self, request: Request, **_: Any) -> Response:
        job = self.get_object()
        stop_job(job)
        return Response(self.get_serializer(job).data)
