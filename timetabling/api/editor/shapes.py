"""The answers, for the schema. `presenting` makes them as plain dicts, which is far quicker."""

from typing import Any

from rest_framework import serializers as s

from solver.model.weights import CRITERIA
from timetabling.api.editor.requests import EditorProposalSerializer
from timetabling.api.sheets import ReferenceSerializer as Ref


def _shape(name: str, fields: dict[str, Any], *bases: type) -> Any:
    return type(f"Editor{name}Serializer", bases or (s.Serializer,), fields)


def _each(field: Any, names: str, **options: Any) -> dict[str, Any]:
    return {name: field(**options) for name in names.split()}


def _text(names: str, **options: Any) -> dict[str, Any]:
    return _each(s.CharField, names, allow_blank=True, **options)


def _list(field: Any) -> s.ListField:
    return s.ListField(child=field())


Costs = _shape("Costs", _each(s.FloatField, " ".join(CRITERIA)))
Figures = _shape(
    "Figures",
    _each(s.FloatField, "total conflicts")
    | _each(s.IntegerField, "hard broken unplaced")
    | {"costs": Costs(help_text="Before the weights.")},
)
Time = _shape(
    "Time",
    _text("key start end label weeks_label")
    | {"days": _list(s.CharField), "meetings": _list(s.IntegerField)},
)
Room = _shape("Room", _text("building") | {"capacity": s.IntegerField()}, Ref)
Place = _shape("Place", {"time": Time(), "rooms": Room(many=True)})
Sitting = _shape("Sitting", {"place": Place(), "dated": s.BooleanField()})
Class = _shape(
    "Class",
    {
        "course": Ref(allow_null=True),
        "place": Place(allow_null=True),
        "sittings": Sitting(many=True, allow_null=True, help_text="If some weeks differ."),
        "instructors": Ref(many=True),
        "conflicts": s.FloatField(),
        "broken": _list(s.CharField),
    }
    | _text("department")
    | _text("pinned overridden_by", allow_null=True)
    | _each(s.IntegerField, "students limit room_count")
    | _each(s.BooleanField, "committed editable by_hand"),
    Ref,
)
Reason = _shape(
    "Reason",
    _text("message") | {"classes": Ref(many=True), "penalty": s.FloatField(allow_null=True)},
)
Conflict = _shape(
    "Conflict",
    _each(Ref, "classes students", many=True)
    | {"count": s.FloatField(), "by_distance": s.BooleanField()},
)
Detail = _shape("Detail", {"conflict_list": Conflict(many=True), "rules": Reason(many=True)}, Class)
Revised = _shape("Revised", {"revision": s.IntegerField()})
Choice = _shape(
    "Choice",
    _each(s.BooleanField, "current blocked") | {"delta": Figures(), "reasons": Reason(many=True)},
)
Option = _shape("Option", {}, Choice, Place)
Options = _shape("Options", {"class": Class(), "options": Option(many=True)}, Revised)
Moved = _shape("Moved", {"class": Ref()} | _each(Place, "before after", allow_null=True))
Seated = _shape("Seated", {"student": Ref()} | _each(Ref, "before after", many=True))
Affected = _shape(
    "Affected",
    _each(Conflict, "new_conflicts resolved_conflicts", many=True)
    | _each(Ref, "instructors cohorts", many=True)
    | {"students": s.IntegerField()},
)
Preview = _shape(
    "Preview",
    _text("promise")
    | {"steps": Moved(many=True), "seats": Seated(many=True), "seated": s.IntegerField()}
    | _each(Figures, "delta after")
    | _each(Reason, "breaks mends penalised relieved", many=True)
    | {"affected": Affected()},
    Revised,
)
Suggestion = _shape("Suggestion", {"request": EditorProposalSerializer()}, Preview)
Suggestions = _shape(
    "Suggestions", {"complete": s.BooleanField(), "suggestions": Suggestion(many=True)}, Revised
)
Change = _shape(
    "Change",
    _each(s.IntegerField, "id revision")
    | _text("author kind summary")
    | _each(s.BooleanField, "mine undone")
    | {"at": s.DateTimeField(), "delta": Figures(allow_null=True)}
    | {"classes": _list(s.IntegerField), "overrode": _list(s.CharField)},
)
State = _shape(
    "State", _text("epoch") | {"figures": Figures()} | _text("undo redo", allow_null=True), Revised
)
Criterion = _shape("Criterion", _text("key") | {"weight": s.FloatField()})
Overview = _shape(
    "Overview",
    _each(Ref, "version term")
    | {"first_monday": s.DateField(), "days": _list(s.CharField), "criteria": Criterion(many=True)}
    | _text("day_starts day_ends")
    | _each(s.IntegerField, "weeks by_hand_unpinned")
    | _each(Class, "tray flagged", many=True)
    | _each(s.BooleanField, "may_edit may_improve"),
    State,
)
News = _shape(
    "News",
    {"reload": s.BooleanField(), "changes": Change(many=True), "classes": Class(many=True)},
    State,
)
Done = _shape(
    "Done", {"change": Change(allow_null=True), "preview": Preview(allow_null=True)}, News
)
Refusal = _shape("Refusal", _text("code detail") | {"preview": Preview(allow_null=True)}, News)
Subject = _shape("Subject", _text("kind"), Ref)
Subjects = _shape("Subjects", {"results": Subject(many=True)})
Week = _shape(
    "Week",
    {
        "subject": Subject(allow_null=True),
        "classes": Class(many=True),
        "clashes": s.ListField(child=_list(s.IntegerField)),
        "closed": Time(many=True),
        "rooms": Room(many=True),
    },
    Revised,
)
Student = _shape("Student", {"conflicts": s.IntegerField(), "movable": s.BooleanField()}, Ref)
Students = _shape("Students", {"count": s.IntegerField(), "results": Student(many=True)})
Section = _shape(
    "Section", {"place": Place(allow_null=True)} | _each(s.IntegerField, "students limit"), Ref
)
Alternative = _shape("Alternative", {"classes": Section(many=True)}, Choice)
Sections = _shape(
    "Sections",
    _each(Ref, "student course")
    | {"editable": s.BooleanField(), "alternatives": Alternative(many=True)},
    Revised,
)
