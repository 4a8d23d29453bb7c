from django.urls import path

from frontend.views import public

urlpatterns = [
    path("timetables/", public.index, name="timetables"),
    path("timetables/<id:pk>/", public.search, name="timetable"),
    path("timetables/<id:pk>/<slug:kind>/<id:ref>/", public.week, name="timetable"),
]
