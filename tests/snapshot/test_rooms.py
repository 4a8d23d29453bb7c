from types import SimpleNamespace

import pytest

from solver import Time
from tests.factories import MON, TUE, at, block, make_lecture, make_room, make_term, owner
from timetabling import models as m
from timetabling.domain.problems import build_problem
from timetabling.snapshot.levels import Level

pytestmark = pytest.mark.django_db


@pytest.fixture
def campus():
    term = make_term()
    a, b = term.buildings.create(code="A", x=0, y=0), term.buildings.create(code="B", x=1000, y=0)
    lecture = make_lecture(term, "C")
    return SimpleNamespace(
        term=term,
        a=a,
        b=b,
        a1=make_room(term, "A1", 20, building=a),
        a2=make_room(term, "A2", 40, building=a),
        b1=make_room(term, "B1", 60, building=b),
        lecture=lecture,
        subpart=lecture.subpart,
        teacher=lecture.instructors.create(term=term, code="T"),
    )


def prefer(campus, who, level, **target):
    campus.term.room_preferences.create(level=level, **owner(who), **target)


def penalties(campus):
    problem = build_problem(campus.term).problem
    return {problem.rooms[room].key: penalty for room, penalty in problem.classes[0].rooms}


def test_penalties_add_up_as_in_the_paper(campus):
    prefer(campus, campus.subpart, Level.PREFERRED, building=campus.a)
    prefer(campus, campus.teacher, Level.STRONGLY_PREFERRED, room=campus.a1)
    assert penalties(campus) == {"A1": -5, "A2": -1, "B1": 0}


@pytest.mark.parametrize(
    ("fields", "rooms"),
    [
        ({"limit": 20}, "A1 A2 B1"),
        ({"limit": 21}, "A2 B1"),
        ({"limit": 61}, ""),
        ({"limit": 60, "min_limit": 40}, "A2 B1"),
        ({"limit": 20, "room_ratio": 2.5}, "B1"),
        ({"room_count": 0}, ""),
    ],
)
def test_a_room_must_be_large_enough(campus, fields, rooms):
    m.Class.objects.update(**fields)
    assert list(penalties(campus)) == rooms.split()


def test_the_number_of_rooms_is_inherited(campus):
    m.Subpart.objects.update(room_count=2)
    assert build_problem(campus.term).problem.classes[0].room_count == 2
    m.Class.objects.update(room_count=0)
    assert build_problem(campus.term).problem.classes[0].room_count == 0


def test_all_required_features_are_needed_but_any_required_room_will_do(campus):
    for code, rooms in (("projector", [campus.a1, campus.a2]), ("piano", [campus.a2, campus.b1])):
        feature = campus.term.features.create(code=code)
        feature.rooms.set(rooms)
        prefer(campus, campus.subpart, Level.REQUIRED, feature=feature)
    assert list(penalties(campus)) == ["A2"]
    campus.term.features.all().delete()
    for room in (campus.a1, campus.b1):
        prefer(campus, campus.subpart, Level.REQUIRED, room=room)
    assert list(penalties(campus)) == ["A1", "B1"]


def test_a_prohibited_group_is_left_out_unless_the_class_cancels_it(campus):
    labs = campus.term.room_groups.create(code="labs")
    labs.rooms.set([campus.a1, campus.a2])
    prefer(campus, campus.teacher, Level.PROHIBITED, group=labs)
    prefer(campus, campus.subpart, Level.STRONGLY_PREFERRED, group=labs)
    assert penalties(campus) == {"B1": 0}
    prefer(campus, campus.lecture, Level.NEUTRAL, group=labs)
    assert penalties(campus) == {"A1": 0, "A2": 0, "B1": 0}


def test_a_building_that_the_class_requires_replaces_its_subparts(campus):
    prefer(campus, campus.subpart, Level.REQUIRED, building=campus.a)
    prefer(campus, campus.lecture, Level.REQUIRED, building=campus.b)
    assert list(penalties(campus)) == ["B1"]


def test_a_room_with_departments_is_theirs_alone(campus):
    ours, theirs = (campus.term.departments.create(code=code) for code in ("ours", "theirs"))
    m.Offering.objects.update(department=ours)
    campus.a1.departments.set([theirs])
    campus.a2.departments.set([ours, theirs])
    assert list(penalties(campus)) == ["A2", "B1"]
    m.Subpart.objects.update(department=theirs)
    assert list(penalties(campus)) == ["A1", "A2", "B1"]


def test_listed_rooms_ignore_size_but_not_preferences(campus):
    m.Class.objects.update(only_listed_rooms=True, limit=500)
    assert penalties(campus) == {}
    for room in (campus.a1, campus.b1):
        campus.lecture.listed_rooms.create(room=room, penalty=7)
    prefer(campus, campus.lecture, Level.PROHIBITED, building=campus.b)
    prefer(campus, campus.lecture, Level.DISCOURAGED, room=campus.a1)
    assert penalties(campus) == {"A1": 8}


def test_sharing_and_closures(campus):
    campus.a1.closures.create(**block(MON, 8, 12), open_to=campus.term.departments.create(code="X"))
    campus.a1.closures.create(**block(TUE, 8, 12), dates=1 << 8)
    room = build_problem(campus.term).problem.rooms[0]
    monday = Time(MON, at(9), 12, 127)
    assert room.is_closed(monday, "Y") and not room.is_closed(monday, "X")
    assert room.is_closed(Time(TUE, at(9), 12, 127 << 7), "X")
    assert not room.is_closed(Time(TUE, at(9), 12, 127), "X")


def test_travel_follows_listed_times_then_the_room_then_its_building(campus):
    def minutes():
        return build_problem(campus.term).problem.travel_minutes([0], [2])

    assert minutes() == 15
    campus.term.rooms.filter(code="B1").update(x=0, y=200)
    assert minutes() == 3
    campus.term.rooms.filter(code="B1").update(ignores_distance=True)
    assert minutes() == 0
    m.TravelTime.objects.create(origin=campus.b1, destination=campus.a1, minutes=40)
    assert minutes() == 40


def test_a_rare_feature_is_kept_for_the_classes_that_require_it(campus):
    campus.term.spare_equipment = True
    campus.term.save()
    computers = campus.b1.features.create(term=campus.term, code="PC")
    prefer(campus, make_lecture(campus.term, "Lab"), Level.REQUIRED, feature=computers)
    ordinary, lab = build_problem(campus.term).problem.classes
    assert (dict(ordinary.rooms)[1], dict(ordinary.rooms)[2], dict(lab.rooms)) == (0, 1, {2: 0})
    campus.a2.features.add(computers)
    assert not any(dict(build_problem(campus.term).problem.classes[0].rooms).values())
