from django.urls import path

from frontend.views import weeks
from frontend.views.versions import classes, comparing, edits_since, outcomes, room_use, solves
from frontend.views.versions import pages as versions

urlpatterns = [
    path("terms/<id:pk>/solve/", solves.start, name="start-solve"),
    path("solves/<id:pk>/", solves.watch, name="solve"),
    path("solves/<id:pk>/stop/", solves.stop, name="stop-solve"),
    path("versions/<id:pk>/", versions.overview, name="version"),
    path("versions/<id:pk>/conflicts/", versions.conflicts, name="conflicts"),
    path("versions/<id:pk>/rules/", versions.rules, name="rules"),
    path("versions/<id:pk>/curricula/", outcomes.curricula, name="curriculum-conflicts"),
    path("versions/<id:pk>/walks/", outcomes.walks, name="walks"),
    path("versions/<id:pk>/room-use/", room_use.heat_map, name="room-use"),
    path("versions/<id:pk>/compare/", comparing.compare, name="compare"),
    path("versions/<id:pk>/edits-since/", edits_since.index, name="edits-since"),
    path("versions/<id:pk>/download/", versions.download, name="download"),
    path("versions/<id:pk>/rename/", versions.rename, name="rename-version"),
    path("versions/<id:pk>/delete/", versions.delete, name="delete-version"),
    path("versions/<id:pk>/classes/", classes.index, name="classes"),
    path("versions/<id:pk>/classes/<id:ref>/", classes.detail, name="class"),
    path("versions/<id:pk>/classes/<id:ref>/pin/", classes.pin, name="pin"),
    path("versions/<id:pk>/week/", weeks.of_version, name="week"),
    path("versions/<id:pk>/week/<slug:kind>/<id:ref>/", weeks.of_version, name="week"),
]
