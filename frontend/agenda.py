"""A day's classes as a list."""

from typing import NamedTuple

from timetabling.domain.sheets.weeks import Meeting

FEW = 2


class Agenda(NamedTuple):
    listed: list[Meeting]
    folded: list[Meeting]
    courses: list[str]  # the first word of each folded one's name, which is its course's code


def fold_sections(meetings: list[Meeting]) -> Agenda:
    """Put a day's parallel sections aside, unless they are few."""
    folded = [meeting for meeting in meetings if meeting.parallel]
    if len(folded) <= FEW:
        return Agenda(meetings, [], [])
    courses = sorted({meeting.entry.name.partition(" ")[0] for meeting in folded})
    return Agenda([meeting for meeting in meetings if not meeting.parallel], folded, courses)
