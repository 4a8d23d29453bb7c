from dataclasses import replace
from functools import partial

from django.urls import path

from frontend.editing.layout import Layout
from frontend.editing.pages import entity_urls
from frontend.forms.subjects import COURSE_LAYOUT
from frontend.views import subjects
from timetabling.domain.subjects import entities

layout = partial(Layout, section="phased", list_template="subjects/list.html")
LAYOUTS = [
    layout(entities.SUBJECTS, kept=("department",)),
    layout(entities.EXPECTED_STUDENTS, kept=("first", "second", "credits")),
    layout(entities.REGISTRATIONS, kept=("first", "second"), row_template="subjects/student.html"),
    layout(entities.EXAM_RECORDS, kept=("student", "passed_in", "recent")),
]

urlpatterns = [
    path("terms/<id:pk>/subject-data/", subjects.overview, name="subject-data"),
    path("terms/<id:pk>/subject-files/", subjects.download, name="subject-files"),
    path("terms/<id:pk>/subject-courses/new/", subjects.new_course, name="new-subject-course"),
    path("subject-courses/<id:pk>/sections/", subjects.more_sections, name="more-sections"),
    *entity_urls(replace(COURSE_LAYOUT, context=subjects.sections_of), without=["new"]),
    *(pattern for each in LAYOUTS for pattern in entity_urls(each)),
]
