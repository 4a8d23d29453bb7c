"""The page of a job, which polls for its progress until the job ends, and stopping it."""

from collections.abc import Callable
from functools import wraps

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from frontend.views.common import View, wants_part
from timetabling.domain.jobs.lifecycle import stop_job
from timetabling.domain.jobs.recovery import recover_abandoned
from timetabling.models.jobs import Job


def watches(model: type[Job]) -> Callable[[View], View]:
    """The view gets the job. A poll that finds it ended reloads the whole page instead."""

    def decorate(view: View) -> View:
        @never_cache
        @wraps(view)
        def watch(request: HttpRequest, pk: int) -> HttpResponse:
            recover_abandoned()
            job = get_object_or_404(model, pk=pk)
            if wants_part(request) and not job.active:
                return HttpResponseClientRefresh()
            return view(request, job)

        return watch

    return decorate


def stops(model: type[Job], page: str) -> View:
    """A view that stops a job, and returns to its `page`."""

    @require_POST
    def stop(_request: HttpRequest, pk: int) -> HttpResponse:
        stop_job(get_object_or_404(model, pk=pk))
        return redirect(page, pk)

    return stop
