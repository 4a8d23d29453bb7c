"""Picking courses and sections. Until it is saved, the address holds all that was picked."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from frontend.views.public.caching import LONGEST_VALUE, Page, serve_fresh
from frontend.views.public.showing import link, term_context, week_context
from solver import InputError
from timetabling.domain.feeds.selections import delete_selection, may_change
from timetabling.domain.signin.addresses import client_address
from timetabling.domain.students.handbook import PROGRAMMES, Handbook, Kind, visible_handbook
from timetabling.domain.students.offers import offers_of
from timetabling.domain.students.picks import Picks
from timetabling.domain.students.timetables import Shown
from timetabling.models import Selection

PICKABLE = (*PROGRAMMES, Kind.COURSE)
FOUND = 12


@login_not_required
def pick(request: HttpRequest, pk: int, key: str = "") -> HttpResponse:
    handbook = visible_handbook(request.user, pk)
    kept = get_object_or_404(Selection, term=pk, key=key) if key else None
    own = kept if kept and may_change(request.user, kept) else None
    sent = request.POST if request.method == "POST" else request.GET
    action, words = request.POST.get("do"), sent.get("q", "").strip()[:LONGEST_VALUE]
    if action == "delete" and kept:
        delete_selection(request.user, kept)
        messages.success(request, _("The personal timetable has been deleted."))
        return redirect("timetable", pk)
    picks = Picks.of(handbook, kept) if kept and "picked" not in sent else _read(handbook, sent)
    try:
        picks = _changed(picks.settled(), sent)
        if action == "suggest":
            picks = picks.suggestion() or picks
        if action in ("save", "copy"):
            saved = picks.save(
                request.user, own if action == "save" else None, client_address(request)
            )
            messages.success(request, _("Saved. Bookmark this page, or copy “The link to keep”."))
            return redirect("timetable-personal", pk, saved.key)
    except InputError as error:
        messages.error(request, str(error))
        picks = picks.trimmed().settled()
    if request.method == "POST" or "add" in sent:
        return redirect(_address(request.path, picks, "" if "add" in sent else words))
    context = _context(picks, words) | {"kept": kept, "own": own}
    return serve_fresh(request, Page(_("Pick your classes"), "public/pick.html", context))


def _numbers(values: list[str]) -> list[int]:
    return [int(value) for value in values if value.isdecimal() and len(value) < 20]


def _read(handbook: Handbook, sent: QueryDict) -> Picks:
    named = map(handbook.named, dict.fromkeys(sent.getlist("programme")))
    courses = frozenset(_numbers(sent.getlist("course")))
    return Picks(
        handbook,
        tuple(one for one in named if one and one.kind in PROGRAMMES),
        courses,
        frozenset(_numbers(sent.getlist("class"))),
        {ref: index for ref in courses for index in _numbers(sent.getlist(f"way-{ref}"))},
    )


def _changed(picks: Picks, sent: QueryDict) -> Picks:
    added, removed = (picks.handbook.named(sent.get(name, "")) for name in ("add", "remove"))
    if added and added.kind in PICKABLE:
        return picks.adding(added).settled()
    return picks.without(removed).settled() if removed and removed in picks.programmes else picks


def _address(path: str, picks: Picks, words: str) -> str:
    programmes = [f"{one.kind}:{one.ref}" for one in picks.programmes]
    chosen = {"course": sorted(picks.courses), "class": sorted(picks.classes)}
    return link(path, picked=1, programme=programmes, q=words, **chosen)


def _context(picks: Picks, words: str) -> dict[str, Any]:
    handbook = picks.handbook
    found = handbook.find(words, PICKABLE) if words else []
    context = term_context(handbook) | week_context(Shown(handbook, "", picks.entries), None)
    context |= {
        "picks": picks,
        "offers": offers_of(picks),
        "loose": [entry for entry in picks.entries if not entry.courses],
        "clashes": picks.clashes(),
        "words": words,
        "found": found[:FOUND],
        "unlisted": max(0, len(found) - FOUND),
    }
    if better := picks.suggestion():
        context["swaps"] = handbook.classes(better.classes - picks.classes)
        context["left"] = len(better.clashes())
    return context
