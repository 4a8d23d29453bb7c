"""Curricula on the college of tests/college.py, whose courses have the codes 1 to 5."""

from timetabling.domain.curricula.combinations import set_combination
from timetabling.domain.curricula.drafts import Column, Draft, Row
from timetabling.domain.curricula.storing import save_curriculum

ALGEBRA, BIOLOGY, CHEMISTRY, DRAWING, ETCHING = "12345"


def draft_of(term, *rows: Row, code="SCI", students=4, **details) -> Draft:
    """One classification, 01."""
    columns = [Column(code="01", requested=students)]
    return Draft(term=term, code=code, classifications=columns, courses=list(rows), **details)


def row(code: str, *demands: str, **rest) -> Row:
    return Row(code=code, demands=list(demands or ["100%"]), **rest)


def curriculum(term, *rows: Row, **options):
    return save_curriculum(draft_of(term, *rows, **options))


def double_major(term, students=2, name="Science"):
    """Of four in science and three in art, some follow both."""
    science = curriculum(term, row(BIOLOGY), row(CHEMISTRY, "50%"), name=name)
    art = curriculum(term, row(DRAWING), row(ETCHING), code="ART", name="Art", students=3)
    return set_combination(science.classifications.get(), art.classifications.get(), students)
