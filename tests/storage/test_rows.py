from django.forms import model_to_dict

from timetabling.domain.releases.publishing import publish_timetable
from timetabling.models import Release, Schedule, Term
from timetabling.storage.rows import row_of, rows_of


def test_rows_are_those_that_the_orm_reads(draft):
    first, second = (publish_timetable(draft, accept_faults=True) for _ in range(2))
    for model, lookups in (
        (Term, {"id": draft.term_id}),
        (Release, {"term_id": draft.term_id}),
        (Release, {"current": False, "title": first.title}),
        (Release, {"current": True, "title": first.title}),
        (Schedule, {"release__term": draft.term_id, "release__lt": second.pk, "code": "1"}),
    ):
        expected = [model_to_dict(row) for row in model.objects.filter(**lookups)]
        assert expected
        assert [model_to_dict(row) for row in rows_of(model, **lookups)] == expected
    assert row_of(Release, current=True).created_at == second.created_at
    assert row_of(Term, name="' OR ''='") is None
