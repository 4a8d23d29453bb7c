"""A week as one drawing in the shape of a sheet of paper, so that it always prints on one page.

Days are columns and starting hours are rows. A fuller week gets a wider drawing, which the
printer scales down. Before that gets hard to read, the rows go and the cards say less.
"""

import textwrap
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import NamedTuple
from unicodedata import east_asian_width

from django.utils.formats import date_format
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from frontend.templatetags.termplan import colour, course_title, hours, names
from timetabling.domain.sheets.week_names import week_words
from timetabling.domain.sheets.weeks import Meeting, Week
from timetabling.models import Sheet

SHAPE = 0.66  # height over width, within the margins of both A4 and Letter
NARROWEST, ROOMY, GROWTH = 900, 1200, 1.07
LETTER, LINE, PAD, GAP = 6.2, 12, 4, 3  # for letters 10 high
CARD, HOURS, TOP = 110, 34, 62
RELEASE = 15  # letters after `about`, where the page names its release


class Card(NamedTuple):
    x: int
    y: int
    width: int
    height: int
    colour: int
    lines: list[tuple[int, str, bool]]  # each with its baseline, and whether it is bold


@dataclass
class Printout:
    title: str
    about: str
    width: int
    height: int = TOP
    days: list[tuple[int, str]] = field(default_factory=list)
    hours: list[tuple[int, str]] = field(default_factory=list)
    cards: list[Card] = field(default_factory=list)


def printout(week: Week, title: str, about: str, whole_term: Sheet | None) -> Printout:
    least = max(NARROWEST, 11 * len(title), 7 * (len(about) + RELEASE))
    width, dense = least, False
    texts = {id(m): _texts(m, whole_term) for m in week.meetings}
    layout, language = "l" if whole_term else "D j M", get_language()
    headings = [f"{_day_name(d.date, layout, language)} {d.occasion[:16]}" for d in week.days]
    while True:
        drawing = Printout(title, about, width)
        if _draw(drawing, week, headings, texts, dense=dense):
            return drawing
        width = round(width * GROWTH)
        if width > ROOMY and not dense:
            width, dense = least, True


def _draw(
    drawing: Printout, week: Week, headings: list[str], texts: dict[int, list[str]], *, dense: bool
) -> bool:
    """Whether it fits. `texts` are by the identity of their meetings."""
    cells: dict[int, dict[int, list[Meeting]]] = defaultdict(lambda: defaultdict(list))
    for index, day in enumerate(week.days):
        for meeting in day.meetings:
            cells[0 if dense else meeting.starts // 60][index].append(meeting)
    margin = 0 if dense else HOURS
    share = (drawing.width - margin) // len(week.days)
    across = max(1, share // CARD)
    drawing.days = [(margin + i * share, heading) for i, heading in enumerate(headings)]
    for hour, row in sorted(cells.items()):
        top = drawing.height
        drawing.hours.append((top, "" if dense else f"{hour}:00"))
        for index, meetings in row.items():
            bottoms = [top + GAP] * min(across, len(meetings))
            width = (share - GAP) // len(bottoms)
            for meeting in meetings:
                lane = bottoms.index(min(bottoms))
                said = texts[id(meeting)][: 2 if dense else None]
                x = margin + index * share + lane * width
                card = _card(x, bottoms[lane], width - GAP, colour(meeting.entry), said)
                drawing.cards.append(card)
                bottoms[lane] += card.height + GAP
            drawing.height = max(drawing.height, *bottoms)
            if drawing.height > SHAPE * drawing.width:
                return False
    return True


@lru_cache(maxsize=1024)
def _day_name(day: date, layout: str, _language: str) -> str:
    return date_format(day, layout)


def _texts(meeting: Meeting, whole_term: Sheet | None) -> list[str]:
    entry = meeting.entry
    weeks = week_words(meeting.dates, whole_term.teaching_dates) if whole_term else ""
    facts = [hours(entry), names(entry.rooms), weeks, _("Clash") if meeting.clashes else ""]
    more = [course_title(entry), names(entry.instructors), *meeting.notes]
    return [entry.name, *(" · ".join(filter(None, parts)) for parts in (facts, more))]


def _card(x: int, y: int, width: int, hue: int, texts: list[str]) -> Card:
    lines: list[tuple[int, str, bool]] = []
    for index, text in enumerate(texts):
        for line in _wrapped(text, int((width - 2 * PAD) / LETTER)):
            lines.append((LINE * (len(lines) + 1), line, index == 0))
    return Card(x, y, width, LINE * len(lines) + PAD, hue, lines)


@lru_cache(maxsize=50_000)
def _wrapped(text: str, narrow: int) -> list[str]:
    """In lines of so many narrow letters."""
    is_wide = not text.isascii() and any(east_asian_width(letter) in "WF" for letter in text)
    letters = max(4, narrow // 2 if is_wide else narrow)
    return [text] if 0 < len(text) <= letters else textwrap.wrap(text, letters)
