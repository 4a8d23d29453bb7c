from django.urls import path

from frontend.editing.layout import Layout
from frontend.editing.pages import entity_urls
from frontend.views.courses import options, pages, plans
from timetabling.domain.courses.classes import CLASSES
from timetabling.domain.courses.entities import COURSES

RARELY_SET = ("code", "min_limit", "parent", "department", "room_count", "room_ratio")

urlpatterns = [
    *entity_urls(Layout(COURSES), without=("new", "row")),
    path("terms/<id:pk>/courses/new/", plans.new_course, name="new-course"),
    path("courses/<id:pk>/", pages.course, name="course"),
    path("courses/<id:pk>/configurations/new/", plans.new_configuration, name="new-configuration"),
    path("configurations/<id:pk>/teaching/new/", plans.more_teaching, name="more-teaching"),
    path("subparts/<id:pk>/", pages.subpart, name="subpart"),
    *entity_urls(Layout(CLASSES, "classes", more=RARELY_SET, kept=["subpart"]), without=["row"]),
    path("classes/<id:pk>/", pages.of_class, name="term-class"),
    path("classes/<id:pk>/pin/", options.pin, name="class-pin"),
    path("classes/<id:pk>/listed-times/", options.listed_times, name="listed-times"),
    path("classes/<id:pk>/listed-rooms/", options.listed_rooms, name="listed-rooms"),
]
