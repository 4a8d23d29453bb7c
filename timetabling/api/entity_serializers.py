"""The serializers of a declared entity."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from rest_framework import serializers

from timetabling.api.fields import LARGEST_ID, Strict, id_field
from timetabling.api.history import ChangeSerializer
from timetabling.domain.editing.entity import Entity, Filter
from timetabling.domain.editing.revisions import revision_of
from timetabling.models import Term

Shape = type[serializers.Serializer]


class Shapes(NamedTuple):
    row: Shape
    query: Shape
    selection: Shape
    bulk_edit: Shape


class Ids(serializers.ListField):
    child = id_field()

    def get_attribute(self, instance: Any) -> Any:
        return instance.plain_values[self.field_name]


class Revision(serializers.CharField):
    def get_attribute(self, instance: Any) -> str:
        row: Any = self.parent
        return revision_of(row.entity, instance.plain_values)


class Selection(Strict):
    term = serializers.PrimaryKeyRelatedField(queryset=Term.objects.all())
    ids = Ids(required=False)
    preview = serializers.BooleanField(default=False, help_text="Only say what would happen.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("ids" in attrs) == ("matching" in attrs):
            raise serializers.ValidationError(_("Give either ids or matching."))
        return attrs


class ChangedRowSerializer(serializers.Serializer):
    id = serializers.IntegerField(source="row_id")
    name = serializers.CharField(source="label")
    changes = ChangeSerializer(many=True)


class BulkOutcomeSerializer(serializers.Serializer):
    changed = serializers.IntegerField()
    examples = ChangedRowSerializer(many=True)


class ConsequenceSerializer(serializers.Serializer):
    what = serializers.CharField()
    rows = serializers.IntegerField()


class DeletionSerializer(serializers.Serializer):
    rows = serializers.IntegerField()
    names = serializers.CharField()
    consequences = ConsequenceSerializer(many=True)


def shapes_of(entity: Entity, overrides: Mapping[str, serializers.Field]) -> Shapes:
    def shape(suffix: str, base: type, /, **fields: Any) -> Any:
        name = entity.name.title().replace("-", "")
        return type(f"{name}{suffix}Serializer", (base,), deepcopy(fields))

    row = _row(entity, overrides)
    filters = {each.key: _filter(each) for each in entity.filters}
    if entity.search:
        filters["q"] = serializers.CharField(
            required=False, allow_blank=True, help_text="Search words."
        )
    orderings = [f"{sign}{key}" for key in entity.sorts for sign in ("", "-")]
    query = shape(
        "Query",
        serializers.Serializer,
        term=serializers.PrimaryKeyRelatedField(queryset=Term.objects.all()),
        ordering=serializers.ChoiceField(orderings, required=False),
        **filters,
    )
    matching = shape("Filters", Strict, **filters)(required=False, help_text="{} is every row.")
    selection = shape("Selection", Selection, matching=matching)

    values = {name: _optional(field) for name, field in row().fields.items() if name in entity.bulk}
    parts = {"replace": shape("Values", Strict, **values)(required=False)}
    if sets := {name: field for name, field in values.items() if name in entity.links}:
        links = shape("Links", Strict, **sets)
        parts |= {"add": links(required=False), "remove": links(required=False)}
    return Shapes(row, query, selection, shape("BulkEdit", selection, **parts))


def _optional(field: Any) -> serializers.Field:
    return type(field)(*field._args, **{**field._kwargs, "required": False})


def _row(entity: Entity, overrides: Mapping[str, serializers.Field]) -> Shape:
    extra: dict[str, dict[str, Any]] = {
        name: {"help_text": entity.help[name]} for name in entity.help
    }
    declared: dict[str, Any] = {
        "term": serializers.PrimaryKeyRelatedField(queryset=Term.objects.all()),
        "revision": Revision(
            required=False, help_text="Send it back, and others' later changes are not overwritten."
        ),
    }
    for name in (*entity.links, *entity.shortcuts):
        shortcut = name in entity.shortcuts
        declared[name] = Ids(required=False, write_only=shortcut, **extra.pop(name, {}))
    if "code" in entity.fields:
        extra["code"] = {**extra.get("code", {}), "required": False, "allow_blank": True}
    options = {
        "model": entity.model,
        "fields": [
            "id",
            "term",
            *entity.fields,
            *sorted(set(overrides) - set(entity.fields)),
            "revision",
        ],
        "extra_kwargs": extra,
        "validators": [],  # the verb validates
    }
    members = {
        **declared,
        **deepcopy(dict(overrides)),
        "entity": entity,
        "Meta": type("Meta", (), options),
        "get_uniqueness_extra_kwargs": lambda _self, _names, _declared, kwargs: (kwargs, {}),
    }
    name = entity.name.title().replace("-", "")
    return type(f"{name}RecordSerializer", (serializers.ModelSerializer,), members)


def _filter(each: Filter) -> serializers.Field:
    options: dict[str, Any] = {"required": False, "help_text": each.label}
    if each.kind is bool:
        return serializers.BooleanField(allow_null=True, **options)
    if each.kind is str:
        return serializers.CharField(**options)
    if isinstance(each.kind, Mapping):
        return serializers.ChoiceField(list(each.kind), **options)
    return serializers.IntegerField(min_value=0, max_value=LARGEST_ID, **options)
