from django.urls import path

from frontend.views import spreadsheets, unitime

urlpatterns = [
    path("terms/<id:pk>/spreadsheets/", spreadsheets.index, name="spreadsheets"),
    path("terms/<id:pk>/spreadsheets/upload/", spreadsheets.upload, name="upload-spreadsheets"),
    path("terms/<id:pk>/workbook/", spreadsheets.download, name="workbook"),
    path("terms/<id:pk>/unitime/", unitime.exchange, name="unitime"),
    path("terms/<id:pk>/itc2019/", unitime.itc2019, name="itc2019"),
    path("terms/<id:pk>/itc2019/download/", unitime.itc2019_file, name="itc2019-file"),
    path("spreadsheets/template/", spreadsheets.template, name="template"),
    path("imports/<id:pk>/", spreadsheets.watch, name="import"),
    path("imports/<id:pk>/check/", spreadsheets.check, name="check-import"),
    path("imports/<id:pk>/apply/", spreadsheets.apply, name="apply-import"),
    path("imports/<id:pk>/stop/", spreadsheets.stop, name="stop-import"),
    path("versions/<id:pk>/unitime/", unitime.timetable_file, name="unitime-timetable"),
]
