"""A column of codes is searched and sorted alike, whether by the database or by Python."""

import pytest

from tests.factories import make_term
from timetabling.domain.editing.finding import find_ids, load_rows
from timetabling.domain.subjects.entities import EXAM_RECORDS


@pytest.mark.parametrize(
    ("in_order", "query", "matches"),
    [
        (["S09", "S10", "S11", "T_1"], "1 s", ["S10", "S11"]),
        (["S09", "S10", "T_1"], "_", ["T_1"]),
        (["S09", "T10"], "Š", ["S09"]),
        (["a1", "S9", "S10"], "s", ["S9", "S10"]),
        (["S1", "Š2", "T3"], "s", ["S1", "Š2"]),
    ],
)
def test_codes_sort_naturally_and_are_found_without_accents(db, in_order, query, matches):
    term = make_term()
    course = term.offerings.create(code="Law")
    for code in reversed(in_order):
        course.exam_records.create(student=code, passed_in=1)

    def found(**asked):
        ids = list(find_ids(EXAM_RECORDS, term, asked))
        return [row.student for row in load_rows(EXAM_RECORDS, ids)]

    assert found(ordering="student") == in_order
    assert found(q=query, ordering="-student") == matches[::-1]
    assert found(q=query) == matches[::-1]
