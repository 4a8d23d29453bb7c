from types import SimpleNamespace

import pytest
from django.core.exceptions import ValidationError

from solver import InputError
from tests.factories import make_class, make_course, make_room, make_rule, make_subpart, make_term
from timetabling import models as m
from timetabling.domain.problems import build_problem
from timetabling.snapshot.levels import Level

pytestmark = pytest.mark.django_db
DERIVED = ("separate_from_parents", "link_sole_classes", "spread_subparts")


@pytest.fixture
def course():
    """A lecture L, above a recitation R, above the labs X, Y and Z. Nothing is derived."""
    term = make_term(**dict.fromkeys(DERIVED, False))
    configuration = make_course(term, "C")
    lecture = make_class(make_subpart(configuration, "Lec"), "L")
    recitation = make_class(make_subpart(configuration, "Rec"), "R", parent=lecture)
    labs = make_subpart(configuration, "Lab")
    x, y, z = (make_class(labs, code, parent=recitation) for code in "XYZ")
    return SimpleNamespace(term=term, lecture=lecture, labs=labs, x=x, y=y, z=z)


def rules(course):
    problem = build_problem(course.term).problem
    return sorted(
        (rule.kind, "".join(problem.classes[c].key for c in rule.classes), rule.penalty)
        for rule in problem.rules
    )


def derive(*switches):
    m.Term.objects.update(**{name: name in switches for name in DERIVED})


def test_each_derived_rule_has_its_switch(course):
    assert rules(course) == []
    derive("spread_subparts")
    assert rules(course) == [("Spread", "XYZ", 1)]
    derive("link_sole_classes")
    assert rules(course) == [("SameAttendees", "LR", None)]
    derive("separate_from_parents")
    pairs = ["LR", "LX", "LY", "LZ", "RX", "RY", "RZ"]
    assert rules(course) == [("NotOverlap", pair, None) for pair in pairs]


def test_classes_sized_by_their_rooms_must_seat_the_configuration(course):
    m.Configuration.objects.update(limit=50)
    course.labs.classes.update(min_limit=10)
    (rule,) = build_problem(course.term).problem.rules
    assert (rule.kind, rule.classes, rule.parameters) == ("MinSeats", (2, 3, 4), (50,))


@pytest.mark.parametrize(
    ("level", "kind", "penalty"),
    [
        (Level.REQUIRED, "SameRoom", None),
        (Level.STRONGLY_PREFERRED, "SameRoom", 4),
        (Level.PREFERRED, "SameRoom", 1),
        (Level.DISCOURAGED, "DifferentRoom", 1),
        (Level.STRONGLY_DISCOURAGED, "DifferentRoom", 4),
        (Level.PROHIBITED, "DifferentRoom", None),
    ],
)
def test_a_negative_level_asks_for_the_opposite(course, level, kind, penalty):
    make_rule(course.term, "SameRoom", course.y, course.x, level=level)
    assert rules(course) == [(kind, "YX", penalty)]


def test_members_stand_for_their_classes(course):
    teacher = course.term.instructors.create(code="T")
    teacher.classes.set([course.z, course.lecture])
    cohort = course.term.cohorts.create(code="K")
    cohort.classes.set([course.x, course.y])
    make_rule(course.term, "Precedence", course.lecture, course.labs)
    make_rule(course.term, "MaxDays", teacher, parameters=[1], level=Level.PREFERRED, penalty=9)
    make_rule(course.term, "StayInBuilding", cohort)
    make_rule(course.term, "MinDays", course.term.instructors.create(code="idle"), parameters=[2])
    expected = [("MaxDays", "LZ", 9), ("Precedence", "LXYZ", None), ("StayInBuilding", "XY", None)]
    assert rules(course) == expected


def test_classes_override_their_subpart_pair_by_pair(course):
    make_rule(course.term, "SameRoom", course.labs)
    make_rule(course.term, "SameRoom", course.x, course.y, level=Level.DISCOURAGED)
    expected = [("DifferentRoom", "XY", 1), ("SameRoom", "XZ", None), ("SameRoom", "YZ", None)]
    assert rules(course) == expected


def test_a_wider_rule_does_not_weaken_an_inherited_one(course):
    make_rule(course.term, "SameDays", course.labs)
    make_rule(course.term, "SameDays", course.lecture, course.x, course.y, level=Level.PREFERRED)
    assert rules(course) == [("SameDays", "LXY", 1), ("SameDays", "XYZ", None)]


def test_a_limit_on_a_set_gives_way_only_to_neutral_or_to_the_same_set(course):
    make_rule(course.term, "MaxDays", course.labs, parameters=[2])
    own = make_rule(course.term, "MaxDays", course.x, course.y, parameters=[1])
    assert rules(course) == [("MaxDays", "XY", None), ("MaxDays", "XYZ", None)]
    course.term.rules.filter(pk=own.pk).update(level=Level.NEUTRAL)
    assert rules(course) == [("MaxDays", "Z", None)]
    course.term.rules.filter(pk=own.pk).update(level=Level.PREFERRED)
    own.members.create(position=2, klass=course.z)
    assert rules(course) == [("MaxDays", "XYZ", 1)]


def test_stated_rules_override_derived_ones(course):
    derive("spread_subparts", "link_sole_classes")
    make_rule(course.term, "Spread", course.labs, level=Level.NEUTRAL)
    make_rule(course.term, "MeetTogether", course.lecture, course.x.parent)
    assert rules(course) == [("MeetTogether", "LR", None)]


def test_a_rule_names_rooms_by_their_index(course):
    rooms = [make_room(course.term, code) for code in "ABC"]
    make_rule(course.term, "AvoidRooms", course.x).rooms.set([rooms[2]])
    rooms[0].delete()
    assert build_problem(course.term).problem.rules[0].parameters == (1,)


@pytest.mark.parametrize(
    ("kind", "fields", "message"),
    [
        ("Sometimes", {}, "no rule of the kind"),
        ("MaxDays", {}, "takes 1 whole number"),
        ("MaxDays", {"parameters": ["2"]}, "takes 1 whole number"),
        ("SameAttendees", {"level": Level.PROHIBITED}, "has no opposite"),
        ("MeetTogether", {"level": Level.PREFERRED}, "can only be required"),
        ("Spread", {"level": Level.REQUIRED}, "cannot be required"),
    ],
)
def test_a_rule_without_meaning_is_refused(course, kind, fields, message):
    rule = make_rule(course.term, kind, course.labs, **fields)
    with pytest.raises(ValidationError, match=message):
        rule.full_clean()
    with pytest.raises(InputError, match=message):
        build_problem(course.term)


def test_circular_parents_are_named(course):
    course.term.classes.filter(code="L").update(parent=course.x)
    with pytest.raises(InputError, match="is its own ancestor"):
        build_problem(course.term)
