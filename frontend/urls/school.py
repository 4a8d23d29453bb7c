from django.urls import path

from frontend.views.school import lessons, rules, setup

urlpatterns = [
    path("terms/<id:pk>/school/", setup.start, name="school"),
    path("terms/<id:pk>/school/bells/", setup.bells, name="school-bells"),
    path("terms/<id:pk>/school/groups/", setup.groups, name="school-groups"),
    path("terms/<id:pk>/school/overlaps/", setup.overlaps, name="school-overlaps"),
    path("terms/<id:pk>/school/lessons/", lessons.lessons, name="school-lessons"),
    path("terms/<id:pk>/school/rules/", rules.rules, name="school-rules"),
]
