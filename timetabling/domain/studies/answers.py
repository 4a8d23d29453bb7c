"""A study's answer in a sentence, and how sure it is."""

from typing import NamedTuple

from django.template.defaultfilters import floatformat
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from timetabling.domain.studies.questions import MINIMIZED, listed
from timetabling.domain.studies.results import Stored
from timetabling.models import StudyJob


class Answer(NamedTuple):
    sentence: str
    proven: bool
    proof: str


def answer_of(job: StudyJob) -> Answer | None:
    result = job.result
    if result and result["points"]:
        minimized = MINIMIZED.get(job.question)
        return _fewest(result, *minimized) if minimized else _scenario(result)
    if job.active or job.error:
        return None
    if result and result["impossible"]:
        return Answer(_("No timetable can place every class."), True, _("More time will not help."))
    if job.state == job.State.STOPPED:
        return Answer(_("It was stopped before it had an answer."), False, _("Ask it again."))
    if result and result["kept"]:
        return _scenario(result)
    return Answer(_("No complete timetable was found."), False, _("One may exist."))


def _figure(value: float) -> str:
    return floatformat(value, "0g" if abs(value) >= 100 else "-1g")


def hours_words(result: Stored, point: Stored) -> str:
    if result["on_grid"]:
        words = ngettext("%d period a week", "%d periods a week", point["periods"])
        return words % point["periods"]
    return _("teaching until %s") % point["ends_at"]


def seats_words(point: Stored) -> str:
    words = ngettext(
        "%(seats)s seats in %(rooms)d room", "%(seats)s seats in %(rooms)d rooms", point["rooms"]
    )
    return words % {"seats": _figure(point["seats"]), "rooms": point["rooms"]}


def _fewest(result: Stored, what: str, against: str | None) -> Answer:
    first, last = result["points"][0], result["points"][-1]
    words = {
        "seats": seats_words(first),
        "hours": hours_words(result, first),
        "today": seats_words({"seats": result["term_seats"], "rooms": result["term_rooms"]}),
        "more": seats_words(last) if "seats" in what else hours_words(result, last),
        "shortest": hours_words(result, last),
        "worst": _figure(first["total"]),
        "best": _figure(last["total"]),
    }
    sentence = _("Every class fits in today's rooms with %(hours)s.")
    if what == "seats":
        sentence = _("Every class fits in %(seats)s, with %(hours)s. Today there are %(today)s.")
    if against == "quality" and last is not first:
        sentence += " " + _("With %(more)s, the timetable's cost falls from %(worst)s to %(best)s.")
    elif against and last is not first:
        sentence += " " + _("With only %(shortest)s, it takes %(more)s.")
    elif against:
        sentence += " " + _("The search found no other choice worth making.")
    proven = result["fewest_proven"]
    proof = _("No timetable needs less.") if proven else _("A longer search may need less.")
    if not proven and what == "seats" and result["bound"]:
        proof += " " + _("It cannot go below %s seats.") % _figure(result["bound"])
    if against and not all(point["proven"] for point in result["points"]):
        proven, proof = False, proof + " " + _("Points marked “Best found” may improve.")
    return Answer(sentence % words, proven, proof)


def _scenario(result: Stored) -> Answer:
    baseline, kept = result["baseline"], result["kept"]
    last = (result["points"] or [baseline])[-1]
    if last["unplaced"] or last["broken_rules"]:
        return _incomplete(result, last)
    sentence, proof = _("Every class still fits."), _("Costs are the best found in the time.")
    if gone := last["given_up"]:
        sentence = ngettext(
            "%(count)d room can go, and every class still fits: %(names)s.",
            "%(count)d rooms can go together, and every class still fits: %(names)s.",
            len(gone),
        ) % {"count": len(gone), "names": listed(gone)}
        proof = _("The timetable shows that these can go. Another choice might free more.")
    elif kept:
        sentence = _("None of these rooms could be given up.")
        if all(one["proven"] for one in kept):
            return Answer(sentence, True, _("Each of them is needed."))
        return Answer(sentence, False, _("A longer search may find a way."))
    else:
        proof = _("That they fit is certain.") + " " + proof
    return Answer(f"{sentence} {_cost_words(baseline, last)}", False, proof)


def _cost_words(baseline: Stored, point: Stored) -> str:
    before, after = baseline["total"], point["total"]
    if after <= before:
        return _("The timetable is no worse.")
    words = {"before": _figure(before), "after": _figure(after)}
    if before <= 0:
        return _("The timetable's cost rises from %(before)s to %(after)s.") % words
    words["share"] = _figure(100 * (after - before) / before)
    return _("The timetable's cost rises by %(share)s%%, from %(before)s to %(after)s.") % words


def _incomplete(result: Stored, point: Stored) -> Answer:
    count, already = len(point["unplaced"]), len(result["baseline"]["unplaced"])
    sentence = _("The best timetable found breaks hard rules.")
    if count:
        words = ngettext("%d class could not be placed.", "%d classes could not be placed.", count)
        sentence = words % count
    if already:
        sentence += " " + _("Unplaced in the term as it is: %d.") % already
    if result["impossible"] or any(one["certain"] for one in point["unplaced"]):
        proof = _("No timetable can place every class, though a longer search may place more.")
        return Answer(sentence, True, proof)
    return Answer(sentence, False, _("A longer search may place them all."))
