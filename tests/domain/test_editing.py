"""Saving, copying and finding curricula."""

from dataclasses import replace

import pytest

from solver import InputError
from tests.curricula import ALGEBRA, BIOLOGY, curriculum, double_major, draft_of, row
from timetabling.domain.curricula import storing as curricula
from timetabling.domain.curricula.combinations import set_combination
from timetabling.domain.curricula.drafts import Column, read_draft
from timetabling.domain.curricula.enrollments import refresh_enrollments, stale_enrollments


def test_what_is_saved_is_read_back(draft):
    rows = [
        row(ALGEBRA, "66.6%", one_of=["I", "J"], together=["I"], role="optional"),
        row("X", "3"),
    ]
    details = {"majors": ["Maths", "Art"], "department": "Music", "history_weight": 0.25}
    reserved = [draft.term.classes.first().pk]
    saved = read_draft(curriculum(draft.term, *rows, reserved_classes=reserved, **details))
    assert saved.courses == rows
    assert {name: getattr(saved, name) for name in details} == details
    assert saved.reserved_classes == reserved


def test_a_department_is_found_before_it_is_created(draft):
    assert curriculum(draft.term, department="m").department.code == "M"
    assert draft.term.departments.count() == 2


@pytest.mark.parametrize(
    ("figures", "size"),
    [
        ({}, 0),
        ({"last_like": 50}, 50),
        ({"last_like": 5, "projection": 110}, 6),
        ({"last_like": 50, "requested": 0}, 0),
        ({"requested": 5, "current": 7}, 7),
        ({"requested": 5, "combined": 9}, 9),
    ],
)
def test_the_students_planned_for(figures, size):
    assert Column(code="01", **figures).size == size


def test_a_save_from_an_older_copy_is_refused(draft):
    saved = curriculum(draft.term, row(ALGEBRA))
    mine, theirs = read_draft(saved), read_draft(saved)
    curricula.save_curriculum(replace(theirs, name="Theirs"), "pat")
    with pytest.raises(curricula.Overtaken) as refusal:
        curricula.save_curriculum(replace(mine, name="Mine"))
    assert (refusal.value.current.name, refusal.value.current.updated_by) == ("Theirs", "pat")


def test_saving_keeps_students_and_double_majors(draft):
    science = double_major(draft.term).first.curriculum
    refresh_enrollments(draft.term)
    edited = read_draft(science)
    edited.classifications[0].id = None  # known by its code
    edited.courses.reverse()
    curricula.save_curriculum(replace(edited, name="Renamed"))
    assert stale_enrollments(draft.term) == []
    assert draft.term.combinations.count() == 1


@pytest.mark.parametrize(
    ("rows", "details", "message"),
    [
        ([row(ALGEBRA), row(ALGEBRA)], {}, "listed twice"),
        ([row(ALGEBRA, "101%")], {}, "1: The demand '101%' is not understood"),
        ([row(ALGEBRA, "2.5")], {}, "whole head count"),
        ([row(ALGEBRA, "1", "2")], {}, "wrong number of demands"),
        ([], {"reserved_classes": [999_999]}, "not in this term"),
        ([], {"code": "OLD"}, "Another curriculum has the code OLD"),
    ],
)
def test_a_bad_draft_changes_nothing(draft, rows, details, message):
    curriculum(draft.term, code="OLD")
    with pytest.raises(InputError, match=message):
        curricula.save_curriculum(draft_of(draft.term, *rows, **details))
    assert draft.term.curricula.count() == 1


def test_a_copy_is_independent(draft):
    original = double_major(draft.term).first.curriculum
    copies = [curricula.duplicate_curriculum(original) for _ in range(2)]
    assert [copy.code for copy in copies] == ["SCI copy", "SCI copy 2"]
    rows = read_draft(original).courses
    curricula.delete_curriculum(original)
    assert read_draft(copies[0]).courses == rows
    assert not draft.term.combinations.exists()


def test_search_ignores_accents_and_finds_courses(draft):
    curriculum(draft.term, row(BIOLOGY), code="A", majors=["Sociální pedagogika"])
    curriculum(draft.term, row(ALGEBRA), code="B")
    for query, codes in (("socialni", "A"), (ALGEBRA, "B"), ("", "AB")):
        found = curricula.find_curricula(draft.term, query)
        assert "".join(item.curriculum.code for item in found) == codes


def test_a_double_major_is_one_pair_in_either_order(draft):
    pair = double_major(draft.term)
    assert set_combination(pair.second, pair.first, 3).pk == pair.pk
    assert draft.term.combinations.get().students == 3
    with pytest.raises(InputError, match="two curricula"):
        set_combination(pair.first, pair.first, 1)
