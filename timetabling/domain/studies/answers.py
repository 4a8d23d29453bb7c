"""A study's answer in a sentence, and how sure it is."""

from typing import NamedTuple

from django.template.defaultfilters import floatformat
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from timetabling.domain.studies.questions import MINIMIZED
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
        if minimized:
            return _with_unseated(_fewest(result, *minimized), result["points"][0])
        return _with_unseated(_scenario(result), result["points"][-1])
    if job.active or job.error:
        return None
    if result and result["impossible"]:
        return Answer(_("No timetable can place every class."), True, _("More time will not help."))
    if job.state == job.State.STOPPED:
        return Answer(_("It was stopped before it had an answer."), False, _("Ask it again."))
    if result and result["kept"]:
        return _with_unseated(_scenario(result), result["baseline"])
    return Answer(_("No complete timetable was found."), False, _("One may exist."))


def _with_unseated(answer: Answer, point: Stored) -> Answer:
    if not (count := point.get("unseated")):
        return answer
    words = ngettext(
        "%d student lacks a seat in a requested course.",
        "%d students lack a seat in a requested course.",
        count,
    )
    return answer._replace(sentence=f"{answer.sentence} {words % count}")


def _figure(value: float) -> str:
    return floatformat(value, "0g" if abs(value) >= 100 else "-1g").replace("-", "\N{MINUS SIGN}")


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
        "more": seats_words(last) if what == "seats" else hours_words(result, last),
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
        sentence += " " + _("Shorter days, with %(shortest)s, take %(more)s.")
    elif against:
        sentence += " " + _("The search found no other choice worth making.")
    proven = result["fewest_proven"]
    proof = _("The minimum itself is proven.") if proven else _("A longer search may need less.")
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
    sentence = _("Every class still fits.")
    proof = _("That they fit is certain. Costs are the best found in the time.")
    if gone := len(last["given_up"]):
        sentence = ngettext(
            "%(count)d room of %(rooms)d can go, and every class still fits.",
            "%(count)d rooms of %(rooms)d can go together, and every class still fits.",
            gone,
        ) % {"count": gone, "rooms": last["rooms"] + gone}
        proof = _("That these can go is certain. Another choice might free more, or cost less.")
    elif kept and last is baseline:
        proven = all(one["proven"] for one in kept)
        proof = _("Each of them is needed.") if proven else _("A longer search may find a way.")
        return Answer(_("None of these rooms could be given up."), proven, proof)
    elif kept:
        sentence = _("Every class still fits, but no further room could be given up.")
    return Answer(f"{sentence} {_cost_words(baseline, last)}", False, proof)


def _cost_words(baseline: Stored, point: Stored) -> str:
    """Student conflicts say more than penalty points, so they come first where they rise."""
    if point["total"] <= baseline["total"]:
        if point.get("unseated", 0) > baseline.get("unseated", 0):
            return _("Fewer students get their courses.")
        return _("The timetable is no worse.")
    name, words = "total", _("The timetable's cost rises from %(before)s to %(after)s.")
    if point["student_conflicts"] > baseline["student_conflicts"]:
        name, words = "student_conflicts", _("Student conflicts rise from %(before)s to %(after)s.")
    return words % {"before": _figure(baseline[name]), "after": _figure(point[name])}


def _incomplete(result: Stored, point: Stored) -> Answer:
    baseline, count = result["baseline"], len(point["unplaced"])
    certain = sum(one["certain"] for one in point["unplaced"])
    sentence = _("The best timetable found breaks hard rules.")
    if count:
        words = ngettext("%d class could not be placed.", "%d classes could not be placed.", count)
        sentence = words % count
    if baseline["unplaced"]:
        sentence += " " + _("Unplaced in the term as it is: %d.") % len(baseline["unplaced"])
    if point["total"] > baseline["total"]:
        sentence += " " + _cost_words(baseline, point)
    if count and certain == count:
        return Answer(sentence, True, _("No timetable can place them. Costs are the best found."))
    if result["impossible"] or certain:
        proof = _("It is proven that not all classes fit, but a longer search may place more.")
        return Answer(sentence, False, proof)
    return Answer(sentence, False, _("A longer search may place them all."))
