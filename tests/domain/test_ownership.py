"""Who may edit which row. In the college, Algebra is M's, and the other classes are S's."""

import pytest
from django.core.exceptions import PermissionDenied

from tests.curricula import double_major, draft_of
from timetabling import models as m
from timetabling.domain.access import editable, may_edit, require_edit
from timetabling.domain.curricula import edits as curriculum_edits

HOUR = {"days": 1, "start": 108, "length": 12}


@pytest.fixture
def term(draft):
    return draft.term


@pytest.fixture
def planner(client_as):
    return client_as("planner", departments=["M"]).user


def estate(term, code):
    """A row of every kind that belongs to this department, or to none."""
    department = term.departments.filter(code=code).first()
    named = {"term": term, "code": f"of {code}"}
    course = m.Offering.objects.create(**named, department=department)
    configuration = course.configurations.create(code="1")
    subpart = configuration.subparts.create(code="1")
    klass = m.Class.objects.create(**named, subpart=subpart)
    teacher = m.Instructor.objects.create(**named, department=department)
    room = m.Room.objects.create(**named, capacity=9)
    room.departments.set(filter(None, [department]))
    cohort = m.Cohort.objects.create(**named)
    cohort.classes.add(klass)
    rule = term.rules.create(kind="SameDays")
    targets = {"klass": klass, "subpart": subpart, "instructor": teacher, "cohort": cohort}
    curriculum = m.Curriculum.objects.create(**named, department=department)
    wish = {"term": term, "level": 1}
    return [
        *(course, configuration, subpart, klass, teacher, room, cohort, rule, curriculum),
        *(rule.members.create(**{key: row}) for key, row in targets.items()),
        m.CrossListing.objects.create(**named, offering=course),
        teacher.absences.create(**HOUR),
        room.closures.create(**HOUR),
        m.Pin.objects.create(klass=klass, dates=1, **HOUR),
        m.TimePreference.objects.create(subpart=subpart, **wish, **HOUR),
        m.RoomPreference.objects.create(instructor=teacher, room=room, **wish),
        curriculum.classifications.create(code="01"),
    ]


def test_each_row_is_its_departments(term, planner, client_as):
    everywhere = client_as("planner", all_departments=True).user
    others = [client_as(role, code="x").user for role in ("planner", "instructor", "student")]
    for code, rows in {code: estate(term, code) for code in ("M", "S", "none")}.items():
        for row in rows:
            stored = type(row).objects.filter(pk=row.pk)
            answers = (may_edit(planner, row), may_edit(planner, stored.get()))
            assert {*answers, editable(planner, stored).exists()} == {code == "M"}, repr(row)
            assert may_edit(everywhere, row)
            assert not any(may_edit(user, row) for user in others)
    for row in (term, term.departments.get(code="M"), m.Holiday(term=term), m.Building(term=term)):
        assert not may_edit(planner, row) and not may_edit(everywhere, row)


def test_what_is_shared_needs_every_department(term, planner, client_as):
    room, cohort, rule = estate(term, "M")[5:8]
    biology = term.classes.get(name="Biology 1")
    require_edit(planner, room, cohort, rule)
    room.departments.add(term.departments.get(code="S"))
    cohort.classes.add(biology)
    for row in (room, cohort, rule):
        with pytest.raises(PermissionDenied, match="belongs to S, and you plan only for M"):
            require_edit(planner, row)
    require_edit(client_as("planner", departments=["M", "S"]).user, room, cohort, rule)


def test_the_nearest_department_manages_a_class_but_cannot_add_to_anothers_course(term, planner):
    maths, subpart, klass = term.departments.get(code="M"), *estate(term, "S")[2:4]
    assert not may_edit(planner, m.Class(term=term, subpart=subpart, department=maths))
    klass.department = maths
    klass.save()
    assert may_edit(planner, klass) and not may_edit(planner, subpart)


def test_an_instructor_edits_only_their_own_availability(term, client_as):
    user, own = client_as("instructor", code="1").user, term.instructors.get()
    other = term.instructors.create(code="2")
    require_edit(user, m.Absence(instructor=own), m.TimePreference(instructor=own))
    for row in (own, m.Absence(instructor=other), m.TimePreference(klass=own.classes.get())):
        assert not may_edit(user, row)
    assert not may_edit(client_as("student", code="1").user, m.Absence(instructor=own))


def test_a_list_asks_once_for_each_table(term, planner, django_assert_max_num_queries):
    estate(term, "M"), estate(term, "S")
    classes = list(term.classes.all())
    with django_assert_max_num_queries(2):
        assert [row.code for row in classes if may_edit(planner, row)] == ["1", "of M"]


def test_a_curriculum_is_saved_only_within_ones_departments(term, planner):
    biology = term.classes.get(name="Biology 1").pk
    theirs = double_major(term).first.curriculum
    for details in (
        {"department": "S"},
        {"department": "New"},
        {"reserved_classes": [biology]},
        {"department": "M", "id": theirs.pk, "revision": theirs.revision},
    ):
        with pytest.raises(PermissionDenied):
            curriculum_edits.save_curriculum(planner, draft_of(term, code="NEW", **details))
    assert (term.curricula.count(), term.departments.count()) == (2, 2)
    saved = curriculum_edits.save_curriculum(planner, draft_of(term, code="NEW"))
    assert saved.department.code == "M"
    renamed = draft_of(term, code="OLD", department="M", id=saved.pk, revision=saved.revision)
    curriculum_edits.save_curriculum(planner, renamed)
    assert m.Edit.objects.get(action="changed").changes == [["Code", "NEW", "OLD"]]
