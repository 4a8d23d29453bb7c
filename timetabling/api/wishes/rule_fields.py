"""The parts of a rule, in words."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from solver.rules import KINDS
from timetabling.api.fields import id_field
from timetabling.domain.wishes.blocks import LEVEL_MARKS
from timetabling.domain.wishes.catalogue import EXAMPLES, PARAMETER_NAMES
from timetabling.domain.wishes.rules import MEMBERS, revision_of
from timetabling.domain.wishes.words import amount_words
from timetabling.models.rule_words import title_of
from timetabling.snapshot.levels import Level


def _amounts(kind: str, values: Any) -> list[str]:
    return [amount_words(*pair) for pair in zip(KINDS[kind].units, values, strict=False)]


class LevelField(serializers.ChoiceField):
    def __init__(self, **options: Any) -> None:
        super().__init__(list(LEVEL_MARKS), **options)

    def to_internal_value(self, data: Any) -> Any:
        return Level[super().to_internal_value(data).upper()].value

    def to_representation(self, value: Any) -> str:
        return Level(value).name.lower()


class ParametersField(serializers.ListField):
    child = serializers.CharField()

    def get_attribute(self, instance: Any) -> list[str]:
        return _amounts(instance.kind, instance.parameters)


class RuleRevision(serializers.CharField):
    def get_attribute(self, instance: Any) -> str:
        return revision_of(instance)


class MemberSerializer(serializers.Serializer):
    member = serializers.ChoiceField(list(MEMBERS))
    id = id_field()
    name = serializers.CharField(read_only=True)

    def validate(self, attrs: dict[str, Any]) -> Any:
        model = MEMBERS.get(attrs.get("member", ""))
        if not (row := model and model.objects.filter(pk=attrs.get("id")).first()):
            raise serializers.ValidationError(_("Give the kind and the id of an existing member."))
        return row

    def to_representation(self, instance: Any) -> dict[str, Any]:
        return {"member": instance._meta.model_name, "id": instance.pk, "name": title_of(instance)}


class KindSerializer(serializers.Serializer):
    kind = serializers.CharField()
    group = serializers.CharField()
    sentence = serializers.CharField(help_text="Completes “The classes must”.")
    parameter_names = serializers.ListField(child=serializers.CharField())
    parameters = serializers.ListField(child=serializers.CharField(), help_text="The example's.")
    keeps = serializers.ListField(child=serializers.CharField(), help_text="A time for each class.")
    breaks = serializers.ListField(child=serializers.CharField())
    note = serializers.CharField()


def kind_data(group: Any, kind: str) -> dict[str, Any]:
    example = EXAMPLES[kind]
    return {
        "kind": kind,
        "group": group,
        "sentence": KINDS[kind].words(example.parameters),
        "parameter_names": PARAMETER_NAMES.get(kind, []),
        "parameters": _amounts(kind, example.parameters),
        "keeps": [meeting.words for meeting in example.kept],
        "breaks": [meeting.words for meeting in example.broken],
        "note": example.note,
    }
