from datetime import date

import pytest
from django.core import serializers
from django.core.exceptions import ValidationError
from django.db import IntegrityError

from tests.factories import MON, at, block, make_lecture, make_pattern, make_room, make_term
from timetabling import models as m

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("mask", [0, 1, 0b110, 1 << 400 | 5])
def test_dates_survive_the_database_and_a_dump(mask):
    make_term().date_patterns.create(code="P", dates=mask)
    assert m.DatePattern.objects.get(dates=mask).dates == mask
    (loaded,) = serializers.deserialize(
        "json", serializers.serialize("json", m.DatePattern.objects.all())
    )
    assert loaded.object.dates == mask


def test_a_code_is_unique_in_its_term_only():
    term = make_term()
    make_room(term, "A")
    make_room(make_term("Spring"), "A")
    with pytest.raises(IntegrityError):
        make_room(term, "A")


@pytest.mark.parametrize(
    "fields", [{"time_zone": "Mars/Olympus"}, {"ends_on": date(2027, 9, 1)}, {"weight_time": -1}]
)
def test_a_terms_settings_are_checked(fields):
    term = make_term()
    term.full_clean()
    vars(term).update(fields)
    with pytest.raises(ValidationError):
        term.full_clean()


@pytest.mark.parametrize("fields", [{"starts": [at(23.5)]}, {"day_sets": [0]}, {"starts": "9"}])
def test_a_time_pattern_is_checked(fields):
    term = make_term()
    make_pattern(term, "late", starts=[at(23)]).full_clean()
    with pytest.raises(ValidationError) as error:
        make_pattern(term, **fields).full_clean()
    assert error.value.message_dict.keys() == fields.keys()


def test_a_parent_is_of_the_same_configuration():
    term = make_term()
    with pytest.raises(ValidationError, match="same configuration"):
        make_lecture(term, "B", parent=make_lecture(term, "A")).full_clean()


@pytest.mark.parametrize("owners", [0, 2])
def test_a_preference_has_one_owner(owners):
    lecture = make_lecture(make_term(), "A")
    given = {"klass": lecture, "subpart": lecture.subpart} if owners else {}
    with pytest.raises(IntegrityError):
        lecture.term.time_preferences.create(level=1, **block(MON, 8, 9), **given)
