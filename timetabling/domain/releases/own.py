"""What a release holds for the person behind an account."""

from timetabling.domain.roles import Role, Visitor, own_code
from timetabling.models import Release, Schedule, Subject
from timetabling.storage.rows import row_of


def own_week(user: Visitor, release: Release) -> Subject | Schedule | None:
    """An instructor's subject or a student's schedule. Both have `classes`."""
    if code := own_code(user, Role.INSTRUCTOR):
        return row_of(Subject, sheet_id=release.pk, kind=Subject.Kind.INSTRUCTOR.value, code=code)
    if code := own_code(user, Role.STUDENT):
        return row_of(Schedule, release_id=release.pk, code=code)
    return None
