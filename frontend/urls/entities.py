from django.urls import path

from frontend.editing import picker
from frontend.editing.layout import Layout
from frontend.editing.pages import entity_urls
from frontend.views import history
from timetabling.domain.editing import people, space

LAYOUTS = [
    Layout(
        space.ROOMS,
        more=("code", "x", "y", "exclusive", "ignores_distance"),
        kept=("building", "departments"),
        row_template="editing/wished.html",
    ),
    Layout(space.BUILDINGS),
    Layout(space.FEATURES),
    Layout(space.ROOM_GROUPS),
    Layout(space.TRAVEL_TIMES, kept=("origin",)),
    Layout(people.DEPARTMENTS),
    Layout(
        people.INSTRUCTORS,
        more=("ignores_distance",),
        kept=("department",),
        row_template="editing/wished.html",
    ),
    Layout(people.COHORTS, row_template="editing/wished.html"),
    Layout(
        people.STUDENTS,
        more=("fixed_classes", "prohibited_classes"),
        row_template="editing/student.html",
    ),
    Layout(people.DEMANDS, section="students", kept=("student",)),
]

urlpatterns = [
    path("terms/<id:pk>/history/", history.index, name="history"),
    path("terms/<id:pk>/choices/<slug:kind>/", picker.choices, name="choices"),
    *(pattern for layout in LAYOUTS for pattern in entity_urls(layout)),
]
