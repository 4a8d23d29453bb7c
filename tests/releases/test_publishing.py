from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date
from threading import Barrier

import pytest
from django.db import connection

from solver import InputError
from tests import college
from tests.curricula import curriculum, double_major, row
from timetabling.domain import history
from timetabling.domain.problems import build_problem
from timetabling.domain.releases.editions import COPIED
from timetabling.domain.releases.publishing import (
    publish_timetable,
    published,
    restore_release,
    withdraw_timetable,
)
from timetabling.domain.terms.managing import delete_term, delete_version
from timetabling.domain.terms.rolling import roll_forward
from timetabling.domain.terms.settings import change_settings
from timetabling.domain.versions.reports import report_of
from timetabling.exchange.spreadsheets.exporting import export_term
from timetabling.exchange.spreadsheets.importing import import_spreadsheets
from timetabling.models import Entry, Release, Sheet, Subject, Subpart


def contents(release):
    own = Release.objects.filter(pk=release.pk).values(*COPIED).get() | {"version_id": None}
    tables = (release.entries, release.subjects, release.schedules.order_by("code"))
    keys = {"id", "sheet_id", "release_id"}
    rows = [[{k: v for k, v in row.items() if k not in keys} for row in t.values()] for t in tables]
    return own, *rows


def wreck(draft, admin):
    term = draft.term
    build_problem(term).save(college.draft_with(algebra=None), version=draft)
    term.holidays.create(name="Late", starts_on=term.starts_on, ends_on=term.starts_on)
    later = {"starts_on": date(2027, 5, 3), "ends_on": date(2027, 6, 1), "time_zone": "Asia/Tokyo"}
    change_settings(admin, term, later | {"name": "Renamed"})
    delete_version(draft)
    for rows in (term.curricula, term.students, term.offerings, term.rooms, term.instructors):
        rows.all().delete()


def test_later_edits_never_alter_a_release(term, draft, admin_user):
    double_major(term)
    term.holidays.create(name="Easter", starts_on=date(2027, 3, 26), ends_on=date(2027, 3, 26))
    before = contents(publish_timetable(draft))
    wreck(draft, admin_user)
    assert [len(rows) for rows in before[1:]] == [5, 13, 3]
    assert before[0]["holidays"][0]["name"] == "Easter"
    assert contents(published().get()) == before


def test_a_restored_release_is_a_new_copy_with_its_own_changes(first, draft, republish, admin_user):
    republish(biology=None)
    wreck(draft, admin_user)
    third = restore_release(Release.objects.get(number=1), admin_user)
    assert (third.number, third.restores, list(published())) == (3, 1, [third])
    assert contents(third) == contents(first)
    assert [(c.name, c.parts[0]["kind"]) for c in third.changes.all()] == [("Biology 1", "added")]
    with pytest.raises(InputError, match="is the published one"):
        restore_release(third)
    withdraw_timetable(draft.term, admin_user)
    edits = draft.term.edits.filter(kind="release").values_list("label", "author", "rescores")
    assert list(edits[:3]) == [
        ("Release 3 withdrawn", "admin", False),
        ("Release 3, restoring release 1", "admin", False),
        ("Release 2, publishing Moved", "", False),
    ]


def test_a_release_holds_what_the_elective_picker_needs(term, draft):
    choice = {"one_of": ["Art"]}
    rows = row("1"), row("4", "50%", **choice), row("5", "50%", **choice), row("3", "25%")
    curriculum(term, *rows, row("NOT OFFERED"))
    algebra, group = term.classes.get(code="1"), Subpart(code="seminar")
    group.configuration = algebra.subpart.configuration
    group.save()
    seminar = term.classes.create(code="6", subpart=group, parent=algebra)
    subjects = publish_timetable(draft, accept_faults=True).subjects
    year = subjects.get(kind="classification")
    assert [(c["name"], c["role"], c["one_of"]) for c in year.details["courses"]] == [
        ("Algebra", "compulsory", []),
        ("Drawing", "elective", ["Art"]),
        ("Etching", "elective", ["Art"]),
        ("Chemistry", "optional", []),
    ]
    assert len(year.classes) == 5  # though it has no students yet
    [configuration] = subjects.get(name="Algebra").details["configurations"]
    assert [part["classes"] for part in configuration["subparts"]] == [
        [{"id": algebra.pk, "parent": None}],
        [{"id": seminar.pk, "parent": algebra.pk}],
    ]


def test_only_real_students_have_a_schedule(term, draft):
    term.students.filter(code="3").update(generated=True)
    ids = dict(term.classes.values_list("code", "pk"))
    schedules = dict(publish_timetable(draft).schedules.values_list("code", "classes"))
    assert schedules == {"1": [ids["1"], ids["2"]], "2": [ids["1"], ids["3"]]}


@pytest.mark.django_db(transaction=True)
def test_publishing_at_once_leaves_one_current_release(draft):
    start = Barrier(2)

    def publish(_):
        start.wait()
        with closing(connection):
            return publish_timetable(draft).number

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(publish, range(2))) == [1, 2]
    assert published().get().number == 2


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


def test_requiring_sign_in_travels_with_the_term(term, admin_user):
    change_settings(admin_user, term, {"requires_sign_in": True})
    term.refresh_from_db()
    copy = import_spreadsheets([("term.xlsx", export_term(term).data)], "Copy").term
    dates = {"starts_on": date(2028, 3, 20), "ends_on": date(2028, 4, 2)}
    rolled = roll_forward(admin_user, term, name="Next", **dates).term
    assert (copy.requires_sign_in, rolled.requires_sign_in) == (True, True)
