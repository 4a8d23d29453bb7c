from django.contrib.auth.views import LogoutView
from django.urls import path

from frontend.views import accounts, classes, public, solves, terms, versions, weeks

urlpatterns = [
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("account/", accounts.Account.as_view(), name="account"),
    path("account/token/", accounts.token, name="token"),
    path("", terms.index, name="terms"),
    path("terms/upload/", terms.upload, name="upload"),
    path("terms/<id:pk>/", terms.home, name="term"),
    path("terms/<id:pk>/delete/", terms.delete, name="delete-term"),
    path("terms/<id:pk>/withdraw/", terms.withdraw, name="withdraw"),
    path("terms/<id:pk>/solve/", solves.start, name="start-solve"),
    path("solves/<id:pk>/", solves.watch, name="solve"),
    path("solves/<id:pk>/stop/", solves.stop, name="stop-solve"),
    path("versions/<id:pk>/", versions.overview, name="version"),
    path("versions/<id:pk>/conflicts/", versions.conflicts, name="conflicts"),
    path("versions/<id:pk>/rules/", versions.rules, name="rules"),
    path("versions/<id:pk>/download/", versions.download, name="download"),
    path("versions/<id:pk>/publish/", versions.publish, name="publish"),
    path("versions/<id:pk>/rename/", versions.rename, name="rename-version"),
    path("versions/<id:pk>/delete/", versions.delete, name="delete-version"),
    path("versions/<id:pk>/classes/", classes.index, name="classes"),
    path("versions/<id:pk>/classes/<id:ref>/", classes.detail, name="class"),
    path("versions/<id:pk>/classes/<id:ref>/pin/", classes.pin, name="pin"),
    path("versions/<id:pk>/week/", weeks.of_version, name="week"),
    path("versions/<id:pk>/week/<slug:kind>/<id:ref>/", weeks.of_version, name="week"),
    path("timetables/", public.index, name="timetables"),
    path("timetables/<id:pk>/", public.search, name="timetable"),
    path("timetables/<id:pk>/<slug:kind>/<id:ref>/", public.week, name="timetable"),
]
