"""A term's findings name the row to blame."""

from datetime import date

import pytest

from tests import factories as f
from timetabling.domain.checks.checklist import checklist
from timetabling.domain.checks.findings import check_term
from timetabling.domain.checks.profiles import profile_of
from timetabling.models import RoomPreference, TimePreference
from timetabling.snapshot.levels import Level


@pytest.fixture
def term(db):
    term = f.make_term()
    f.make_room(term, "Aula", 100)
    f.make_room(term, "Lab", 20).features.create(term=term, code="Sinks")
    return term


def prefer_room(owner, term, level=Level.REQUIRED, **target):
    RoomPreference.objects.create(term=term, level=level, **f.owner(owner), **target)


def prefer_time(owner, term, level, *block):
    TimePreference.objects.create(term=term, level=level, **f.owner(owner), **f.block(*block))


def only(term):
    (fault,) = check_term(term)
    return fault


def test_no_room_is_large_enough(term):
    klass = f.make_lecture(term, "BIO", limit=120)
    fault = only(term)
    assert fault.message == (
        "BIO has no suitable room: it needs 120 seats, and the largest room, Aula, has 100 seats"
    )
    assert fault.remedy == "Add a larger room, lower its limit or split it."
    assert fault.classes == [{"id": klass.pk, "name": "BIO"}]


def test_the_rooms_with_the_feature_are_too_small(term):
    klass = f.make_lecture(term, "BIO", limit=30)
    prefer_room(klass.subpart, term, feature=term.features.get())
    prefer_room(klass, term, Level.PROHIBITED, room=f.make_room(term, "Attic", 5))
    fault = only(term)
    assert fault.message.endswith(
        "it needs 30 seats and needs the feature Sinks (required by its subpart Lec), "
        "and the largest such room, Lab, has 20 seats"
    )
    assert "add Sinks to a room" in fault.remedy


def test_no_room_has_the_feature_or_is_open_to_the_department(term):
    klass = f.make_lecture(term, "BIO", department=term.departments.create(code="SCI"))
    prefer_room(klass, term, feature=term.features.create(code="Piano"))
    assert only(term).message.endswith(
        "Piano (required by the class), and the term has no such room"
    )
    RoomPreference.objects.all().delete()
    term.departments.create(code="ART").rooms.set(term.rooms.all())
    assert only(term).remedy == "Open another room to SCI."
    term.rooms.all().delete()
    assert only(term).message.endswith("the term has no rooms")


def test_preferences_or_patterns_leave_no_time(term):
    klass = f.make_lecture(term, "BIO")
    ada = klass.instructors.create(term=term, code="ada", name="Ada")
    prefer_time(ada, term, Level.PROHIBITED, f.MON, 8, 18)
    prefer_time(klass.subpart, term, Level.REQUIRED, f.MON, 8, 18)
    message = only(term).message
    assert "prohibited by Ada" in message
    assert "outside the times required by its subpart Lec" in message
    term.holidays.create(name="All", starts_on=date(2027, 9, 1), ends_on=date(2027, 11, 1))
    assert "1x50 has no start on any of its teaching dates" in only(term).message
    klass.subpart.time_patterns.clear()
    assert only(term).message == "BIO has no allowed time: it has no time pattern"


def test_data_that_would_be_passed_over_is_a_warning(term):
    klass = f.make_lecture(term, "BIO", committed=True)
    f.make_subpart(klass.subpart.configuration, "Sem")
    term.students.create(code="1").demands.create(offering=f.make_course(term, "ART").offering)
    faults = check_term(term)
    assert [fault.message for fault in faults] == [
        "ART has no classes, so it is not timetabled, though 1 student asked for it",
        "The subpart Sem of BIO has no classes",
        "BIO is timetabled elsewhere but has no pin, so a solve will place it",
    ]
    assert not any(fault.error for fault in faults)
    assert check_term(term, klass.pk) == faults[2:]


def test_a_profile_accounts_for_every_time_and_room(term):
    klass, other = f.make_lecture(term, "BIO", limit=30), f.make_lecture(term, "ART")
    ada = klass.instructors.create(term=term, code="Ada")
    ada.absences.create(**f.block(f.MON, 8, 12))
    prefer_time(klass, term, Level.PROHIBITED, f.TUE, 8, 12)
    prefer_time(klass, term, Level.PREFERRED, f.TUE, 12, 18)
    term.rooms.get(code="Aula").closures.create(**f.block(f.MON, 12, 18))
    f.make_rule(term, "SameDays", klass, other)
    profile = profile_of(klass)
    assert profile.times == [("Tue 14:00-14:50", -1)]
    assert dict(profile.excluded_times) == {
        "Prohibited by the class": ["Tue 9:00-9:50"],
        "Ada cannot teach then": ["Mon 9:00-9:50"],
        "Its rooms are closed then, or kept for another department": ["Mon 14:00-14:50"],
    }
    assert profile.rooms == [("Aula (100 seats)", 0)]
    assert profile.excluded_rooms == [("It needs 30 seats", ["Lab (20 seats)"])]
    others = [{"id": other.pk, "name": "ART"}]
    assert profile.rules == [("BIO and ART must meet on the same days", True, others)]


def test_the_checklist_follows_the_data(db):
    term = f.make_term()

    def states(faults=None):
        return {step.key: step.state for step in checklist(term, faults)}

    assert set(states().values()) == {"todo", "optional"}
    f.make_lecture(term, "BIO")
    assert [states()[key] for key in ("rooms", "times", "classes", "checks")] == [
        *("todo", "done", "done", "unknown")
    ]
    assert states(check_term(term))["checks"] == "error"
    f.make_room(term, "Aula")
    assert states(check_term(term))["checks"] == "done"
