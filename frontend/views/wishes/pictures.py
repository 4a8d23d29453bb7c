"""A rule's example, as two tiny timetables."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from solver.model.time import clock
from solver.rules import KINDS
from timetabling.domain.wishes.catalogue import EXAMPLES
from timetabling.domain.wishes.examples import Meeting
from timetabling.domain.wishes.words import day_words

MARGIN, WIDTH, TOP, LANE = 30, 190, 14, 17
FIRST_HOUR, LAST_HOUR = 9, 13


def _picture(meetings: Sequence[Meeting], first: int, last: int) -> dict[str, Any]:
    def x(slot: int) -> int:
        return MARGIN + round(WIDTH * (slot - first) / (last - first))

    bars, days, lane = [], [], -1
    for day, held in groupby(sorted(meetings, key=lambda m: (m.days, m.start)), lambda m: m.days):
        days.append({"y": TOP + LANE * (lane + 1) + 11, "text": day_words(day)})
        busy_until = last
        for meeting in held:
            lane += meeting.start < busy_until
            busy_until = meeting.end
            weeks = {"odd": _("odd"), "even": _("even")}.get(meeting.weeks, "")
            room = _("rm %d") % meeting.room if meeting.room else ""
            left, top = x(meeting.start), TOP + LANE * lane
            text = f"{meeting.letter} {room or weeks}"
            bars.append({"x": left, "y": top, "width": x(meeting.end) - left - 1, "text": text})
    step = 12 if last - first <= 60 else 24
    return {
        "bars": bars,
        "days": days,
        "hours": [{"x": x(slot), "text": clock(slot)} for slot in range(first, last + 1, step)],
        "height": TOP + LANE * (lane + 1),
        "words": "; ".join(f"{meeting.letter}: {meeting.words}" for meeting in meetings),
    }


def example_of(kind: str) -> dict[str, Any]:
    example = EXAMPLES[kind]
    meetings = example.kept + example.broken
    first = min(12 * FIRST_HOUR, *(meeting.start for meeting in meetings))
    last = max(12 * LAST_HOUR, *(meeting.end for meeting in meetings))
    return {
        "kind": kind,
        "sentence": KINDS[kind].words(example.parameters),
        "note": example.note,
        "pictures": [_picture(one, first, last) for one in (example.kept, example.broken)],
    }
