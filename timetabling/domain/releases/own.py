"""What a release holds for the person behind an account."""

from timetabling.domain.roles import Role, Visitor, own_code
from timetabling.models import Release, Schedule, Subject


def own_week(user: Visitor, release: Release) -> Subject | Schedule | None:
    """An instructor's subject or a student's schedule. Both have `classes`."""
    if code := own_code(user, Role.INSTRUCTOR):
        return release.subjects.filter(kind=Subject.Kind.INSTRUCTOR, code=code).first()
    if code := own_code(user, Role.STUDENT):
        return release.schedules.filter(code=code).first()
    return None
