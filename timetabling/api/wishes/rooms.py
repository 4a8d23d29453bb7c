"""The room preferences of a class, subpart or instructor."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.response import Response

from timetabling.api.fields import id_field
from timetabling.api.permissions import PlannersWrite
from timetabling.domain.wishes import rooms
from timetabling.domain.wishes.blocks import LEVEL_MARKS
from timetabling.domain.wishes.owners import Wisher


class RoomWishSerializer(serializers.Serializer):
    target = serializers.ChoiceField(list(rooms.TARGETS), source="kind")
    id = id_field(source="target.pk")
    name = serializers.CharField(source="target", read_only=True)
    level = serializers.ChoiceField(
        list(LEVEL_MARKS), source="mark", allow_null=True, help_text="Null removes it."
    )

    def validate(self, attrs: dict[str, Any]) -> Any:
        target = rooms.TARGETS[attrs["kind"]].objects.filter(**attrs["target"]).first()
        if target is None:
            raise serializers.ValidationError({"id": _("There is no such %s.") % attrs["kind"]})
        return {"target": target, "mark": attrs["mark"]}


class RoomWishesSerializer(serializers.Serializer):
    preferences = RoomWishSerializer(many=True)
    inherited = RoomWishSerializer(many=True, read_only=True)


def _answer(owner: Wisher) -> Response:
    own, inherited = rooms.room_wishes(owner), rooms.inherited_room_wishes(owner)
    return Response(RoomWishesSerializer({"preferences": own, "inherited": inherited}).data)


class RoomWishesView(GenericAPIView):
    """Preferences for rooms, buildings, features and groups of rooms."""

    serializer_class = RoomWishesSerializer
    permission_classes = [PlannersWrite]

    @extend_schema(summary="Read the room preferences")
    def get(self, request: Any, pk: int) -> Response:
        return _answer(self.get_object())

    @extend_schema(summary="Set or remove room preferences, and keep the others")
    def patch(self, request: Any, pk: int) -> Response:
        owner, sent = self.get_object(), RoomWishesSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        marks = {wish["target"]: wish["mark"] for wish in sent.validated_data["preferences"]}
        rooms.change_room_wishes(request.user, owner, marks)
        return _answer(owner)
