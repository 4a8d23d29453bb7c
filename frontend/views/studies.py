"""Asking about a term's capacity, and reading the answers."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from frontend.editing.forms import reporting
from frontend.forms.studies import StudyForm
from frontend.study_figures import comparison, curve_of, label_of
from frontend.views.common import Request, admins_only, asked_id, page_of, posted, wants_part
from frontend.views.watching import stops, watches
from timetabling.domain.jobs.recovery import recover_abandoned
from timetabling.domain.studies.answers import answer_of
from timetabling.domain.studies.questions import MINIMIZED, Question
from timetabling.domain.studies.running import edits_since, start_study
from timetabling.domain.studies.timetables import in_words, narrowed, week_of
from timetabling.models import StudyJob, Term

MOST_IN_A_WEEK = 40
WITHOUT_COSTS = (Question.SEATS, Question.PERIODS, Question.SEATS_PERIODS)


def index(request: HttpRequest, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, pk=pk)
    recover_abandoned()
    page = page_of(request, StudyJob.objects.filter(term=term))
    needs = [one for one in Question if one in MINIMIZED]
    groups = [
        (_("With the rooms that we have"), [one for one in Question if one not in needs]),
        (_("What we need"), [one for one in needs if not MINIMIZED[one][1]]),
        (_("Trade-offs, as curves"), [one for one in needs if MINIMIZED[one][1]]),
    ]
    rows = [(job, answer_of(job), edits_since(job)) for job in page]
    context = {"term": term, "page": page, "rows": rows, "groups": groups}
    return render(request, "studies/index.html", context)


@admins_only
def new(request: Request, pk: int) -> HttpResponse:
    """`?question=` chooses the question, and `?again=` fills in an earlier study."""
    term, again = get_object_or_404(Term, pk=pk), asked_id(request, "again")
    earlier = StudyJob.objects.filter(term=term, pk=again).first() if again else None
    question = earlier.question if earlier else request.GET.get("question", Question.COMBINED)
    if question not in Question.values:
        raise Http404
    initial = earlier.conditions | {"seconds": earlier.seconds} if earlier else {}
    form = StudyForm(term, question, posted(request), initial)
    if form.is_valid():
        with reporting(form):
            seconds = form.cleaned_data["seconds"]
            job = start_study(term, request.user, question, form.conditions(), seconds=seconds)
            return redirect("study", job.pk)
    context = {"term": term, "form": form, "question": Question(question)}
    return render(request, "studies/new.html", context)


def _about(request: HttpRequest, job: StudyJob) -> dict[str, Any]:
    """The point is the one asked for, or else the one that the answer speaks of."""
    context = {"job": job, "term": job.term, "section": "studies", "edits": edits_since(job)}
    result = job.result
    if points := result and [one for one in (result["baseline"], *result["points"]) if one]:
        usual = points[0 if job.question in MINIMIZED else -1]
        asked = asked_id(request, "point")
        point = next((one for one in points if one["number"] == asked), usual)
        context |= {"point": point, "label": label_of(job, point), "first": points[0]}
    return context


@watches(StudyJob)
def watch(request: HttpRequest, job: StudyJob) -> HttpResponse:
    context = _about(request, job)
    context.update(answer=answer_of(job), result=job.result)
    context["elapsed"] = (timezone.now() - job.read_at).total_seconds() if job.read_at else 0
    if point := context.get("point"):
        first, costs = context["first"], job.question not in WITHOUT_COSTS
        context |= curve_of(job, point) | {"costs": costs, "first_label": label_of(job, first)}
        context["rows"] = comparison(first, point, costs=costs) if point is not first else []
    template = "studies/progress.html" if wants_part(request) else "studies/watch.html"
    return render(request, template, context)


def timetable(request: HttpRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(StudyJob, pk=pk)
    context = _about(request, job)
    stored = "point" in context and job.timetables.filter(number=context["point"]["number"]).first()
    classes = stored.classes if stored else []
    room, q = (request.GET.get(name, "") for name in ("room", "q"))
    rows = narrowed(classes, room, q.strip())
    context |= {
        "stored": stored,
        "rooms": sorted({name for row in classes for name in row["rooms"]}),
        "room": room,
        "q": q,
        "week": week_of(rows) if rows and (room or len(rows) <= MOST_IN_A_WEEK) else None,
        "page": page_of(request, list(map(in_words, rows))),
    }
    return render(request, "studies/timetable.html", context)


stop = stops(StudyJob, "study")


def delete(request: HttpRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(StudyJob, pk=pk)
    if request.method == "POST":
        job.delete()
        messages.success(request, _("The study is deleted."))
        return redirect("studies", job.term_id)
    return render(request, "studies/delete.html", _about(request, job))
