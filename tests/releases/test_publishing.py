import pytest

from solver import InputError
from tests import college
from timetabling.domain import history
from timetabling.domain.problems import build_problem
from timetabling.domain.publishing import publish_timetable, published, withdraw_timetable
from timetabling.domain.reports import report_of
from timetabling.domain.terms import delete_term, delete_version
from timetabling.models import Entry, Release, Sheet, Subject


def contents(release):
    return list(release.entries.values()), list(release.subjects.values())


def test_later_edits_never_alter_a_release(draft):
    before = contents(publish_timetable(draft))
    term = draft.term
    build_problem(term).save(college.draft_with(algebra=None), version=draft)
    term.rooms.update(name="Renamed")
    term.offerings.first().delete()
    delete_version(draft)
    assert len(before[0]) == 5
    assert contents(published().get()) == before


def test_a_release_holds_no_student(draft):
    stored = str(contents(publish_timetable(draft)))
    assert "Aula" in stored
    assert not any(name in stored for name in college.STUDENT_NAMES)


def test_a_new_release_replaces_the_last(draft):
    publish_timetable(draft)
    second = publish_timetable(draft)
    assert list(published()) == [second]
    withdraw_timetable(draft.term)
    assert not published()


def test_faults_must_be_accepted(draft):
    partial = build_problem(draft.term).save(college.draft_with(algebra=None))
    with pytest.raises(InputError, match="unplaced"):
        publish_timetable(partial)
    assert not published()
    assert publish_timetable(partial, accept_faults=True).entries.filter(placed=True).count() == 4


def test_a_failure_midway_leaves_the_last_release_public(draft, monkeypatch):
    first = publish_timetable(draft)
    monkeypatch.setattr(history, "record", lambda *_, **__: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        publish_timetable(draft)
    assert list(published()) == list(Release.objects.all()) == [first]


def test_deleting_a_term_leaves_nothing_behind(draft):
    report_of(draft)
    publish_timetable(draft)
    delete_term(draft.term)
    assert [model.objects.count() for model in (Sheet, Entry, Subject)] == [0, 0, 0]
