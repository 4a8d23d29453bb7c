"""What a study asks: its conditions, their words, and the solver's question."""

from collections.abc import Mapping
from datetime import time
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext as _

from solver import InputError
from solver.capacity import Minimize, Scenario
from solver.capacity.questions import MOST_GROWTH
from timetabling.domain.editing.values import NAMED, some_of
from timetabling.domain.problems import TermProblem
from timetabling.models import StudyJob, Term

Question = StudyJob.Question
Conditions = Mapping[str, Any]

CLOSING, OFFERING = ("buildings", "rooms"), ("departments", "candidates")
CONDITIONS: dict[str, tuple[str, ...]] = {
    Question.GIVE_UP: OFFERING,
    Question.CLOSE: CLOSING,
    Question.END_EARLY: ("ends_at",),
    Question.GROWTH: ("growth",),
    Question.COMBINED: (*CLOSING, "ends_at", "growth", *OFFERING),
    Question.SEATS: ("step",),
    Question.PERIODS: (),
    Question.SEATS_QUALITY: ("step",),
    Question.PERIODS_QUALITY: (),
    Question.SEATS_PERIODS: ("step",),
}
MINIMIZED: dict[str, tuple[Any, Any]] = {
    Question.SEATS: ("seats", None),
    Question.PERIODS: ("periods", None),
    Question.SEATS_QUALITY: ("seats", "quality"),
    Question.PERIODS_QUALITY: ("periods", "quality"),
    Question.SEATS_PERIODS: ("seats", "periods"),
}
USUAL_STEP = 25
STEPS: dict[str, Any] = {"min_value": 1, "max_value": 1000}
PERCENTS: dict[str, Any] = {"min_value": -99, "max_value": 100 * MOST_GROWTH}


def checked(term: Term, question: str, given: Conditions) -> tuple[dict[str, Any], str]:
    """The conditions to store, and their words. Rows are given by id."""
    conditions = {name: value for name, value in given.items() if value}
    for name in conditions.keys() - CONDITIONS[question]:
        raise ValidationError({name: _("This question does not take it. Leave it out.")})
    if not conditions and question not in (*MINIMIZED, Question.GIVE_UP):
        remedy = _("Nothing would change. Say what would be different.")
        raise ValidationError({CONDITIONS[question][0]: remedy})
    words = []
    for name, rows, sentence in (
        ("buildings", term.buildings, _("Buildings closed: %s.")),
        ("rooms", term.rooms, _("Rooms closed: %s.")),
        ("departments", term.departments, _("The rooms of %s may go.")),
        ("candidates", term.rooms, _("Rooms that may go: %s.")),
    ):
        if ids := set(conditions.get(name, ())):
            found = [row for row in rows.all() if row.pk in ids]
            if len(found) < len(ids):
                raise ValidationError({name: _("Choose among those of %s.") % term})
            if not _rooms(term, {name: ids}, *(CLOSING if name in CLOSING else OFFERING)):
                raise ValidationError({name: _("No room belongs to these. Choose rooms instead.")})
            words.append(sentence % some_of([str(row) for row in found[:NAMED]], len(found)))
    if ends_at := conditions.get("ends_at"):
        if not (ends_at.hour or ends_at.minute):
            raise ValidationError({"ends_at": _("Give a time of day such as 16:00.")})
        conditions["ends_at"] = f"{ends_at:%H:%M}"
        words.append(_("Teaching ends at %s.") % conditions["ends_at"])
    if growth := conditions.get("growth"):
        change = _("Enrollment grows by %d%%.") if growth > 0 else _("Enrollment falls by %d%%.")
        words.append(change % abs(growth))
    if "step" in CONDITIONS[question]:
        step = conditions.setdefault("step", USUAL_STEP)
        words.append(_("New rooms replace today's, in steps of %d seats.") % step)
    return conditions, " ".join(words)


def _rooms(term: Term, conditions: Conditions, owners: str, rooms: str) -> set[int]:
    lookup = "building__in" if owners == "buildings" else "departments__in"
    wanted = Q(**{lookup: conditions.get(owners, ())}) | Q(pk__in=conditions.get(rooms, ()))
    return set(term.rooms.filter(wanted).values_list("pk", flat=True))


def question_of(job: StudyJob, built: TermProblem) -> Minimize | Scenario:
    conditions = job.conditions
    if job.question in MINIMIZED:
        what, against = MINIMIZED[job.question]
        return Minimize(what, against, step=conditions.get("step", USUAL_STEP))

    def indexes(owners: str, rooms: str) -> frozenset[int]:
        ids = _rooms(job.term, conditions, owners, rooms)
        if not ids.issuperset(conditions.get(rooms, ())) or (owners in conditions and not ids):
            raise InputError(_("The study names rooms that are gone"), _("Ask it again."))
        return frozenset(r for r, pk in enumerate(built.room_ids) if pk in ids)

    candidates = indexes(*OFFERING)
    if job.question == Question.GIVE_UP and not conditions:
        candidates = frozenset(r for r, room in enumerate(built.problem.rooms) if room.exclusive)
    ends = time.fromisoformat(conditions.get("ends_at", "00:00"))
    return Scenario(
        closed=indexes(*CLOSING),
        ends_at=60 * ends.hour + ends.minute or None,
        growth=conditions.get("growth", 0) / 100,
        give_up=candidates,
    )
