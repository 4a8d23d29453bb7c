from typing import Any, cast

from django.contrib.auth.models import User
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.endpoints import Endpoint
from timetabling.api.permissions import AdminsOnly
from timetabling.api.queries import TermQuery
from timetabling.api.releases import fields as s
from timetabling.domain.releases.changes import counted_releases, find_changes
from timetabling.domain.releases.mail import retry_notices
from timetabling.domain.releases.proposals import propose_restoring, propose_version
from timetabling.domain.releases.publishing import publish_timetable, restore_release
from timetabling.domain.releases.staleness import staleness_of
from timetabling.domain.versions.reports import report_of
from timetabling.models import Release, Timetable


def _answer(release: Release, code: int) -> Response:
    return Response(s.TermReleaseSerializer(counted_releases().get(pk=release.pk)).data, code)


class PublishingViewSet(Endpoint):
    queryset = Timetable.objects.all()
    serializer_class = s.ReleasePreviewSerializer

    @extend_schema(
        summary="Preview what publishing a version would change", parameters=[s.PastSerializer]
    )
    @action(detail=True, url_path="publish", url_name="publish")
    def preview(self, request: Request, **_: Any) -> Response:
        version = self.get_object()
        context = {"stale": staleness_of(report_of(version))}
        proposal = propose_version(version, **self.query(s.PastSerializer))
        return Response(s.ReleasePreviewSerializer(proposal, context=context).data)

    @extend_schema(
        summary="Publish a version",
        request=s.PublishSerializer,
        responses={201: s.TermReleaseSerializer},
    )
    @preview.mapping.post
    def publish(self, request: Request, **_: Any) -> Response:
        by = cast(User, request.user)
        release = publish_timetable(self.get_object(), by, **self.body(s.PublishSerializer))
        return _answer(release, status.HTTP_201_CREATED)


@extend_schema_view(
    list=extend_schema(summary="List the releases, the latest first", parameters=[TermQuery]),
    retrieve=extend_schema(summary="Read a release"),
)
class ReleaseViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, Endpoint):
    queryset = counted_releases()
    serializer_class = s.TermReleaseSerializer

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return self.of_term(queryset)

    @extend_schema(
        summary="List what a release moved",
        parameters=[s.ChangeQuery],
        responses=s.ReleaseChangeSerializer(many=True),
    )
    @action(detail=True)
    def changes(self, request: Request, **_: Any) -> Response:
        query = self.query(s.ChangeQuery)
        subject = f"{query['kind']}:{query['subject']}" if "kind" in query else ""
        changes = self.get_object().changes.all()
        found = find_changes(changes, only=query["only"], subject=subject, text=query["q"])
        return self.page(s.ReleaseChangeSerializer, found)

    @extend_schema(
        summary="Preview what restoring a release would change",
        parameters=[s.PastSerializer],
        responses=s.ReleasePreviewSerializer,
    )
    @action(detail=True, url_path="restore", url_name="restore")
    def preview(self, request: Request, **_: Any) -> Response:
        proposal = propose_restoring(self.get_object(), **self.query(s.PastSerializer))
        return Response(s.ReleasePreviewSerializer(proposal).data)

    @extend_schema(
        summary="Publish a copy of an earlier release",
        request=s.RestoreSerializer,
        responses={201: s.TermReleaseSerializer},
    )
    @preview.mapping.post
    def restore(self, request: Request, **_: Any) -> Response:
        by = cast(User, request.user)
        release = restore_release(self.get_object(), by, **self.body(s.RestoreSerializer))
        return _answer(release, status.HTTP_201_CREATED)

    @extend_schema(summary="List a release's messages", responses=s.NoticeSerializer(many=True))
    @action(detail=True, permission_classes=[AdminsOnly])
    def mail(self, request: Request, **_: Any) -> Response:
        return self.page(s.NoticeSerializer, self.get_object().notices.select_related("user"))

    @extend_schema(
        summary="Send again the messages that failed",
        request=None,
        responses={202: s.TermReleaseSerializer},
    )
    @action(detail=True, methods=["post"])
    def resend(self, request: Request, **_: Any) -> Response:
        retry_notices(release := self.get_object())
        return _answer(release, status.HTTP_202_ACCEPTED)
