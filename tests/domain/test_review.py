"""The editor's warnings. Each of the college's courses has 10 seats."""

import pytest

from tests.curricula import ALGEBRA, BIOLOGY, DRAWING, ETCHING, curriculum, draft_of, row
from timetabling.domain.curricula.combinations import set_combination
from timetabling.domain.curricula.drafts import read_draft
from timetabling.domain.curricula.review import review_draft


def kinds(draft):
    return [warning.kind for warning in review_draft(draft).warnings]


@pytest.mark.parametrize(
    ("rows", "students", "expected"),
    [
        ([row(DRAWING, "50%", one_of=["I"]), row(ETCHING, "2", one_of=["I"])], 4, []),
        ([row(DRAWING, "75%", one_of=["I"]), row(ETCHING, "2", one_of=["I"])], 4, ["over-100"]),
        ([row(c, "1", one_of=["I"], together=["T"]) for c in "45"], 4, ["contradiction"]),
        ([row("Latin")], 4, ["not-offered"]),
        ([row(DRAWING)], 10, []),
        ([row(DRAWING)], 11, ["over-seats"]),
        ([row(ALGEBRA)], 8, ["over-seats"]),  # with the three who ask for it themselves
        ([row(DRAWING)], 0, ["no-students"]),
    ],
)
def test_warnings(draft, rows, students, expected):
    assert kinds(draft_of(draft.term, *rows, students=students)) == expected


def test_seats_count_every_student_of_the_term_once(draft):
    art = curriculum(draft.term, row(DRAWING), code="ART", students=6)
    science = curriculum(draft.term, row(DRAWING), students=6)
    (warning,) = review_draft(read_draft(science)).warnings
    assert "10 seats for 12 students, 6 of them from this" in warning.message
    set_combination(art.classifications.get(), science.classifications.get(), 2)
    assert kinds(read_draft(science)) == []


def test_a_cross_listing_is_offered_and_a_near_miss_is_guessed(draft):
    draft.term.cross_listings.create(code="BIO101", offering=draft.term.offerings.get(code=BIOLOGY))
    review = review_draft(draft_of(draft.term, row("BIO101"), row("bio 101")))
    assert [(course.code, course.seats) for course in review.courses] == [("BIO101", 10)]
    assert review.warnings[0].message.endswith("Did you mean BIO101?")
