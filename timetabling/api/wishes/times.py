"""The painted times of a class, subpart, instructor, cohort or room."""

from functools import reduce
from operator import or_
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.generics import GenericAPIView
from rest_framework.response import Response

from timetabling.api.fields import ClockField, DatesField, DaysField, related
from timetabling.api.permissions import PlannersWrite
from timetabling.domain.editing.scope import term_of
from timetabling.domain.wishes.blocks import MARKS, Block, blocks_of
from timetabling.domain.wishes.owners import Overtaken, Owner
from timetabling.domain.wishes.times import set_times, times_of
from timetabling.domain.wishes.words import mask_of_dates
from timetabling.models import Department, TimePattern
from timetabling.models.base import NAME_LENGTH
from timetabling.models.rule_words import title_of

MOST_BLOCKS = 5000


class BlockSerializer(serializers.Serializer):
    mark = serializers.ChoiceField(list(MARKS))
    days = DaysField()
    start = ClockField(help_text="Such as 9:30.")
    end = ClockField(help_text="Up to 24:00.")
    dates = DatesField(allow_null=True, default=None, help_text="Null: every week.")
    reason = serializers.CharField(
        max_length=NAME_LENGTH, allow_blank=True, default="", trim_whitespace=False
    )
    department = related(
        Department, allow_null=True, default=None, help_text="For whom a room is `reserved`."
    )
    time_pattern = related(
        TimePattern, allow_null=True, default=None, help_text="Makes it one cell of that pattern."
    )

    def validate_dates(self, dates: Any) -> int | None:
        if dates is None:
            return None
        return mask_of_dates(self.context["term"], dates, self.context["known_dates"])


class InheritedBlockSerializer(BlockSerializer):
    source = serializers.CharField(help_text="Whose mark it is.")  # type: ignore[assignment]


class TimesSerializer(serializers.Serializer):
    revision = serializers.CharField(
        default=None, help_text="As it was read. Without it, the save overwrites any other."
    )
    blocks = BlockSerializer(many=True, max_length=MOST_BLOCKS)  # type: ignore[call-arg]
    inherited = InheritedBlockSerializer(many=True, read_only=True)


def times_data(owner: Owner) -> dict[str, Any]:
    times = times_of(owner)
    inherited = [vars(block) | {"source": title_of(source)} for source, block in times.inherited]
    return TimesSerializer(
        vars(times) | {"inherited": inherited}, context={"term": term_of(owner)}
    ).data


class TimesView(GenericAPIView):
    """A preference, an absence, a closure or a share is one marked block of the week."""

    serializer_class = TimesSerializer
    permission_classes = [PlannersWrite]

    @extend_schema(summary="Read the painted times")
    def get(self, request: Any, pk: int) -> Response:
        return Response(times_data(self.get_object()))

    @extend_schema(
        summary="Replace the painted times",
        description="If the revision is out of date, the answer is 409 with the present times.",
        responses={200: TimesSerializer, 409: TimesSerializer},
    )
    def put(self, request: Any, pk: int) -> Response:
        owner = self.get_object()
        known = reduce(or_, (block.dates or 0 for block in blocks_of(owner)), 0)
        context = {"term": term_of(owner), "known_dates": known}
        sent = TimesSerializer(data=request.data, context=context)
        sent.is_valid(raise_exception=True)
        blocks = [Block(**fields) for fields in sent.validated_data["blocks"]]
        try:
            set_times(request.user, owner, blocks, sent.validated_data["revision"])
        except Overtaken:
            return Response(times_data(owner), status.HTTP_409_CONFLICT)
        return Response(times_data(owner))
