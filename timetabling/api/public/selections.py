"""Picking a personal timetable, and keeping it."""

from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.generics import get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.public.fields import PublishedNameSerializer
from timetabling.api.public.published import PublishedEndpoint
from timetabling.api.sheets import PublicClassSerializer, SubjectSerializer
from timetabling.domain.feeds.selections import delete_selection
from timetabling.domain.signin.addresses import client_address
from timetabling.domain.students.handbook import PROGRAMMES, Handbook
from timetabling.domain.students.offers import offers_of
from timetabling.domain.students.picks import Picks
from timetabling.models import Selection


class WishSerializer(serializers.Serializer):
    programmes = serializers.ListField(
        child=serializers.CharField(), default=list, help_text="Such as `classification:12`."
    )
    courses = serializers.ListField(
        child=serializers.IntegerField(),
        default=list,
        help_text="Without any, the programmes' compulsory courses.",
    )
    classes = serializers.ListField(
        child=serializers.IntegerField(),
        default=list,
        help_text="The sections to keep, with their courses. The rest are filled in.",
    )


class SectionOptionSerializer(serializers.Serializer):
    section = PublicClassSerializer(source="entry")
    chosen = serializers.BooleanField()
    barred = serializers.BooleanField(help_text="It is reserved for other programmes.")
    clashes = PublishedNameSerializer(many=True)


class SectionChoiceSerializer(serializers.Serializer):
    name = serializers.CharField()
    options = SectionOptionSerializer(many=True, help_text="Those that go with the chosen parent.")


class CourseOfferSerializer(serializers.Serializer):
    course = SubjectSerializer()
    role = serializers.CharField(help_text="Compulsory, elective, optional, or empty if unlisted.")
    one_of = serializers.ListField(child=serializers.CharField())
    chosen = serializers.BooleanField()
    fits = serializers.BooleanField(help_text="It can be added without a clash.")
    choices = SectionChoiceSerializer(many=True)


class DatedClashSerializer(serializers.Serializer):
    first = PublishedNameSerializer()
    second = PublishedNameSerializer()
    dates = serializers.ListField(child=serializers.DateField())


class PicksSerializer(serializers.Serializer):
    key = serializers.CharField(allow_null=True, help_text="Once it is kept. It is a secret.")
    page = serializers.CharField(allow_null=True)
    programmes = SubjectSerializer(many=True)
    classes = PublicClassSerializer(many=True)
    clashes = DatedClashSerializer(many=True)
    suggestion = PublishedNameSerializer(
        many=True, allow_null=True, help_text="All the classes of a choice with fewer clashes."
    )
    unsettled = SubjectSerializer(many=True, help_text="Courses to pick again, after a release.")
    offers = CourseOfferSerializer(many=True)


def _read(handbook: Handbook, wish: dict[str, Any]) -> Picks:
    unknown = {
        "programmes": [
            key
            for key in wish["programmes"]
            if not ((one := handbook.named(key)) and one.kind in PROGRAMMES)
        ],
        "courses": [ref for ref in wish["courses"] if not handbook.course(ref)],
        "classes": [ref for ref in wish["classes"] if ref not in handbook.entries],
    }
    said = _("The published timetable does not have %s.")
    if errors := {name: [said % key for key in keys] for name, keys in unknown.items() if keys}:
        raise serializers.ValidationError(errors)
    programmes = tuple(filter(None, map(handbook.named, dict.fromkeys(wish["programmes"]))))
    implied = (course["id"] for e in handbook.classes(wish["classes"]) for course in e.courses)
    courses = frozenset((*wish["courses"], *implied))
    picks = Picks(handbook, programmes, courses, frozenset(wish["classes"]))
    for programme in () if wish["courses"] else programmes:
        picks = picks.adding(programme)
    return picks.settled()


def _described(picks: Picks, kept: Selection | None = None) -> Any:
    settled = picks.settled()
    better = settled.suggestion()
    found = {
        "key": kept and kept.key,
        "page": kept and reverse("timetable-personal", args=[kept.term_id, kept.key]),
        "programmes": picks.programmes,
        "classes": picks.entries,
        "clashes": picks.clashes(),
        "suggestion": better and better.entries,
        "unsettled": picks.unsettled(),
        "offers": offers_of(settled),
    }
    return PicksSerializer(found).data


class SelectionViewSet(PublishedEndpoint):
    serializer_class = PicksSerializer

    def kept(self) -> Selection:
        return get_object_or_404(Selection, term=self.kwargs["term"], key=self.kwargs["key"])

    @extend_schema(summary="Try out courses and sections", parameters=[WishSerializer])
    def preview(self, request: Request, term: int) -> Response:
        return Response(_described(_read(self.handbook(), self.query(WishSerializer))))

    @extend_schema(summary="Keep a personal timetable", request=WishSerializer)
    def create(self, request: Request, term: int) -> Response:
        picks = _read(self.handbook(), self.body(WishSerializer))
        kept = picks.save(request.user, network=client_address(request))
        return Response(_described(picks, kept), status.HTTP_201_CREATED)

    @extend_schema(summary="Read a kept personal timetable")
    def retrieve(self, request: Request, term: int, key: str) -> Response:
        handbook, kept = self.handbook(), self.kept()
        return Response(_described(Picks.of(handbook, kept), kept))

    @extend_schema(summary="Replace what a personal timetable holds", request=WishSerializer)
    def update(self, request: Request, term: int, key: str) -> Response:
        picks = _read(self.handbook(), self.body(WishSerializer))
        return Response(_described(picks, picks.save(request.user, self.kept())))

    @extend_schema(summary="Delete a personal timetable, with its calendars")
    def destroy(self, request: Request, term: int, key: str) -> Response:
        self.handbook()  # for whoever may see the term
        delete_selection(request.user, self.kept())
        return Response(status=status.HTTP_204_NO_CONTENT)
