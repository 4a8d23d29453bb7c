from django.urls import path

from frontend.views import studies

urlpatterns = [
    path("terms/<id:pk>/studies/", studies.index, name="studies"),
    path("terms/<id:pk>/studies/new/", studies.new, name="new-study"),
    path("studies/<id:pk>/", studies.watch, name="study"),
    path("studies/<id:pk>/stop/", studies.stop, name="stop-study"),
    path("studies/<id:pk>/delete/", studies.delete, name="delete-study"),
    path("studies/<id:pk>/timetable/", studies.timetable, name="study-timetable"),
]
