"""Edits that reach other departments' rows, or would leave a term that cannot be used."""

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from timetabling.domain.courses.classes import CLASSES
from timetabling.domain.courses.entities import CONFIGURATIONS, COURSES, SUBPARTS
from timetabling.domain.editing.bulk import change_rows
from timetabling.domain.editing.deleting import delete_rows
from timetabling.domain.editing.people import COHORTS, DEMANDS, INSTRUCTORS, STUDENTS
from timetabling.domain.editing.saving import save_row
from timetabling.domain.editing.space import ROOMS
from timetabling.domain.history import history_of
from timetabling.domain.terms.settings import change_settings
from timetabling.domain.wishes.calendar import HOLIDAYS
from timetabling.domain.wishes.rules import Draft, save_rule
from timetabling.snapshot.levels import Level


@pytest.fixture
def shared_course(term, course):
    """Maths owns the course, and Law manages its last seminar."""
    course.department = term.departments.create(code="Maths")
    course.save()
    seminar = term.classes.last()
    seminar.department = term.departments.create(code="Law")
    seminar.save()
    return course, seminar


def test_a_deletion_stops_at_another_departments_class(term, shared_course, client_as):
    course, seminar = shared_course
    maths = client_as("planner", departments=["Maths"]).user
    above = {
        COURSES: course,
        CONFIGURATIONS: course.configurations.get(),
        SUBPARTS: seminar.subpart,
    }
    for entity, row in above.items():
        with pytest.raises(PermissionDenied, match=r"MAT Seminar 4 would be deleted too.*Law"):
            delete_rows(entity, term, maths, [row.pk])
    assert term.classes.count() == 6
    delete_rows(COURSES, term, client_as("planner", departments=["Maths", "Law"]).user, [course.pk])
    assert not term.classes.exists()


def test_only_a_courses_planner_adds_to_it_or_takes_from_it(term, shared_course, client_as):
    course, seminar = shared_course
    law = client_as("planner", departments=["Law"]).user
    own = {"name": "Extra", "department": seminar.department}
    loose = save_row(CLASSES, term, law, own)
    for entity, given, pk in [
        (CLASSES, own | {"name": "More", "subpart": seminar.subpart}, None),
        (SUBPARTS, own | {"configuration": course.configurations.get()}, None),
        (CLASSES, {"subpart": seminar.subpart}, loose.pk),
        (CLASSES, {"subpart": None, "parent": None}, seminar.pk),
    ]:
        with pytest.raises(PermissionDenied, match="Maths"):
            save_row(entity, term, law, given, pk=pk)
    staying = {"limit": 20, "subpart": seminar.subpart}
    assert save_row(CLASSES, term, law, staying, pk=seminar.pk).limit == 20


def test_rules_that_go_with_a_course_are_previewed_and_recorded(term, course, admin_user):
    preview = delete_rows(COURSES, term, admin_user, [course.pk], preview=True)
    assert ("Rules deleted", 2) in preview.consequences
    delete_rows(COURSES, term, admin_user, [course.pk])
    assert ["Rules deleted", "2", ""] in history_of(course)[0].changes
    assert not term.rules.exists()


def test_a_rule_goes_with_the_last_instructor_or_cohort_that_it_names(term, admin_user):
    members = [term.instructors.create(code="Ada"), term.cohorts.create(code="First year")]
    draft = Draft(kind="MaxDays", parameters=[2], level=Level.REQUIRED, members=members)
    save_rule(admin_user, term, draft)
    delete_rows(INSTRUCTORS, term, admin_user, [members[0].pk])
    assert term.rules.count() == 1
    delete_rows(COHORTS, term, admin_user, [members[1].pk])
    assert not term.rules.exists()


def test_a_class_that_moves_cannot_become_its_own_parent(term, course, admin_user):
    configuration = course.configurations.get()
    lab, tour = (configuration.subparts.create(code=code) for code in ("Lab", "Tour"))
    klass = lab.classes.create(term=term, code="Lab 1")
    with pytest.raises(ValidationError, match="cannot be above"):
        save_row(CLASSES, term, admin_user, {"subpart": tour, "parent": klass}, pk=klass.pk)


def test_a_student_does_not_always_attend_a_class_of_a_demanded_course(term, course, admin_user):
    student = save_row(
        STUDENTS, term, admin_user, {"name": "S", "fixed_classes": term.classes.all()[:1]}
    )
    how = {"replace": {}, "add": {"courses": [course]}, "remove": {}}
    for attempt in (
        lambda: save_row(STUDENTS, term, admin_user, {"courses": [course]}, pk=student.pk),
        lambda: save_row(DEMANDS, term, admin_user, {"student": student, "offering": course}),
        lambda: change_rows(STUDENTS, term, admin_user, [student.pk], **how),
    ):
        with pytest.raises(ValidationError, match="always attends MAT Lecture"):
            attempt()
    assert not student.demands.exists()


def test_what_a_workbook_cannot_hold_is_refused(term, admin_user):
    holiday = {
        "name": "Break",
        "starts_on": term.starts_on.replace(year=27),
        "ends_on": term.ends_on,
    }
    with pytest.raises(ValidationError, match="Check the year"):
        save_row(HOLIDAYS, term, admin_user, holiday)
    members = [term.instructors.create(code="Ada")]
    rule = Draft(
        kind="MaxDays", parameters=[2], level=Level.PREFERRED, members=members, penalty=1e9
    )
    for attempt in (
        lambda: save_row(ROOMS, term, admin_user, {"name": "Field", "capacity": 10**9}),
        lambda: change_settings(admin_user, term, {"weight_student": 1e9}),
        lambda: save_rule(admin_user, term, rule),
    ):
        with pytest.raises(ValidationError, match="below a billion"):
            attempt()
