from django.urls import path

from frontend.views import feeds
from frontend.views.public import finding, picking, subscribing, timetables

TERM = "timetables/<id:pk>/"
KEPT = TERM + "personal/<slug:key>/"
SUBJECT = TERM + "<slug:kind>/<id:ref>/"

urlpatterns = [
    path("timetables/", finding.index, name="timetables"),
    path(TERM, finding.search, name="timetable"),
    path(TERM + "changes/", finding.changes, name="timetable-changes"),
    path(TERM + "pick/", picking.pick, name="timetable-pick"),
    path(KEPT, timetables.of_selection, name="timetable-personal"),
    path(KEPT + "edit/", picking.pick, name="timetable-edit"),
    path(KEPT + "calendar/", subscribing.to_selection),
    path(SUBJECT, timetables.of_subject, name="timetable"),
    path(SUBJECT + "calendar/", subscribing.to_subject),
    path(SUBJECT + "calendar.ics", feeds.of_subject, name="feed"),
    path("calendars/<slug:secret>.ics", feeds.by_secret, name="secret-feed"),
    path("me/", timetables.me, name="me"),
    path("me/<id:term>/", timetables.of_account, name="my-timetable"),
    path("me/<id:term>/calendar/", subscribing.to_account),
]
