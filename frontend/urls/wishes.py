from django.urls import path

from frontend.editing import rows
from frontend.editing.pages import entity_urls
from frontend.views.common import planners_write
from frontend.views.wishes import patterns, rooms, rules, times
from timetabling.models import Class, Cohort, Instructor, Room, Subpart

urlpatterns = [
    path("instructors/<id:pk>/times/", times.instructor_times, name="instructor-times"),
    path("classes/<id:pk>/times/", times.times, {"model": Class}, name="class-times"),
    path("subparts/<id:pk>/times/", times.times, {"model": Subpart}, name="subpart-times"),
    path("cohorts/<id:pk>/times/", times.times, {"model": Cohort}, name="cohort-times"),
    path("rooms/<id:pk>/times/", times.times, {"model": Room}, name="room-times"),
    *(
        path(
            f"{plural}/<id:pk>/room-preferences/",
            rooms.room_wishes,
            {"model": model},
            name=f"{model.__name__.lower()}-room-preferences",
        )
        for plural, model in (
            ("classes", Class),
            ("subparts", Subpart),
            ("instructors", Instructor),
        )
    ),
    path("terms/<id:pk>/rules/new/", rules.new, name="new-term-rule"),
    path("rules/<id:pk>/", rules.edit, name="term-rule"),
    *entity_urls(rules.RULES, without=("new", "row")),
    path(
        "terms/<id:pk>/time-patterns/new/",
        planners_write(patterns.with_preview(rows.new)),
        name="new-time-pattern",
    ),
    path(
        "time-patterns/<id:pk>/",
        planners_write(patterns.with_preview(rows.edit)),
        name="time-pattern",
    ),
    *entity_urls(patterns.TIME_PATTERNS, without=("new", "row")),
    *entity_urls(patterns.DATE_PATTERNS),
    *entity_urls(patterns.HOLIDAYS),
]
