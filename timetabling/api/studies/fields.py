"""The shapes of a study's conditions and results."""

from rest_framework import serializers as s

from timetabling.api.fields import id_field
from timetabling.api.queries import SearchQuery
from timetabling.domain.studies.questions import PERCENTS, STEPS


def _ids(meaning: str) -> s.ListField:
    child = id_field()
    return s.ListField(child=child, required=False, help_text=meaning)


def _texts() -> s.ListField:
    return s.ListField(child=s.CharField())


class StudyConditionsSerializer(s.Serializer):
    buildings = _ids("To close.")
    rooms = _ids("To close.")
    ends_at = s.TimeField(required=False)
    growth = s.IntegerField(required=False, help_text="In percent.", **PERCENTS)
    departments = _ids("Whose rooms may be given up.")
    candidates = _ids("Rooms that may be given up.")
    step = s.IntegerField(required=False, help_text="Between room sizes.", **STEPS)


class StudySizeSerializer(s.Serializer):
    seats = s.IntegerField()
    rooms = s.IntegerField()
    classes = s.IntegerField()
    hours_needed = s.FloatField()
    hours_booked = s.FloatField()
    use = s.FloatField(allow_null=True)
    overcapacity = s.FloatField(allow_null=True)


class StudyUnplacedSerializer(s.Serializer):
    name = s.CharField()
    reasons = _texts()
    certain = s.BooleanField()


class StudyPointSerializer(s.Serializer):
    number = s.IntegerField()
    seats = s.IntegerField()
    rooms = s.IntegerField()
    periods = s.IntegerField(help_text="Off a grid, the five-minute slots of a day.")
    ends_at = s.CharField()
    total = s.FloatField()
    costs = s.DictField(child=s.FloatField(), help_text="Weighted, by criterion.")
    student_conflicts = s.IntegerField()
    broken_rules = s.IntegerField()
    unseated = s.IntegerField(default=0, help_text="Students without a seat in some course.")
    proven = s.BooleanField()
    utilization = s.FloatField()
    profile = StudySizeSerializer(many=True)
    given_up = _texts()
    unplaced = StudyUnplacedSerializer(many=True)


class StudyKeptSerializer(s.Serializer):
    room = s.CharField()
    reason = s.CharField()
    proven = s.BooleanField()


class StudyResultSerializer(s.Serializer):
    stage = s.CharField()
    term_rooms = s.IntegerField()
    term_seats = s.IntegerField()
    baseline = StudyPointSerializer(allow_null=True)
    points = StudyPointSerializer(many=True)
    kept = StudyKeptSerializer(many=True)
    bound = s.IntegerField(allow_null=True)
    greedy_seats = s.IntegerField(allow_null=True)
    fewest_proven = s.BooleanField()
    impossible = s.BooleanField()
    obstacles = _texts()
    on_grid = s.BooleanField()


class StudyAnswerSerializer(s.Serializer):
    sentence = s.CharField()
    proven = s.BooleanField()
    proof = s.CharField()


class StudyClassSerializer(s.Serializer):
    name = s.CharField()
    days = _texts()
    start = s.CharField()
    end = s.CharField()
    weeks = s.CharField()
    rooms = _texts()
    instructors = _texts()


class PointQuery(s.Serializer):
    point = s.IntegerField(default=1, min_value=0, max_value=10**6, help_text="0: the baseline.")


class PointClassQuery(PointQuery, SearchQuery):
    room = s.CharField(default="", allow_blank=True, help_text="A room's name.")
