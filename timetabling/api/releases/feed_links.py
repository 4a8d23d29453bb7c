from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.endpoints import Endpoint
from timetabling.api.fields import id_field
from timetabling.api.permissions import SignedIn
from timetabling.api.queries import TermQuery
from timetabling.domain.feeds.finding import link_name
from timetabling.domain.feeds.links import Target, change_secret, link_path, make_link
from timetabling.domain.visibility import visible_release
from timetabling.models import FeedLink, Subject


class NewFeedLinkSerializer(serializers.Serializer):
    """With `term` alone, the link is to your own timetable."""

    term = id_field()
    kind = serializers.ChoiceField(Subject.Kind.values, required=False)
    subject = id_field(required=False)
    selection = serializers.SlugField(required=False, help_text="The key of a saved selection.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.keys() - {"term"} not in (set(), {"kind", "subject"}, {"selection"}):
            raise serializers.ValidationError("Give `kind` and `subject`, or `selection`, or none.")
        return attrs


class FeedLinkSerializer(serializers.ModelSerializer):
    name = serializers.SerializerMethodField()
    address = serializers.SerializerMethodField()

    class Meta:
        model = FeedLink
        fields = ["id", "term", "kind", "name", "address", "created_at"]

    def get_name(self, link: FeedLink) -> str:
        return link_name(link)

    def get_address(self, link: FeedLink) -> str:
        return self.context["request"].build_absolute_uri(link_path(link))


@extend_schema_view(
    list=extend_schema(summary="List your secret links to calendars", parameters=[TermQuery]),
    destroy=extend_schema(summary="Revoke a link"),
)
class FeedLinkViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, Endpoint):
    queryset = FeedLink.objects.all()
    serializer_class = FeedLinkSerializer
    permission_classes = [SignedIn]

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return self.of_term(queryset.filter(user=self.request.user))

    @extend_schema(
        summary="Get your link to a calendar",
        request=NewFeedLinkSerializer,
        responses={201: FeedLinkSerializer},
    )
    def create(self, request: Request) -> Response:
        fields = self.body(NewFeedLinkSerializer)
        release = visible_release(request.user, fields["term"])
        target: Target = None
        if "subject" in fields:
            target = get_object_or_404(release.subjects, kind=fields["kind"], ref=fields["subject"])
        elif "selection" in fields:
            target = get_object_or_404(release.term.selections, key=fields["selection"])
        link = make_link(release, request.user, target)
        return Response(self.get_serializer(link).data, status.HTTP_201_CREATED)

    @extend_schema(summary="Replace a link's address, which stops the old one", request=None)
    @action(detail=True, methods=["post"])
    def renew(self, request: Request, **_: Any) -> Response:
        return Response(self.get_serializer(change_secret(self.get_object())).data)
