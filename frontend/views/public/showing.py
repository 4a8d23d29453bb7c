"""One timetable's page, whoever's it is: today, a week, the term, its changes, and its files."""

from dataclasses import replace
from datetime import datetime, timedelta
from functools import lru_cache, partial
from typing import Any
from urllib.parse import urlencode

from django.core import paginator
from django.urls import reverse
from django.utils.translation import gettext as _

from frontend.printing import Printout, printout
from frontend.views.public.caching import Page, Query
from frontend.views.public.reissuing import Lasting, basis_of
from timetabling.domain.sheets.weeks import Week, arrange
from timetabling.domain.students.handbook import PROGRAMMES, Handbook
from timetabling.domain.students.programmes import courses_of
from timetabling.domain.students.timetables import Shown
from timetabling.domain.students.today import Today, today_of
from timetabling.exchange.downloads import Download
from timetabling.exchange.meetings import FILE_TYPES, download_meetings
from timetabling.models import Change

PARAMETERS = ("week", "view", "show", "file", "page")
RECENT = timedelta(days=14)
MOST_LANES = 3  # more classes side by side than this are listed, and not drawn to scale
MOST_SECTIONS = 8  # likewise for a week's parallel sections, which a list can fold away
CHANGES_PER_PAGE = 100


def link(path: str, **query: object) -> str:
    given = urlencode({name: value for name, value in query.items() if value}, doseq=True)
    return f"{path}?{given}" if given else path


@lru_cache(maxsize=1024)
def _usual_query(**query: object) -> str:
    return link("", **query)


def term_context(handbook: Handbook) -> dict[str, Any]:
    release = handbook.release
    base = reverse("timetable", args=[release.term_id])
    return {"release": release, "sheet": release, "base": base, "classes": handbook.entries}


def paged(page: paginator.Page[Any], path: str, query: Query) -> dict[str, Any]:
    numbers = {"before": page.number - 1, "after": page.number + 1}
    return {"page": page} | {name: link(path, **query | {"page": n}) for name, n in numbers.items()}


def week_context(shown: Shown, number: int | None) -> dict[str, Any]:
    week = arrange(shown.handbook.release, shown.entries, number)
    shown.annotate(week.meetings)
    for day in week.days if number else ():
        day.occasion = shown.handbook.holiday_on(day.date)
    parallel = sum(meeting.parallel for meeting in week.meetings)
    return {
        "week": week,
        "number": number,
        "crowded": parallel > MOST_SECTIONS or any(day.lanes > MOST_LANES for day in week.days),
        "unplaced": [entry for entry in shown.entries if not entry.placed],
    }


def show(shown: Shown, path: str, query: Query, **more: Any) -> Page | Download:
    if (file_type := query.get("file")) in FILE_TYPES:
        return download_meetings(shown, file_type)
    return page_of(shown, path, query, **more)


def show_lastingly(shown: Shown, path: str, query: Query, **more: Any) -> Lasting | Download:
    if (file_type := query.get("file")) in FILE_TYPES:
        return download_meetings(shown, file_type)
    named = [one.name for one in more.get("unsettled", ())]
    make = partial(page_of, shown, path, query, **more)
    return Lasting((basis_of(shown), named), shown.handbook.release, make)


def page_of(
    shown: Shown, path: str, query: Query, since: datetime | None = None, **more: Any
) -> Page:
    """Changes are pointed out for two weeks or, given `since`, all those after it."""
    handbook, release, subject = shown.handbook, shown.handbook.release, shown.subject
    today = today_of(handbook, shown.entries)
    midnight = handbook.now().replace(hour=0, minute=0, second=0, microsecond=0)
    known = since or midnight - RECENT
    news = [change for change in shown.changes() if change.release.created_at > known]
    shown = _with_news(shown, news)
    shown.annotate([*today.meetings, *today.coming])
    numbers = {str(number): number for number in range(1, release.weeks + 1)}
    number = numbers.get(query["week"]) if "week" in query else today.week
    view = query.get("view", "")
    if view not in ("print", "changes"):
        view = "today" if "week" not in query else "week" if number else "term"
    context = term_context(handbook) | week_context(shown, number) | more
    context |= _links(shown, path, query, today, number)
    context |= {"shown": shown, "subject": subject, "view": view, "news": news, "since": since}
    context |= {"now": today, "today": today.date, "clashes": shown.clashes()}
    context["is_recent"] = release.created_at > midnight - RECENT
    context["keeps_week"] = view in ("week", "term")
    context["printout"] = _printout(shown, context["week"], number)
    if view == "changes":
        pages = paginator.Paginator(shown.changes(), CHANGES_PER_PAGE)
        context |= paged(pages.get_page(query.get("page")), path, query)
    if subject and subject.kind in PROGRAMMES:
        context |= {"is_programme": True, "courses": courses_of(handbook, subject)}
    return Page(f"{shown.name} · {release}", "public/timetable.html", context, today.until)


def _with_news(shown: Shown, news: list[Change]) -> Shown:
    marked = {c.ref: [_("Changed"), *shown.notes.get(c.ref, ())] for c in news}
    return replace(shown, notes=shown.notes | marked)


def _links(
    shown: Shown, path: str, query: Query, today: Today, number: int | None
) -> dict[str, Any]:
    release = shown.handbook.release
    scope = "all" if shown.can_narrow and not shown.narrowed else ""
    here = {"week": query.get("week") and (number or "all"), "view": query.get("view")}
    usual = today.week or (1 if today.phase == "before" else release.weeks)

    def to(**wanted: object) -> str:
        return path + _usual_query(show=scope, **wanted)

    return {
        "weeks": [
            (n, release.date_of(7 * (n - 1)), to(week=n)) for n in range(1, release.weeks + 1)
        ],
        "to": {
            "today": to(),
            "week": to(week=number or usual),
            "term": to(week="all"),
            "changes": to(view="changes"),
            "print": to(view="print", week=number or "all"),
            "print_week": to(view="print", week=number or usual),
            "print_term": to(view="print", week="all"),
            "csv": to(file="csv"),
            "xlsx": to(file="xlsx"),
            "core": link(path, **here),
            "all": link(path, show="all", **here),
            "calendar": f"{path}calendar/",
        },
    }


def _printout(shown: Shown, week: Week, number: int | None) -> Printout:
    release = shown.handbook.release
    period = _("Week %d") % number if number else _("Whole term")
    about = [release.title, period, *([_("Compulsory courses")] if shown.narrowed else [])]
    return printout(week, shown.name, " · ".join(about), None if number else release)
