"""What names a person by code follows a new one."""

import pytest
from django.core.exceptions import ValidationError

from tests.factories import make_term
from timetabling.domain.editing.people import INSTRUCTORS, STUDENTS
from timetabling.domain.editing.saving import save_row
from timetabling.domain.releases.own import own_week
from timetabling.domain.releases.publishing import publish_timetable
from timetabling.models import ExamRecord


@pytest.fixture
def recode(admin_user):
    def save(row, code):
        entity = INSTRUCTORS if INSTRUCTORS.model is type(row) else STUDENTS
        save_row(entity, row.term, admin_user, {"code": code}, pk=row.pk)

    return save


def code_of(client):
    client.user.profile.refresh_from_db()
    return client.user.profile.code


def test_an_instructor_keeps_their_account_in_every_term(draft, client_as, recode):
    teacher, release = draft.term.instructors.get(), publish_timetable(draft)
    own, pupil = (client_as(role, code=teacher.code) for role in ("instructor", "student"))
    older = make_term("Older").instructors.create(code=teacher.code)
    recode(teacher, "NEW")
    older.refresh_from_db()
    assert (code_of(own), older.code, code_of(pupil)) == ("NEW", "NEW", teacher.code)
    assert older.term.edits.get().changes == [["Code", teacher.code, "NEW"]]
    assert own_week(own.user, release).ref == teacher.pk


def test_a_student_keeps_their_account_week_and_exam_records(draft, client_as, recode):
    student, release = draft.term.students.first(), publish_timetable(draft)
    own = client_as("student", code=student.code)
    first, second = draft.term.offerings.all()[:2]
    for course, code in ((first, student.code), (second, student.code), (second, "NEW")):
        course.exam_records.create(student=code, passed_in=1)
    recode(student, "NEW")
    assert code_of(own) == "NEW"
    assert len(own_week(own.user, release).classes) == 2
    assert ExamRecord.objects.filter(student="NEW").count() == 2
    assert not publish_timetable(draft).notices.exists()


def test_an_account_never_follows_to_another_persons_code(draft, client_as, recode):
    student = draft.term.students.first()
    own, other = client_as("student", code=student.code), client_as("student", code="TAKEN")
    make_term("Older").students.create(code="KNOWN", name="Someone else")
    with pytest.raises(ValidationError, match="In Older this code stands for Someone else"):
        recode(student, "KNOWN")
    assert draft.term.students.first().code == student.code
    recode(student, "TAKEN")
    assert (code_of(own), code_of(other)) == (student.code, "TAKEN")
