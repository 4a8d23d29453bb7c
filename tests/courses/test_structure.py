import pytest
from django.core.exceptions import ValidationError

from solver.model.validation import validate
from tests.curricula import curriculum, row
from timetabling.domain.courses.classes import CLASSES, meetings_following, remove_group
from timetabling.domain.courses.entities import COURSES, SUBPARTS
from timetabling.domain.courses.groups import add_group, split_group
from timetabling.domain.courses.tree import trees_of
from timetabling.domain.editing.deleting import delete_rows
from timetabling.domain.editing.saving import save_row
from timetabling.domain.problems import build_problem
from timetabling.models import Subpart


def outline(course):
    validate(build_problem(course.term).problem)
    (tree,) = trees_of(course)
    return [f"{'-' * branch.depth}{branch.name} {branch.seats}" for branch in tree.classes]


def test_splitting_a_lecture_splits_its_meetings_and_shares_its_seminars(term, course, admin_user):
    split_group(admin_user, term.classes.get(name__contains="meeting 2"), 2)
    assert outline(course) == [
        *(
            "Lecture 1 (meeting 1) 45",
            "-Lecture 1 (meeting 2) 45",
            "--Seminar 1 25",
            "--Seminar 2 25",
        ),
        *(
            "Lecture 2 (meeting 1) 45",
            "-Lecture 2 (meeting 2) 45",
            "--Seminar 3 25",
            "--Seminar 4 25",
        ),
    ]
    assert term.instructors.get().classes.count() == 4
    assert [rule.members.count() for rule in term.rules.all()] == [2] * 4


def test_an_uneven_split_keeps_every_seat_reachable(term, course, admin_user):
    groups = split_group(admin_user, term.classes.first(), 3)
    for group in groups:
        assert sum(seminar.limit for seminar in group.children.get().children.all()) >= 30


def test_a_removed_group_takes_its_meetings_and_rule_along(term, course, admin_user):
    added = add_group(admin_user, Subpart.objects.get(name="Lecture (meeting 2)"))
    assert (term.classes.count(), term.rules.count()) == (12, 4)
    assert remove_group(admin_user, added, preview=True).rows == 6
    assert (term.classes.count(), term.rules.count()) == (12, 4)
    remove_group(admin_user, added)
    assert (term.classes.count(), term.rules.count()) == (6, 2)


def test_a_groups_meetings_change_together(term, course, admin_user):
    first, bo = term.classes.first(), term.instructors.create(code="Bo")
    with meetings_following(admin_user, first):
        save_row(CLASSES, term, admin_user, {"limit": 99, "instructors": [bo]}, pk=first.pk)
    assert [klass.limit for klass in bo.classes.all()] == [99, 99]
    assert term.classes.filter(limit=25).count() == 4


def test_classes_follow_their_subpart(term, course, admin_user):
    first, second, seminar = Subpart.objects.all()
    with pytest.raises(ValidationError, match="not below this one"):
        save_row(SUBPARTS, term, admin_user, {"parent": seminar}, pk=first.pk)
    delete_rows(SUBPARTS, term, admin_user, [second.pk])
    assert outline(course)[:2] == ["Lecture (meeting 1) 90", "-Seminar 1 25"]
    save_row(SUBPARTS, term, admin_user, {"parent": None}, pk=seminar.pk)
    assert outline(course)[1] == "Seminar 1 25"


def test_a_class_cannot_be_below_its_own_child(term, course, admin_user):
    given = {"parent": term.classes.last()}
    with pytest.raises(ValidationError, match="cannot be above"):
        save_row(CLASSES, term, admin_user, given, pk=term.classes.first().pk)


def test_curricula_and_names_follow_a_new_code(term, course, admin_user):
    science = curriculum(term, row("MAT"))
    save_row(COURSES, term, admin_user, {"code": "ALG"}, pk=course.pk)
    assert (science.courses.get().code, term.classes.last().name) == ("ALG", "ALG Seminar 4")


def test_the_tree_says_what_is_inherited_and_what_is_short(term, course):
    term.classes.last().delete()
    term.classes.last().time_patterns.add(term.time_patterns.get(name="2 x 50"))
    (tree,) = trees_of(course)
    patterns = [branch.needs["time_patterns"] for branch in tree.classes[-2:]]
    assert [(one.words, one.inherited) for one in patterns] == [("1 x 50", True), ("2 x 50", False)]
    assert tree.warnings == ["Seminar has 75 seats for 90 students. Add a group."]
